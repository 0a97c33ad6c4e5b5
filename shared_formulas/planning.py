"""The protocol's equations solved for what a plan asks. Flows are m3/s at the sample's conditions."""

from shared_formulas.basic import circle_area

FILTER_LIMIT = 134e-9  # kg: what every row of Table 3 amounts to
_TABLE_3_FILTER = 0.047  # m


def remaining_flow(cyclone: float, others: "list[float]") -> float:
    """Eq. 1 solved for one branch."""
    return cyclone - sum(others)


def probe_flow(cyclone: float, dilution: float) -> float:
    """Eq. 2's denominator: the stack gas that goes on to the cyclone."""
    return cyclone - dilution


def ratio_for_probe_flow(probe: float, cyclone: float) -> float:
    """Eq. 2: the dilution ratio at which so much stack gas goes on to the cyclone.

    >>> ratio_for_probe_flow(1.0, 16.0)
    15.0
    """
    return cyclone / probe - 1


def velocity_margin(slowest: float, fastest: float, probe: float, isokinetic_limit: float) -> float:
    """The factor by which the velocity may stray further before Eq. 6's flow is negative or beyond its pump.

    `slowest` and `fastest` are the nozzle's flows. Below 1, it already is.
    """
    return min(slowest / probe, (probe + isokinetic_limit) / fastest)


def filter_limit(diameter: float) -> float:
    """Table 3's load in kg, at the same depth on a filter of another diameter in m."""
    return FILTER_LIMIT * circle_area(diameter) / circle_area(_TABLE_3_FILTER)


def flow_for_time(flow: float, seconds: float, wanted_seconds: float) -> float:
    """Eq. 18: the flow that draws the same volume in another time."""
    return flow * seconds / wanted_seconds
