"""Light scattering and filter absorption. Coefficients are 1/m."""

import math


def scattering_coefficient(signal: float, clean_signal: float, per_signal: float) -> float:
    """7.4.4: k x (signal - the signal in filtered air), where each signal is lit less dark."""
    return per_signal * (signal - clean_signal)


def attenuation(clean_ratio: float, ratio: float) -> float:
    """ATN = 100 ln(R_clean / R), for plain numbers. R is the light through the spot over the reference light."""
    return 100 * math.log(clean_ratio / ratio)


def attenuation_coefficient(attenuation_rise: float, spot_area: float, volume: float) -> float:
    """b_atn = A / V x the rise of ATN / 100, from m2 and the actual m3 drawn through the spot.

    >>> round(attenuation_coefficient(1.0, 1e-5, 1e-4), 6)
    0.001
    """
    return spot_area / volume * attenuation_rise / 100


def mass_from_coefficient(coefficient: float, cross_section: float) -> float:
    """kg/m3 of particles, from a scattering or absorption coefficient and their cross section in m2/kg."""
    return coefficient / cross_section
