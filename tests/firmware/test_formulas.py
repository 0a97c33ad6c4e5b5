"""The sensors' formulas, with the 32-bit floats that the boards have."""

import numpy as np
import pytest

from shared_formulas.control import pump_step
from shared_formulas.pitot_line import line_loss
from shared_formulas.sensors import table_lookup
from shared_formulas.type_k import type_k_emf, type_k_temperature


# NIST ITS-90 table for type K: degC and mV.
@pytest.mark.parametrize(
    ("celsius", "millivolts"), [(-100, -3.554), (25, 1.0), (300, 12.209), (800, 33.275), (1300, 52.41)]
)
def test_type_k(celsius, millivolts):
    assert type_k_emf(np.float32(celsius + 273.15)) * 1000 == pytest.approx(millivolts, abs=0.002)
    assert type_k_temperature(np.float32(millivolts / 1000)) - 273.15 == pytest.approx(celsius, abs=0.1)


@pytest.mark.parametrize("pascals", [0.001, 10, -10, 250])
def test_line_loss_is_sensirions_published_form(pascals):
    root = (1 + 8 * abs(pascals) / 59.3) ** 0.5 - 1
    published = 64 * 10 * 1.82e-5 * 4.79e-7 * root / (np.pi * 0.004**4 * 1.2042 * abs(pascals))
    arguments = map(np.float32, (pascals, 10, 0.004, 101325, 4.79e-7, 59.3))
    assert line_loss(*arguments) == pytest.approx(published, rel=0.001)


def test_a_table_is_never_extrapolated():
    table = [[1.12, 110], [1.5, 200], [2.1, 510]]
    assert [table_lookup(table, volts) for volts in (1.1, 1.8, 2.2)] == [None, pytest.approx(355), None]


def test_a_saturated_pump_lets_go_at_the_first_step_back():
    trim = 0.0
    for _ in range(1000):
        duty, trim = pump_step(0.3, 0.0, trim, 0.35)
    assert duty == 1 and pump_step(0.3, 0.9, trim, 0.35)[0] == pytest.approx(0.79)
