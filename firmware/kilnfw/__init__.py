"""The firmware of the sampling kit."""
