"""Every equation, once, for the board and the host.

Functions are pure and in SI: kg, m, s, K, Pa, J, mol, and plain fractions. They take floats, numpy arrays or
uncertain numbers. A zero divisor is the caller's to avoid. "Eq. n" without another source is the Brick Kiln
Emissions Sampling Protocol (Thompson, Weyant, Bond and Baum, 2016).
"""
