import pytest

from tests.reduction.steady_kiln import at, coal, plume, write_run
from tests.support import kilnkit

MISTAKES = [
    ({"log.file": "nowhere.csv"}, "nowhere.csv"),
    ({"method": "kilm"}, 'did you mean "kiln"'),
    ({"method": None}, "method: is required"),
    ({"probe.nozle_diameter": "3 mm"}, 'probe: unknown key "nozle_diameter"; did you mean "nozzle_diameter"'),
    ({"probe.nozzle_diameter": "3 kg"}, 'probe.nozzle_diameter: "kg" is the wrong kind of unit'),
    ({"probe.nozzle_diameter": 3.175}, "needs a unit"),
    ({"probe": "1/8 in"}, "probe: should be a table"),
    ({"pre.ambient_pressure": "953 Pa"}, "pre.ambient_pressure:"),
    (
        {"fuels": [coal(), coal(carbon=64)]},
        'fuels[2].carbon: "64" is 6400 %, but should be 2 to 100 %; for a percentage write "64 %"',
    ),
    ({"fuels": [coal(carbon="0.64 %")]}, 'write "64 %"'),
    ({"fuels": [coal(moisture="0.088 %")]}, 'write "8.8 %"'),
    ({"fuels": [coal(hhv="26 MJ/kg")]}, "give lhv or hhv, not both"),
    ({"filters.gravimetric.final": "100.45 kg"}, "filters.gravimetric.final:"),
    (
        {"periods.test": [at(1455), at(1635)]},
        "periods.test: 2026-02-11T08:15:00 to 2026-02-11T11:15:00 is outside the log",
    ),
    ({"periods.post_background": [at(200), at(230)]}, "periods.post_background:"),
    ({"periods.exclude": [at(1455), at(1460)]}, "periods.exclude:"),
    ({"periods.test": [at(195), at(15)]}, "periods.test:"),
    ({"periods.pre_background": [at(0), at(20)]}, "overlaps the test"),
    ({"periods.named.early": [at(0), at(20)]}, "periods.named.early: is not inside the test"),
    ({"sensors.c02.lag": "20 s"}, 'sensors.c02: there is no such channel; did you mean "co2"'),
    ({"sensors.co.range": "5000 Pa"}, "co.range"),
    ({"sensors.so2.cross.no2": "-100 %"}, "needs the channel no2"),
    ({"sensors.so2.correct": True}, "needs a bump test"),
    ({"background.method": "average"}, "background.method: should be 'mean'"),
    (
        {"fuels": [coal(mass=None)], "feedings": [{"time": at(20), "fuel": "cole", "mass": "9 kg"}]},
        'did you mean "coal"',
    ),
]


def assert_one_message(done, text):
    assert (done.exit_code, done.stdout) == (1, "")
    assert done.stderr.count("Error:") == 1
    assert text in done.stderr
    assert "run.toml" in done.stderr


@pytest.mark.parametrize(("changes", "text"), MISTAKES)
def test_a_mistake_in_the_sheet(tmp_path, changes, text):
    assert_one_message(kilnkit("reduce", write_run(tmp_path, changes), "--json"), text)


@pytest.mark.parametrize("level", [0, -50])
def test_no_carbon_signal(tmp_path, level):
    assert_one_message(kilnkit("reduce", write_run(tmp_path, log={"co2 [ppm]": plume(level, 400)})), "no carbon signal")


def test_a_missing_sheet(tmp_path):
    assert_one_message(kilnkit("reduce", tmp_path / "run.toml"), "no such file")


def test_broken_toml_names_the_line(tmp_path):
    (tmp_path / "run.toml").write_text('method = "kiln"\nid = my kiln\n')
    assert_one_message(kilnkit("reduce", tmp_path / "run.toml"), "line 2")
