import csv
import json

import pytest

import kilnkit
from shared_formulas.velocity import stack_velocity
from tests.reduction.steady_kiln import status
from tests.support import DATA, assert_matches_expected, shared_file


@pytest.mark.parametrize("name", ["kiln-stack", "otm48"])
def test_example(name):
    assert_matches_expected(DATA / "examples" / name)


def test_real_wood_stove_log_agrees_with_its_makers_software():
    shared_file("field_files/aprovecho/pems_6.5full_RawData.csv")
    assert_matches_expected(shared_file("examples/wood-stove"))


def possum(tmp_path, name):
    log = shared_file(f"field_files/aprovecho/{name}")
    rows = [row for row in csv.DictReader(log.read_text().splitlines()) if row["time"][0] != "#"]
    start, end = (f"{t[:4]}-{t[4:6]}-{t[6:8]}T{t[9:]}" for t in (rows[0]["time"], rows[-1]["time"]))
    (tmp_path / "run.toml").write_text(f"""
method = "kiln"
periods.test = [{start}, {end}]
[log]
file = {json.dumps(str(log))}
channels.pitot = {{ column = "Pitot", unit = "Pa" }}
channels.stack_temperature = {{ column = "TCnoz", unit = "degC" }}
channels.ambient_pressure = {{ column = "Pamb", unit = "Pa" }}
""")
    return rows, kilnkit.reduce(tmp_path / "run.toml")


def test_velocity_agrees_with_the_possum_instrument(tmp_path):
    rows, result = possum(tmp_path, "possum_velocity.csv")
    ours = result.series.signals["stack_velocity"].values
    upward = [(row, value) for row, value in zip(rows, ours, strict=True) if float(row["Pitot"]) > 0]
    assert len(upward) > 200
    for row, value in upward:
        theirs = float(row["StakVel"])  # logged to 0.01 m/s
        assert value == pytest.approx(theirs, abs=0.008)
        direct = stack_velocity(float(row["Pitot"]), float(row["TCnoz"]) + 273.15, float(row["Pamb"]), 0.84)
        assert direct == pytest.approx(theirs, abs=0.008)


def test_an_open_thermocouple_gives_no_velocity(tmp_path):
    _, result = possum(tmp_path, "possum_open_thermocouple.csv")
    assert "stack_velocity" not in result.results
    assert result.missing["stack_velocity"] == ("valid stack_temperature readings in test",)
    assert status(result, "sensor_range") == "fail"
