"""A laboratory's species as emission factors, a mass closure and a profile (England, 2004, section 3)."""
