"""Standard uncertainties and 95 % intervals, after the GUM (JCGM 100:2008)."""

import math

NORMAL_95 = 1.959964


def standard_error(deviation: float, count: float) -> float:
    """GUM 4.2.3: the standard uncertainty of the mean of `count` independent readings, s / sqrt(n)."""
    return deviation / count**0.5


def correlation_length(autocorrelations: "list[float]") -> float:
    """How many readings are worth one independent reading: 1 + 2 x the autocorrelations at lags 1, 2, ..."""
    return 1 + 2 * sum(autocorrelations)


def rectangular(half_width: float) -> float:
    """GUM 4.3.7: the standard uncertainty of a value known only to lie within +/- `half_width`."""
    return abs(half_width) / 3**0.5


def effective_dof(components: "list[float]", dofs: "list[float]") -> float:
    """GUM G.4.1 (Welch-Satterthwaite): the degrees of freedom of a combined uncertainty."""
    variance = sum(part * part for part in components)
    spread = sum((part * part / variance) ** 2 / dof for part, dof in zip(components, dofs))
    return 1 / spread if spread else float("inf")


def coverage_factor(dof: float) -> float:
    """GUM G.3: Student's t for a two-sided 95 % interval, within 0.15 %, with `dof` rounded down."""
    if dof < 1.999:
        return math.tan(math.pi * 0.475)
    if dof < 2.999:
        return 0.95 * (2 / (1 - 0.95**2)) ** 0.5
    whole = dof if dof > 1e6 else int(dof + 0.001)
    z = NORMAL_95  # Abramowitz and Stegun 26.7.5
    g1 = (z**3 + z) / 4
    g2 = (5 * z**5 + 16 * z**3 + 3 * z) / 96
    g3 = (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384
    g4 = (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160
    return z + (g1 + (g2 + (g3 + g4 / whole) / whole) / whole) / whole


def detection_limit(blank_deviation: float) -> float:
    """Three standard deviations of the blanks (England, 2004, section 2), in their unit."""
    return 3 * blank_deviation


def quantification_limit(blank_deviation: float) -> float:
    """Ten standard deviations of the blanks (England, 2004, section 2), in their unit."""
    return 10 * blank_deviation


def gap_error(deviation: float, missing_fraction: float, independent_missing: float) -> float:
    """What unseen readings could do to a mean: their share x the standard error of their own mean."""
    return missing_fraction * standard_error(deviation, max(1.0, independent_missing))
