"""EPA Method 19: F factors, and emissions per heat input.

An F factor is standard m3 of flue gas, or of CO2, per J of gross (higher) heat. Concentrations are kg/m3 at standard
conditions and results kg/J. `shared_formulas.stack` converts wet to dry, which gives Eq. 19-3 to 19-5, 19-8 and 19-9.
"""

from shared_formulas.stack import OXYGEN_IN_AIR

_SCF_PER_MMBTU = 2.68392e-11  # m3/J
_SCF_PER_POUND_PERCENT = 6.242796  # m3/kg of an element, for a coefficient in scf/lb per weight %

AMBIENT_MOISTURE = 0.027  # 12.2.2.1.1

# Table 19-2's English columns, since its metric Fc of natural gas is misprinted: Fd, Fw, Fc.
_TABLE = {
    "anthracite": (10100, 10540, 1970),
    "bituminous": (9780, 10640, 1800),
    "lignite": (9860, 11950, 1910),
    "oil": (9190, 10320, 1420),
    "natural_gas": (8710, 10610, 1040),
    "propane": (8710, 10200, 1190),
    "butane": (8710, 10390, 1250),
    "wood": (9240, None, 1830),
    "wood_bark": (9600, None, 1920),
    "municipal_solid_waste": (9570, None, 1820),
}
DRY_F_FACTORS = {fuel: row[0] * _SCF_PER_MMBTU for fuel, row in _TABLE.items()}
WET_F_FACTORS = {fuel: row[1] * _SCF_PER_MMBTU for fuel, row in _TABLE.items() if row[1]}
CARBON_F_FACTORS = {fuel: row[2] * _SCF_PER_MMBTU for fuel, row in _TABLE.items()}


def dry_f_factor(
    carbon: float, hydrogen: float, sulfur: float, nitrogen: float, oxygen: float, gross_heating_value: float
) -> float:
    """Eq. 19-13: Fd, from mass fractions and J/kg on one moisture basis."""
    gas = 3.64 * hydrogen + 1.53 * carbon + 0.57 * sulfur + 0.14 * nitrogen - 0.46 * oxygen
    return _SCF_PER_POUND_PERCENT * gas / gross_heating_value


def wet_f_factor(
    carbon: float,
    hydrogen: float,
    sulfur: float,
    nitrogen: float,
    oxygen: float,
    water: float,
    gross_heating_value: float,
) -> float:
    """Eq. 19-14: Fw, from the fuel as fired. `water` is 0 if the hydrogen and oxygen include it."""
    dry = dry_f_factor(carbon, hydrogen, sulfur, nitrogen, oxygen, gross_heating_value)
    return dry + _SCF_PER_POUND_PERCENT * ((5.57 - 3.64) * hydrogen + 0.21 * water) / gross_heating_value


def carbon_f_factor(carbon: float, gross_heating_value: float) -> float:
    """Eq. 19-15: Fc, from a mass fraction and J/kg on one moisture basis."""
    return _SCF_PER_POUND_PERCENT * 0.321 * carbon / gross_heating_value


def blended_f_factor(heat_shares: "list[float]", f_factors: "list[float]") -> float:
    """Eq. 19-16 to 19-18: the F factors of several fuels, weighted by their shares of the heat input."""
    return sum(share * factor for share, factor in zip(heat_shares, f_factors)) / sum(heat_shares)


def dry_gas_per_heat(dry_factor: float, o2: float) -> float:
    """Eq. 19-1's Fd x 20.9 % / (20.9 % - O2): dry flue gas with its excess air, in m3/J."""
    return dry_factor * OXYGEN_IN_AIR / (OXYGEN_IN_AIR - o2)


def emission_by_o2(concentration: float, dry_factor: float, o2: float) -> float:
    """Eq. 19-1: kg/J, from a dry concentration and dry O2."""
    return concentration * dry_gas_per_heat(dry_factor, o2)


def emission_by_wet_o2(
    concentration: float, wet_factor: float, o2: float, ambient_moisture: float = AMBIENT_MOISTURE
) -> float:
    """Eq. 19-2: kg/J, from a wet concentration and wet O2. Not for gas to which water was added."""
    return concentration * wet_factor * OXYGEN_IN_AIR / (OXYGEN_IN_AIR * (1 - ambient_moisture) - o2)


def emission_by_co2(concentration: float, carbon_factor: float, co2: float) -> float:
    """Eq. 19-6 and 19-7: kg/J, from a concentration and CO2 that are both dry or both wet."""
    return concentration * carbon_factor / co2


def flow_from_heat_input(heat_input: float, dry_factor: float, o2: float) -> float:
    """Eq. 19-1 as a flow: dry standard m3/s, from the gross heat input in W."""
    return heat_input * dry_gas_per_heat(dry_factor, o2)


def expected_fuel_factor(dry_factor: float, carbon_factor: float) -> float:
    """Eq. 3B-5: the Fo that a fuel should give, 0.209 Fd / Fc."""
    return OXYGEN_IN_AIR * dry_factor / carbon_factor
