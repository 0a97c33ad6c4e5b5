"""The virtual kit: the real firmware, on simulated chips, at a simulated kiln."""
