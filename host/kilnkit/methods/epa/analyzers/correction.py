"""Method 7E, 12: an analyzer's mean, corrected by the system's responses before and after the run."""

from dataclasses import replace

from kilnkit.calculation.calculation import Calculation, Tolerance
from kilnkit.calculation.terms import Missing, Term, Value
from kilnkit.methods.epa.analyzers.record import Record, unit_of
from kilnkit.methods.epa.analyzers.sheet import Analyzer
from kilnkit.methods.epa.core import specifications
from kilnkit.sheet.fields import Readings
from shared_formulas.basic import midpoint, ratio
from shared_formulas.epa import analyzers


def corrected_mean(calc: Calculation, record: Record, gas: str, analyzer: Analyzer) -> Value:
    """On the analyzer's own basis, wet or dry."""
    key, unit = f"analyzers.{gas}", unit_of(gas)
    mean = record.mean(gas, key, analyzer.mean)
    calc.report(f"{gas}.uncorrected", replace(mean, unit=unit) if isinstance(mean, Term) else mean)
    if not analyzer.gases:
        return Missing(f"{key}.gases")
    dilution = analyzer.dilution_factor.value if analyzer.dilution_factor else 1.0
    scale = analyzer.gases[-1].value / dilution
    noise = Tolerance("assumed, within 0.5 % of the span", absolute=specifications.ANALYZER_RESPONSE * scale)
    linearity = Tolerance("assumed, within 1 % of the span", absolute=specifications.ANALYZER_LINEARITY * scale)

    def response(level: str, at: int) -> Value:
        def at_one_end(when: str, typed: Readings) -> Value:
            return calc.given(f"{key}.{when}[{at + 1}]", typed[at], unit, noise) if typed else Missing(f"{key}.{when}")

        ends = at_one_end("pre", analyzer.pre), at_one_end("post", analyzer.post)
        return calc.step(f"{gas} response to the {level} gas", unit, midpoint, *ends)

    certified = (
        calc.given(f"{key}.gases[{at + 1}]", analyzer.gases[at], unit, specifications.CALIBRATION_GAS)
        for at in (0, 1 if analyzer.upscale == "mid" else 2)
    )
    responses = response("low", 0), response("upscale", 1)
    mean = calc.instrument(f"{gas} analyzer", mean, linearity)
    corrected = calc.step(f"{gas} corrected for bias", unit, analyzers.bias_corrected, mean, *responses, *certified)
    converter = analyzer.converter
    if converter and converter.mean_no:
        no, answer, reference = (
            calc.given(f"{key}.converter.{name}", getattr(converter, name), unit)
            for name in ("mean_no", "response", "gas")
        )
        efficiency = calc.step("converter efficiency", "%", ratio, answer, reference)
        corrected = calc.step(f"{gas} with all its NO2", unit, analyzers.converter_corrected, corrected, no, efficiency)
    return corrected
