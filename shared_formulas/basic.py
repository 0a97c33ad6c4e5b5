"""Arithmetic that several subjects share."""

import math


def signed_root(value: float) -> float:
    """sign(x) sqrt(|x|). Never complex, and noise about zero cancels in a mean of these."""
    sign = 1 - 2 * (getattr(value, "nominal_value", value) < 0)  # an uncertain number cannot be compared
    return sign * (sign * value) ** 0.5


def signed_square(root: float) -> float:
    """x |x|, the inverse of `signed_root`."""
    return root * abs(root)


def mean(values: "list[float]") -> float:
    """The plain mean of the readings (protocol Eq. 7 to 9)."""
    summed = values.sum() if hasattr(values, "sum") else sum(values)  # an array sums itself far faster
    return summed / len(values)


def midpoint(before: float, after: float) -> float:
    """Eq. 10, 16 and 27: the mean of a pre-test and a post-test value."""
    return (before + after) / 2


def circle_area(diameter: float) -> float:
    """pi D^2 / 4, in m2 from m."""
    return math.pi * diameter * diameter / 4


def corrected(reading: float, gain: float, offset: float) -> float:
    """A reading after its calibration: gain x reading + offset."""
    return gain * reading + offset


def total(parts: "list[float]") -> float:
    """The sum of the parts, in their common unit."""
    return sum(parts)


def ratio(part: float, whole: float) -> float:
    """One quantity over another."""
    return part / whole


def interpolated(before: float, after: float, fraction: float) -> float:
    """The straight line from `before` (fraction 0) to `after` (fraction 1)."""
    return before + (after - before) * fraction
