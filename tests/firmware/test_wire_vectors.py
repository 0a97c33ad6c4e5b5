"""Each driver, on real MicroPython, against bytes from datasheets and other people's drivers."""

import json
from pathlib import Path

import pytest

from tests.support import DATA, micropython

VECTORS = json.loads((DATA / "wire_vectors.json").read_bytes())
# The vectors' labels, where ours differ.
CAUSES = {"checksum": "crc"}
# What a driver checks or uses, but does not return.
NOT_RETURNED = {"chip_c", "model", "mode", "autozero", "unit", "unix_s", "fan_speed"}


@pytest.fixture(scope="module")
def outcomes():
    return json.loads(micropython(Path(__file__).parent / "on_board" / "wire_vectors.py", DATA / "wire_vectors.json"))


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["id"])
def test_vector(vector, outcomes):
    outcome = outcomes[vector["id"]]
    if vector.get("fault") not in ("bad_calibration", "time_invalid"):  # found before the last request
        assert "|".join(vector.get("write", [])) in "|".join(outcome["written"])
    if "fault" in vector:
        cause = "nack" if vector.get("read") == "NACK" else CAUSES.get(vector["fault"], vector["fault"])
        assert outcome.get("fault") == cause
        if vector["fault"] == "out_of_range":
            assert not outcome["written"]
        return
    assert "fault" not in outcome
    for key in vector.get("expect", {}).keys() - NOT_RETURNED:
        expected, tolerance = vector["expect"][key], vector.get("tol")
        tolerance = tolerance[key] if isinstance(tolerance, dict) else tolerance
        assert outcome["values"][key] == (pytest.approx(expected, abs=tolerance) if tolerance else expected)
