"""Pressure lost in the lines to a flow-through transducer, after Sensirion's note for the SDP series."""

import math

_AIR_VISCOSITY = 1.82e-5  # Pa s, at 20 degC
_AIR_DENSITY_PER_PASCAL = 1.1885e-5  # kg/m3 per Pa, at 20 degC


def line_loss(
    reading: float, length: float, bore: float, ambient_pressure: float, sensor_flow: float, sensor_pressure: float
) -> float:
    """The fraction e of the pressure that the lines lose, so that true = reading / (1 - e).

    e = 64 L eta m (sqrt(1 + 8 dP / d) - 1) / (pi D^4 rho dP), rearranged so that it holds at dP = 0. L (both legs)
    and D are in m; the sensor's constants m and d are in kg/s and Pa.

    >>> round(line_loss(10.0, 10.0, 0.006, 101325.0, 4.79e-7, 59.3), 2)
    0.06
    """
    flow_per_pascal = 8 * sensor_flow / sensor_pressure / ((1 + 8 * abs(reading) / sensor_pressure) ** 0.5 + 1)
    density = _AIR_DENSITY_PER_PASCAL * ambient_pressure
    return 64 * length * _AIR_VISCOSITY * flow_per_pascal / (math.pi * bore**4 * density)
