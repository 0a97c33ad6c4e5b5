"""The physical model by itself, on CPython."""

import ast
from pathlib import Path

import pytest

from kilnkit.virtual import board
from kilnkit.virtual.board.model.kiln import KILNS, Kiln
from kilnkit.virtual.board.model.train import Train


def burn(kind, seed=3, seconds=10800):
    kiln = Kiln(kind, seed)
    train = Train(kiln)
    train.flows.update(gravimetric=100, quartz=100, gas=1400, dilution=1500)
    train.connected = True
    for _ in range(seconds // 2):
        kiln.step(2, True)
        train.step(2, True)
    return kiln, train


@pytest.mark.parametrize("kind", KILNS)
def test_the_fuels_carbon_all_leaves_the_kiln(kind):
    kiln, train = burn(kind)
    factor = {name: train.truth()[f"{name}.ef_fuel"] for name in ("co", "co2", "oc", "ec", "pm25")}
    carbon = factor["co"] * 12.011 / 28.01 + factor["co2"] * 12.011 / 44.01 + factor["oc"] + factor["ec"]
    assert carbon == pytest.approx(1000 * kiln.fuel["carbon"])
    assert factor["pm25"] == pytest.approx(KILNS[kind]["factors"]["pm25"], rel=0.2)
    assert train.truth()["dilution_ratio"] == pytest.approx(15)


def test_a_bulls_trench_is_dirtier_than_a_zigzag_and_seeds_differ():
    zigzag, trench = burn("zigzag")[0].truth(), burn("bulls_trench")[0].truth()
    assert trench["ec.ef_brick"] > 1.5 * zigzag["ec.ef_brick"]
    assert burn("zigzag")[0].truth() == zigzag != burn("zigzag", seed=4)[0].truth()


def test_the_simulation_borrows_no_equation_from_what_it_tests():
    for source in Path(board.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not {"shared_formulas", "kilnkit", "kilnfw"} & set(ast.unparse(node).replace(".", " ").split())


def test_a_leak_thins_the_sample_as_the_flow_sensors_cannot_see():
    kiln = Kiln("zigzag", 3)
    tight, leaking = Train(kiln), Train(kiln)
    leaking.leak = 20
    for train in (tight, leaking):
        train.flows.update(gas=1600, dilution=1500)
        train.connected = True
        for _ in range(600):
            train.step(0.5, False)
    assert leaking.seen["co"] / tight.seen["co"] == pytest.approx(80 / 100)
