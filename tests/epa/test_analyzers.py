"""Analyzers: from a log, together on one sheet, and in their special cases."""

from datetime import datetime, timedelta

import pytest

import kilnkit
from tests.epa.sheets import check, close, example, many, run, value, written
from tests.support import kilnkit as command

START = datetime(2026, 2, 10, 9)
CORRECTED = (38.6 - 0.55) * 45.3 / (44.5 - 0.55)  # Eq. 7E-5b for the template


def logged(folder, changes=None, nox=lambda minute: 38.6 + (minute - 30) / 10):
    """An hour's test between stretches of calibration gas."""
    rows = [
        f"{START + timedelta(minutes=minute)},{nox(minute) if 0 <= minute <= 60 else 90.2},8.2,42.5"
        for minute in range(-10, 71)
    ]
    (folder / "log.csv").write_text("\n".join(["time,nox [ppm],o2 [%],thc [ppm]", *rows]), "utf-8")
    log = {"analyzers.nox.mean": None, "log.file": "log.csv", "periods.test": [START, START + timedelta(hours=1)]}
    return written(folder, example("epa7e", log | (changes or {})))


def test_the_mean_of_the_test_is_corrected(tmp_path):
    result = kilnkit.reduce(logged(tmp_path))
    assert value(result, "nox.fraction") == close(CORRECTED) and check(result, "nox.record").status == "pass"
    assert value(result, "nox.rate") == close(CORRECTED * 1.9125e-3 * 23700)


def test_the_test_period_is_never_guessed(tmp_path):
    assert kilnkit.reduce(logged(tmp_path, {"periods": None})).missing["nox.rate"] == ("periods.test",)


@pytest.mark.parametrize("lost", ["", -9999])
def test_lost_readings_fail_the_record_unless_they_are_excluded(tmp_path, lost):
    def nox(minute):
        return lost if 20 <= minute <= 22 else 38.6

    result = kilnkit.reduce(logged(tmp_path, nox=nox))
    assert check(result, "nox.record").status == "fail" and value(result, "nox.fraction") == close(CORRECTED)
    exclude = {"periods.exclude": [START + timedelta(minutes=minute) for minute in (19.5, 22.5)]}
    assert check(kilnkit.reduce(logged(tmp_path, exclude, nox)), "nox.record").status == "pass"


def test_readings_above_the_span_warn(tmp_path):
    result = kilnkit.reduce(logged(tmp_path, nox=lambda minute: 95 if minute == 5 else 38))
    assert "1 of 61 readings are above the span" in check(result, "nox.record").message


def test_an_oxygen_analyzer_corrects_the_others(tmp_path):
    oxygen = example("epa3a", {"analyzers.o2.mean": None})["analyzers"]["o2"]
    organics = example("epa25a", {"organics.mean": None})["organics"]
    sheet = logged(
        tmp_path, {"analyzers.o2": oxygen, "organics": organics, "stack.o2": None, "stack.reference_o2": "3 %"}
    )
    result, o2 = kilnkit.reduce(sheet), (8.2 - 0.1) * 10.1 / (9.95 - 0.1)
    assert value(result, "o2.fraction") == close(o2)
    assert value(result, "nox.fraction_at_reference_o2") == close(CORRECTED * 17.9 / (20.9 - o2))
    assert value(result, "thc.fraction") == close(42.5 * 3 / 0.92)
    assert command("reduce", sheet, "--out", tmp_path / "out").exit_code == 0
    assert "nox [ppm]" in (tmp_path / "out" / "series.csv").read_text("utf-8")


def test_a_mean_beside_its_log_is_refused(tmp_path):
    with pytest.raises(kilnkit.InputError, match="analyzers.nox.mean: the log has nox too"):
        kilnkit.reduce(logged(tmp_path, {"analyzers.nox.mean": "38 ppm"}))


def test_a_low_gas_that_is_not_zero():
    result = run("epa7e", {"analyzers.nox.gases": many([5, 45.3, 90.4], "ppm")})
    assert value(result, "nox.fraction") == close((38.6 - 44.5) * (45.3 - 5) / (44.5 - 0.55) + 45.3)  # Eq. 7E-5a


def test_a_dilution_system():
    responses = {"direct": [0.001, 0.457, 0.902], "pre": [0.004, 0.449], "post": [0.007, 0.441]}
    diluted = {f"analyzers.nox.{key}": many(values, "ppm") for key, values in responses.items()}
    result = run("epa7e", diluted | {"analyzers.nox.mean": "0.386 ppm", "analyzers.nox.dilution_factor": 100})
    assert value(result, "nox.fraction") == close(CORRECTED) and not result.failed
    assert "after the run reaches -1.33 %" in check(result, "nox.bias").message  # (44.1 - 45.3) / 90.4


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"basis": "wet"}, CORRECTED / 0.92),
        ({"co2_removed": True}, CORRECTED * (1 - 0.112)),
        ({"converter.mean_no": "30 ppm"}, 30 + (CORRECTED - 30) * 49.5 / 47.2),
    ],
)
def test_further_corrections(changes, expected):
    result = run("epa7e", {f"analyzers.nox.{key}": entry for key, entry in changes.items()})
    assert value(result, "nox.fraction") == close(expected)


def test_without_the_check_after_the_run_only_the_reading_is_given():
    result = run("epa7e", {"analyzers.nox.post": None})
    assert value(result, "nox.uncorrected") == close(38.6) and result.missing["nox.rate"] == ("analyzers.nox.post",)


def test_spikes_stand_in_for_the_bias_checks():
    spike = {"gas": "400 ppm", "flow": "0.5 lpm", "total_flow": "5 lpm", "native": "40 ppm", "spiked": "76 ppm"}
    result = run("epa7e", {"analyzers.nox.pre": None, "analyzers.nox.post": None, "analyzers.nox.spikes": [spike] * 2})
    assert value(result, "nox.fraction") == close(38.6) and "is 100 %" in check(result, "nox.spikes").message
