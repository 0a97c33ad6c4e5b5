"""What the carbon-balance methods share: sensors, periods, backgrounds, weighings and fuels."""
