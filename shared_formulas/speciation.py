"""Speciation profiles (England, 2004, section 3). Masses or concentrations in one call share one unit."""

_OXYGEN = 15.999  # g/mol


def oxide_factor(atomic_weight: float, oxygen_per_atom: float) -> float:
    """The mass of an oxide over that of the element in it; the atomic weight is in g/mol.

    >>> round(oxide_factor(28.085, 2), 3)
    2.139
    """
    return 1 + oxygen_per_atom * _OXYGEN / atomic_weight


def as_compound(measured: float, factor: float) -> float:
    """England, section 3: an element as its oxide, or OC as organic matter."""
    return measured * factor


def mass_fraction(species: float, whole: float) -> float:
    """England, section 3: a species over the sum of species, or over the weighed mass."""
    return species / whole
