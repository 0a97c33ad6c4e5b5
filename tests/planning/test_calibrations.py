"""Pitots and meter boxes, against the worked cases and Method 5's own English-unit equations."""

import math

import pytest

from tests.planning.figures import Case, Figures, run

PITOT, METER = Case("m2-pitot-and-gauge-a"), Case("m5-meter-calibration-a")
SIDES = {"reference_a": "dp_std_A", "side_a": "dp_s_A", "reference_b": "dp_std_B", "side_b": "dp_s_B"}
WET = {"ambient_pressure": "Pbar", "orifice": "dH", "reference_volume": "Vw", "meter_volume": "Vd", "duration": "theta"}
WET |= {"reference_temperature": "tw", "meter_temperature": "td"}
WET_METER = {option: METER.typed(key) for option, key in WET.items()}
BOX = {"ambient_pressure": "29.5 inHg", "meter_temperature": "80 degF"}
CRITICAL = BOX | {"meter_volume": "7.6 7.62 ft3", "orifice": "1.8 inH2O", "duration": "10 min"}
CRITICAL |= {"ambient_temperature": "70 degF"}


def pitot(**changes):
    return Figures("calibrate", "pitot", **({option: PITOT.typed(key) for option, key in SIDES.items()} | changes))


def meter(**options):
    return Figures("calibrate", "meter", **options)


def test_worked_pitot():
    found, expected = pitot(), PITOT.expected
    for side in "AB":
        assert found[f"side_{side.lower()}.coefficient"] == pytest.approx(expected[f"Cp_{side}"], rel=1e-4)
        assert found[f"side_{side.lower()}.deviation"] == pytest.approx(expected[f"sigma_{side}"], rel=1e-4)
    assert found["pitot_coefficient"] == pytest.approx((expected["Cp_A"] + expected["Cp_B"]) / 2, rel=1e-4)
    assert found.checks == {"pitot_calibration": "pass"}


@pytest.mark.parametrize(
    "changes",
    [
        {"side_b": "0.80 0.80 0.80 inH2O"},
        {"side_a": "0.72 0.77 0.82 inH2O"},
        {"reference_a": "0.55 0.55 inH2O", "side_a": "0.765 0.765 inH2O"},
    ],
)
def test_a_pitot_that_fails_gets_no_coefficient(changes):
    found = pitot(**changes)
    assert found.checks == {"pitot_calibration": "fail"} and "pitot_coefficient" not in found.results


def test_worked_meter_box():
    found, expected = meter(**WET_METER), METER.expected
    assert found.column("runs", "Y") == pytest.approx(expected["Y_each"], rel=1e-4)
    assert [mm / 25.4 for mm in found.column("runs", "dH@")] == pytest.approx(expected["dH_at_each"], rel=0.002)
    assert found["calibration_factor"] == pytest.approx(expected["Y"], rel=1e-4)
    assert found.converted("orifice_coefficient", "inH2O") == pytest.approx(expected["dH_at"], rel=0.002)
    assert set(found.checks.values()) == {"pass"}


def test_the_check_after_use_needs_one_setting_and_5_percent():
    one_setting = WET_METER | {"orifice": "1 inH2O"}
    assert "calibration_factor" not in meter(**one_setting).results
    assert meter(**one_setting, calibration_factor=1.04).checks["meter_check"] == "pass"
    assert meter(**one_setting, calibration_factor=1.06).checks["meter_check"] == "fail"


@pytest.mark.parametrize(("factor", "status"), [(1.0, "pass"), (0.96, "fail")])
def test_field_check(factor, status):
    known = {"calibration_factor": factor, "orifice_coefficient": "1.8 inH2O"}
    found = meter(procedure="field-check", meter_volume="7.6 ft3", **known, **BOX)
    assert found["meter_check_factor"] == pytest.approx(10 / 7.6 * math.sqrt(0.0319 * 540 / 29.5), rel=0.002)
    assert found.checks == {"meter_check": status}


def test_a_critical_orifice_gives_back_the_meter_that_calibrated_it():
    found = meter(procedure="k-prime", calibration_factor=0.98, **CRITICAL)
    english = 17.636 * 7.61 * 0.98 * (29.5 + 1.8 / 13.6) * math.sqrt(529.67) / (29.5 * 539.67 * 10)
    metric = 0.38572 * 0.21549 * 0.98 * (749.3 + 45.72 / 13.6) * math.sqrt(294.26) / (749.3 * 299.82 * 10)
    assert (found["k_prime_english"], found["k_prime_metric"]) == pytest.approx((english, metric), rel=1e-4)
    for marked in (english, metric):
        again = meter(procedure="critical-orifices", k_prime=f"{marked:.8f}", **CRITICAL)
        assert again["calibration_factor"] == pytest.approx(0.98, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"reference_temperature": None}, "needs --reference-temperature"),
        ({"duration": "9 12 min"}, "--duration has 2"),
        ({"meter_volume": "5.048 5.061 20.248 ft3"}, "Run 3 gives Y = 0.500"),
        ({"k_prime": "0.5"}, "does not use --k-prime"),
    ],
)
def test_bad_meter_options(changes, complaint):
    done = run("calibrate", "meter", **(WET_METER | changes))
    assert done.exit_code == 1 and complaint in done.stderr
