"""Fitting and judging a sensor against a reference (protocol 7.4; OTM-48, 8.4). Readings share any one unit."""

import math

from shared_formulas.basic import interpolated, mean
from shared_formulas.constants import ZERO_CELSIUS


def slope(xs: "list[float]", ys: "list[float]") -> float:
    """Of the least-squares line: sum (x - mean x)(y - mean y) / sum (x - mean x)^2.

    >>> slope([0.0, 1.0, 2.0], [1.0, 3.0, 5.0])
    2.0
    """
    centre, level = mean(xs), mean(ys)
    return sum((x - centre) * (y - level) for x, y in zip(xs, ys)) / sum((x - centre) ** 2 for x in xs)


def intercept(xs: "list[float]", ys: "list[float]", gain: float) -> float:
    """Of the least-squares line with that slope: mean y - gain x mean x."""
    return mean(ys) - gain * mean(xs)


def slope_through_zero(xs: "list[float]", ys: "list[float]") -> float:
    """Of the least-squares line that has no intercept: sum xy / sum x^2."""
    return sum(x * y for x, y in zip(xs, ys)) / sum(x * x for x in xs)


def r_squared(xs: "list[float]", ys: "list[float]") -> float:
    """The share of the variance of y that a straight line in x explains."""
    return slope(xs, ys) * slope(ys, xs)


def nonlinearity(references: "list[float]", fitted: "list[float]") -> float:
    """The largest departure from a fitted line, as a fraction of the largest reference."""
    return max(abs(value - reference) for reference, value in zip(references, fitted)) / max(map(abs, references))


def uncorrected(reading: float, gain: float, offset: float) -> float:
    """What the sensor gave, from a reading that is gain x that + offset."""
    return (reading - offset) / gain


def own_gas_response(reading: float, zero: float, gas: float, interference: float) -> float:
    """A reading of a mixture, less the share due to another gas, whose amount x sensitivity is `interference`."""
    return zero + (reading - zero) * gas / (gas + interference)


def crossing_time(times: "list[float]", values: "list[float]", index: int, level: float) -> float:
    """When the readings passed `level`, on the line between number `index` and the next."""
    return interpolated(times[index], times[index + 1], (level - values[index]) / (values[index + 1] - values[index]))


def sample_share(dilution: float, cyclone: float) -> float:
    """1 / (1 + DR) from the flows of Eq. 2. A reading of steady smoke goes as this; 7.4.4.3 misprints it."""
    return (cyclone - dilution) / cyclone


def boiling_point(pressure: float) -> float:
    """Of water in K, at a pressure in Pa: Antoine's equation, within 0.07 K from 500 to 1100 hPa.

    >>> round(boiling_point(101325.0), 2)
    373.15
    """
    return ZERO_CELSIUS + 1668.21 / (7.96681 - math.log10(pressure * 760 / 101325)) - 228.0
