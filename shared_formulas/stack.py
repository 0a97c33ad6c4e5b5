"""From the diluted sample back to the stack. Concentrations in one call share one unit."""

OXYGEN_IN_AIR = 0.209


def undiluted(diluted_excess: float, dilution_factor: float, background: float = 0.0) -> float:
    """Eq. 2 as a mass balance: the stack's concentration, from the sample's excess over the dilution air."""
    return diluted_excess * dilution_factor + background


def dry_concentration(wet: float, moisture: float) -> float:
    """Eq. 7E-10: C / (1 - Bws), with `moisture` a fraction by volume."""
    return wet / (1 - moisture)


def wet_concentration(dry: float, moisture: float) -> float:
    """Eq. 7E-10 solved for the wet gas."""
    return dry * (1 - moisture)


def at_reference_o2(dry: float, o2: float, reference: float) -> float:
    """After Eq. 19-1: C (20.9 % - reference) / (20.9 % - O2), with dry fractions by volume."""
    return dry * (OXYGEN_IN_AIR - reference) / (OXYGEN_IN_AIR - o2)


def at_reference_co2(concentration: float, co2: float, reference: float) -> float:
    """After Eq. 19-6: C x reference / CO2, with C and CO2 both dry or both wet."""
    return concentration * reference / co2


def stack_pressure(barometric: float, static: float) -> float:
    """Eq. 2F-5: absolute pressure in the stack, in Pa."""
    return barometric + static


def rectangle_area(width: float, depth: float) -> float:
    """m2 from m."""
    return width * depth


def actual_stack_flow(velocity: float, area: float, to_mean: float = 1.0) -> float:
    """m3/s at stack conditions: v x A, with `to_mean` the mean velocity over that at the probe."""
    return velocity * to_mean * area


def dry_volume(wet: float, moisture: float) -> float:
    """The (1 - Bws) of Eq. 2-8: a volume or flow without its water vapour."""
    return wet * (1 - moisture)


def mass_rate(concentration: float, flow: float) -> float:
    """kg/s, from kg/m3 and m3/s on one basis."""
    return concentration * flow
