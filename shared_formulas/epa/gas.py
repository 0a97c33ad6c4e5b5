"""Methods 3 and 3B: the stack gas. Gases are dry fractions by volume, and molar masses kg/mol."""

from shared_formulas.concentration import gas_concentration
from shared_formulas.stack import OXYGEN_IN_AIR

# Table 3B-1
FUEL_FACTOR_RANGES = {
    "anthracite": (1.016, 1.130),
    "lignite": (1.016, 1.130),
    "bituminous": (1.083, 1.230),
    "distillate_oil": (1.260, 1.413),
    "residual_oil": (1.210, 1.370),
    "natural_gas": (1.600, 1.836),
    "propane": (1.434, 1.586),
    "butane": (1.405, 1.553),
    "wood": (1.000, 1.120),
    "wood_bark": (1.003, 1.130),
}


def dry_molar_mass(co2: float, o2: float) -> float:
    """Eq. 3-1, in which CO weighs as N2 does and argon is left out."""
    return 0.044 * co2 + 0.032 * o2 + 0.028 * (1 - co2 - o2)


def wet_molar_mass(dry: float, moisture: float) -> float:
    """Eq. 2-6."""
    return dry * (1 - moisture) + 0.018 * moisture


def oxygen_used(co2: float, o2: float, co: float) -> float:
    """Eq. 3B-1's denominator: the O2 that came in with the nitrogen, less what is to spare."""
    return 0.264 * (1 - co2 - o2 - co) - (o2 - 0.5 * co)


def excess_air(co2: float, o2: float, co: float) -> float:
    """Eq. 3B-1, as a fraction. It means nothing unless `oxygen_used` is positive."""
    return (o2 - 0.5 * co) / oxygen_used(co2, o2, co)


def fuel_factor(co2: float, o2: float, co: float) -> float:
    """Eq. 3B-2 to 3B-4: Fo, with the CO counted as burnt."""
    return (OXYGEN_IN_AIR - (o2 - 0.5 * co)) / (co2 + co)


def volume_fraction(concentration: float, molar_mass: float) -> float:
    """Table 19-1 in reverse: a gas's fraction by volume, from kg/m3 at standard conditions."""
    return concentration / gas_concentration(1.0, molar_mass)
