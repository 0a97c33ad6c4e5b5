"""The US EPA stack methods: 40 CFR 60 Appendix A (2023), and Methods 201A and 202 as proposed in 2009.

`core` holds what they share. Each other module is a family of methods, with its sheets.
"""
