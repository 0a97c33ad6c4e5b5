"""From concentrations and fuel to emission factors. Fuel is dry unless it is called moist."""

from shared_formulas.constants import MOLAR_MASS_CARBON, MOLAR_MASS_CO, MOLAR_MASS_CO2


def carbon_in(concentration: float, molar_mass: float, carbon_atoms: float = 1) -> float:
    """A term of Eq. 36: the kg/m3 of carbon in kg/m3 of a gas of molar mass kg/mol."""
    return concentration * carbon_atoms * MOLAR_MASS_CARBON / molar_mass


def total_carbon(co: float, co2: float, other_carbon: float = 0.0) -> float:
    """Eq. 36: C = CO M_C / M_CO + CO2 M_C / M_CO2 + the carbon in OC, EC and other gases, all kg/m3."""
    return carbon_in(co, MOLAR_MASS_CO) + carbon_in(co2, MOLAR_MASS_CO2) + other_carbon


def carbon_emission_ratio(concentration: float, carbon: float) -> float:
    """Eq. 37: kg of a species per kg of carbon emitted."""
    return concentration / carbon


def dry_mass(moist_mass: float, moisture: float) -> float:
    """A term of Eq. 38, 40 and 44: kg of dry fuel, from kg as fired and its wet-basis moisture fraction."""
    return moist_mass * (1 - moisture)


def effective_property(dry_masses: "list[float]", properties: "list[float]") -> float:
    """Eq. 38 and 40: the fuels' carbon fraction or heating value, weighted by dry mass."""
    return sum(mass * value for mass, value in zip(dry_masses, properties)) / sum(dry_masses)


def fuel_emission_factor(emission_ratio: float, carbon_fraction: float) -> float:
    """Eq. 39: kg per kg of fuel = CER x the fuel's carbon fraction."""
    return emission_ratio * carbon_fraction


def energy_emission_factor(fuel_factor: float, heating_value: float) -> float:
    """Eq. 41, corrected: kg/J = (kg/kg) / (J/kg). The protocol prints a product.

    >>> energy_emission_factor(0.05, 25e6)
    2e-09
    """
    return fuel_factor / heating_value


def specific_energy_consumption(fuel_rate: float, brick_rate: float, heating_value: float) -> float:
    """Eq. 42: J per kg of fired brick, from kg/s of fuel, kg/s of bricks and J/kg."""
    return fuel_rate / brick_rate * heating_value


def brick_emission_factor(fuel_factor: float, fuel_rate: float, brick_rate: float) -> float:
    """Eq. 43: kg per kg of fired brick = EF_energy x SEC, written without the heating value, which cancels."""
    return fuel_factor * fuel_rate / brick_rate


def fuel_consumption_rate(dry_masses: "list[float]", seconds: float) -> float:
    """Eq. 44: kg/s of dry fuel."""
    return sum(dry_masses) / seconds


def emission_rate(fuel_factor: float, fuel_rate: float) -> float:
    """Eq. 45: kg/s = (kg/kg) x (kg/s of fuel)."""
    return fuel_factor * fuel_rate
