"""A dilution tunnel (England, 2004, sections 2 and 3). Flows and volumes are at standard conditions.

`stack.undiluted` is the report's blank correction, F x diluted - (F - 1) x blank, with F the dilution factor.
"""


def dilution_ratio_from_sample(dilution: float, sample: float) -> float:
    """Eq. 2 where the stack gas is metered itself: DR = dilution air / sample, both m3/s."""
    return dilution / sample


def residence_time(volume: float, flow: float) -> float:
    """England, Table 2-2: the bulk mean time in the ageing section, in s, from m3 and the actual m3/s through it.

    >>> round(residence_time(0.01885, 113e-3 / 60))
    10
    """
    return volume / flow


def stack_gas_on_filter(filter_flow: float, dilution_factor: float, moisture: float) -> float:
    """The dry stack gas in a flow or volume of diluted sample: Q (1 - Bws) / F."""
    return filter_flow * (1 - moisture) / dilution_factor


def time_to_collect(mass: float, concentration: float, stack_gas_flow: float) -> float:
    """England, Figure 2-18: seconds until a filter holds `mass` kg, from stack gas of kg/m3 and m3/s."""
    return mass / (concentration * stack_gas_flow)


def heat_input(fuel_flow: float, heating_value: float) -> float:
    """England, section 3: W, from kg/s and J/kg, or from m3/s and J/m3."""
    return fuel_flow * heating_value


def emission_per_heat(rate: float, heat: float) -> float:
    """England, section 3: kg/J = the emission rate in kg/s over the heat input in W."""
    return rate / heat


def gas_from_heat(heat: float, gas_per_heat: float) -> float:
    """Eq. 19-1 and 19-6 as a flow: dry m3/s, from W and m3/J."""
    return heat * gas_per_heat
