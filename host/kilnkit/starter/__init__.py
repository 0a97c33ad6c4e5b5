"""A run sheet to fill in, as TOML or as a workbook, from a method's template and what a log already says."""
