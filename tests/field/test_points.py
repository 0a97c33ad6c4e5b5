"""Pressure, flow, scattering, temperature and humidity, against the model's hidden errors."""

import json

import pytest

from tests.field.desk import config, desk

HIDDEN_GAIN = pytest.approx(1 / 0.88, rel=0.007)  # each chip is also out by up to 0.5 %
SMOKE_TRAIN = config("scattering", pumps=["scattering", "gas", "dilution"])


def test_pressure_from_typed_readings_in_any_unit():
    with desk(config=config("pitot", "barometer"), faults=["pitot:gain"]) as kit:
        found = kit.calibrate("pressure", input="\n4.9\nmuch\n0.06 inH2O\n3 mmH2O\n")
        assert found["pitot.gain"] == HIDDEN_GAIN and found["pitot.nonlinearity"] < 0.2
        assert [point[0] for point in kit.records()["pitot"]["points"]] == pytest.approx([0, 4.9, 14.945, 29.42], 1e-3)
        assert kit.reading("pitot", {"pitot": 8}) == pytest.approx(8, rel=0.003)
        again = kit.calibrate("pressure", "--at", "10 20 40 Pa")  # on top of the first, it must not count that twice
        assert again["pitot.gain"] == pytest.approx(found["pitot.gain"], rel=0.002)
        assert again["check pitot.error"] == "pass"
        kit.fault("pitot:nonlinear")
        assert kit.calibrate("pressure", exit_code=1)["check pitot.fit"] == "fail"
        assert kit.records()["pitot"]["gain"] == pytest.approx(again["pitot.gain"], rel=1e-5)
        assert "3 or more points" in kit.run("calibrate", "pressure", "--at", "10 10.5 20 Pa").stderr
        kit.fault("pitot:connected")
        assert "far from zero" in kit.run("calibrate", "zero", "--unattended").stderr


def test_a_bubble_meters_actual_volume_becomes_standard_volume():
    with desk(config=config("barometer", "sample", pumps=["quartz", "dilution"]), faults=["quartz_flow:gain"]) as kit:
        found = kit.calibrate("flow", "quartz", input="\n55\n110 ccm\n0.15 slpm\n")
        assert found["quartz_flow.gain"] == HIDDEN_GAIN
        assert kit.reading("quartz_flow", {"quartz_flow": 80}, {"quartz": 80}) == pytest.approx(80, rel=0.004)
        checked = kit.calibrate("flow", "--check")
        assert [checked[f"check {branch}_flow.error"] for branch in ("quartz", "dilution")] == ["pass", "pass"]
        assert len(kit.records()["dilution_flow_check"]["points"]) == 1


def test_a_kit_that_does_not_know_the_pressure_does_not_guess_it():
    with desk(config=config("pitot", pumps=["gas"])) as kit:
        assert "Give --pressure" in kit.run("calibrate", "flow", "--unattended").stderr
        assert "hand_set.ambient_pressure" in kit.run("calibrate", "pressure", "--unattended").stderr
        assert kit.calibrate("flow", "--pressure", "860 hPa")["gas_flow.gain"] == pytest.approx(1, abs=0.004)


def test_scattering_and_its_linearity():
    with desk(config=SMOKE_TRAIN, faults=["scattering:gain"]) as kit:
        assert kit.calibrate("scattering", "--at", "4000 9000 1/Mm")["scattering.gain"] == HIDDEN_GAIN
        assert len(kit.records()["scattering"]["points"]) == 3
        smoke = kit.reading("scattering", {"scattering": 60_000}, {"scattering": 300}, seconds=30)
        assert smoke == pytest.approx(60_000, rel=0.005)
        straight = kit.calibrate("linearity")
        assert straight["check scattering.linearity"] == "pass" and straight["scattering.highest_reading"] > 80_000
        kit.fault("scattering:nonlinear")
        assert kit.calibrate("linearity")["check scattering.linearity"] == "fail"


