"""Emissions sampling for brick kilns and stacks."""
