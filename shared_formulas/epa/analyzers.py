"""Methods 7E, 10 and 25A. Readings are fractions by volume.

`shared_formulas.corrections.error_of_span` is Eq. 7E-1 to 7E-4, and `shared_formulas.stack` has Eq. 7E-10.
"""

from shared_formulas.corrections import rezeroed, span_gain

CARBON_ATOMS = {"methane": 1, "ethane": 2, "propane": 3, "butane": 4}  # Eq. 25A-1's K


def bias_corrected(mean: float, low: float, upscale: float, low_gas: float, upscale_gas: float) -> float:
    """Eq. 7E-5a and 7E-5b: the run's mean on the line through the system's responses to two gases."""
    return rezeroed(mean, low, span_gain(low, upscale, upscale_gas - low_gas)) + low_gas


def converter_corrected(nox: float, no: float, efficiency: float) -> float:
    """Eq. 7E-8: NOx, with the NO2 that the converter missed."""
    return no + (nox - no) / efficiency


def spike_added(spike_gas: float, spike_flow: float, total_flow: float) -> float:
    """Eq. 7E-11: the concentration that a spike should add."""
    return spike_gas * spike_flow / total_flow


def spike_recovery(spiked: float, native: float, spike_gas: float, spike_flow: float, total_flow: float) -> float:
    """Eq. 7E-12, as a fraction, whose dilution factor is the total flow over the spike's."""
    return (total_flow / spike_flow * (spiked - native) + native) / spike_gas


def before_scrubbing(co: float, co2: float) -> float:
    """Eq. 10-1: CO in the stack, from a sample whose CO2 was removed."""
    return co * (1 - co2)


def as_carbon(reading: float, carbon_atoms: float) -> float:
    """Eq. 25A-1: organics as carbon, from a reading as the calibration gas."""
    return reading * carbon_atoms


def predicted_response(gas: float, zero_response: float, high_response: float, high_gas: float) -> float:
    """Method 25A, 8.4: the response to a gas on the line through those to zero and the high gas."""
    return zero_response + gas / span_gain(zero_response, high_response, high_gas)
