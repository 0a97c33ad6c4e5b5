"""What the EPA methods share: the site, the gas, its flow, the sampling train, and emissions from a concentration."""
