"""The equations of the US EPA stack methods that only the host uses, in SI with unrounded constants.

"Eq. 5-1" is from 40 CFR 60 Appendix A (2023). Methods 201A and 202 follow their 2009 proposal.
"""
