"""A kiln and a sample train with a known truth. It shares no code with the firmware or the reduction."""
