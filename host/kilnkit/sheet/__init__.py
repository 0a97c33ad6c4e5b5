"""The run sheet: its quantities, the sections that methods share, and reading it from a file."""