def test_temperature_and_humidity_are_checked_and_on_request_adjusted():
    flaws = ["stack_temperature:offset", "sample_temperature:offset", "sample_rh:offset"]
    with desk(config=config("barometer", "sample", "stack_temperature"), faults=flaws) as kit:
        found = kit.calibrate("temperature")
        assert found["stack_temperature.error"] == pytest.approx(3, abs=0.1)
        assert found["check stack_temperature.error"] == "fail" and "boils at 98.3 degC" in found["said"]
        assert kit.calibrate("humidity")["sample_rh.error"] == pytest.approx(8, abs=0.4)
        assert sorted(kit.records()) == ["sample_rh_check", "stack_temperature_check"]
        slip = kit.calibrate("temperature", "sample", "--adjust", input="77 degF\n")
        assert slip["sample_temperature.offset"] == pytest.approx(-3, abs=0.1)
        assert kit.reading("sample_temperature", {"sample_temperature": 40}) == pytest.approx(40, abs=0.1)
        assert "no sensor for oven_temperature" in kit.run("calibrate", "temperature", "oven").stderr


def test_records_are_listed_outlast_a_power_cut_and_are_in_every_log(tmp_path):
    with desk(config=config("pitot", "barometer"), on_cpython=True) as kit:
        assert "no calibration record" in kit.run("calibrate", "list").stdout
        kit.calibrate("pressure", "--reference", "[red]Dwyer[/red] é")
        kit.ask("calibration_set", name="by\x1b[2Jhand", record={"date": "soon", "offset": 2})
        kit.fault("power:cut")
        kit.advance(6)
        listed = kit.run("calibrate", "list").stdout
        assert "[red]Dwyer[/red]" in listed and "\x1b" not in listed
        records = json.loads(kit.run("calibrate", "list", "--json").stdout)["records"]
        kit.ask("start")
        kit.advance(3)
        kit.run("pull", "--out", tmp_path)
        (log,) = tmp_path.glob("*.csv")
        header = next(line for line in log.read_text("utf-8").splitlines() if line.startswith("# calibration: "))
        assert json.loads(header.removeprefix("# calibration: ")) == records and len(records) == 3
        assert "Its records:" in kit.run("calibrate", "remove", "pito").stderr
        assert '"gain"' in kit.run("calibrate", "remove", "pitot").stdout
        assert sorted(kit.records()) == ["by\x1b[2Jhand", "pitot_zero"]


def test_a_calibration_file_laid_out_by_another_program_still_works(tmp_path):
    records = {"co": {"date": "2026-01-05T10:00:00Z", "gain": 2, "offset": 100}, "co_check": {"date": "2026"}}
    (tmp_path / "flash").mkdir()
    (tmp_path / "flash" / "calibration.json").write_text(json.dumps({"records": records, "version": 1}, indent=0))
    with desk(config=config("co"), folder=tmp_path) as kit:
        assert kit.records() == records and kit.ask("status")["values"]["co"] == pytest.approx(102, abs=2)
        kit.ask("calibration_set", name="co", record=None)
    saved = json.loads((tmp_path / "flash" / "calibration.json").read_text())
    assert saved == {"version": 1, "records": {"co_check": {"date": "2026"}}}


def test_a_forgotten_procedure_never_keeps_the_pumps():
    with desk(config=config(pumps=["gravimetric", "gas"])) as kit:
        kit.ask("start")
        kit.ask("procedure", columns=[], flows={"gravimetric": 100})
        kit.advance(3)
        assert [bool(duty) for _, duty in sorted(kit.ask("status")["pumps"].items())] == [False, True]
        kit.ask("mark", phase="pre_background")
        kit.advance(2)
        assert [bool(duty) for _, duty in sorted(kit.ask("status")["pumps"].items())] == [True, False]
        kit.ask("stop")
        kit.ask("procedure", columns=[], duties={"gas": 50})
        kit.advance(1810)
        assert kit.ask("status")["pumps"]["gas"] == 0
