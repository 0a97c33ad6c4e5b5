"""Methods 1 and 1A."""

from xml.etree import ElementTree

import pytest

from tests.planning.figures import Case, Figures, run


def plan(after=None, before=None, **options):
    distances = {"upstream_distance": f"{after} diameters", "downstream_distance": f"{before} diameters"}
    return Figures("plan", "traverse", **(distances if after else {}), **options)


def test_table_1_2():
    found = plan(diameter="10 m", points=24).column("points", "from the wall")
    assert [cm / 10 for cm in found[:12]] == pytest.approx(Case("m1-table-1-2-n12").expected["position"], abs=0.051)


def test_worked_layout():
    case = Case("m1-layout-a")
    sizes = {"diameter": case.typed("D"), "nozzle_diameter": case.typed("nozzle_id"), "port_length": "6 in"}
    found = plan(case.value("B"), case.value("A"), **sizes)
    assert found["points"] == case.expected["points"]
    marks = [cm / 2.54 - 6 for cm in found.column("points", "probe mark")]
    assert marks == pytest.approx(2 * case.expected["from_wall"], abs=0.001)


@pytest.mark.parametrize(
    ("after", "before", "options", "points"),
    [
        (8, 2, {"diameter": "25 in"}, 12),
        (8, 2, {"diameter": "24 in"}, 8),
        (8, 2, {"width": "20 in", "depth": "20 in"}, 9),
        (9, 1.3, {"diameter": "2 m"}, 20),
        (2, 0.5, {"width": "2 m", "depth": "1 m"}, 25),
        (2, 0.5, {"diameter": "2 m", "velocity_only": True}, 16),
        (1.9, 3, {"diameter": "2 m"}, 40),
        (9, 0.4, {"width": "2 m", "depth": "1 m"}, 42),
        (8, 10, {"diameter": "6 in", "pitot_distance": "8 diameters"}, 8),
        (8, 10, {"diameter": "6 in", "pitot_distance": "2 diameters"}, 24),
    ],
)
def test_number_of_points(after, before, options, points):
    assert plan(after, before, **options)["points"] == points


def test_a_wide_nozzle_moves_the_outer_points_further():
    found = plan(diameter="30 cm", points=24, nozzle_diameter="15 mm").column("points", "from the wall")
    assert (found[0], found[1], found[11]) == pytest.approx((1.5, 2.01, 28.5), abs=0.001)


def test_a_rectangular_duct_has_more_points_along_its_longer_side():
    found = plan(width="90 cm", depth="2 m", points=12)
    assert found["equivalent_diameter"] == pytest.approx(2 * 0.9 * 2 / 2.9)
    assert found.column("points", "from the wall")[:5] == pytest.approx([25, 75, 125, 175, 25])
    assert found.column("points", "port from the side")[::4] == pytest.approx([15, 45, 75])
    assert plan(width="90 cm", depth="2 m", points=36, ports=2).checks["grid"] == "fail"


def test_an_ellipse_has_points_for_each_diameter():
    found = plan(diameter="1 m", second_diameter="2 m", points=12)
    assert found["stack_area"] == pytest.approx(0.7854 * 2, rel=1e-4)
    assert found.column("points", "from the wall")[::6] == pytest.approx([4.4, 8.8], abs=0.1)


def test_flow_angles_qualify_a_disturbed_site():
    case = Case("m1-flow-angles-a")
    found = plan(1, 1, diameter="2 m", yaw=case.typed("yaw"), pitch=case.typed("pitch"))
    angles = [found[key] for key in ("mean_yaw", "mean_flow_angle", "flow_angle_deviation")]
    assert angles == pytest.approx([case.expected[key] for key in ("mean_abs_yaw", "R_avg", "Sd")], rel=1e-4)
    assert set(found.checks.values()) == {"pass"} and "alternative_site" in found.checks
    assert plan(1, 1, diameter="2 m", yaw=case.typed("yaw")).checks["site"] == "fail"


def test_cyclonic_flow():
    assert plan(8, 2, diameter="2 m", yaw="-30 12 " * 6 + "deg").checks["cyclonic_flow"] == "fail"
    assert plan(8, 2, diameter="2 m", yaw="-30 10 " * 6 + "deg").checks["cyclonic_flow"] == "pass"
    assert plan(8, 2, diameter="2 m", yaw="1 2 deg").checks["angle_points"] == "fail"


def test_the_drawing_is_to_scale(tmp_path):
    plan(diameter="2 m", points=12, port_length="40 cm", drawing=tmp_path / "new" / "stack.svg")
    drawing = ElementTree.parse(tmp_path / "new" / "stack.svg")
    wall = {name: float(value) for name, value in drawing.find(".//{*}ellipse").items()}
    across = [float(dot.get("cx")) - wall["cx"] + wall["rx"] for dot in drawing.findall(".//{*}circle")[6:]]
    assert [50 * x / wall["rx"] for x in across] == pytest.approx([4.4, 14.6, 29.6, 70.4, 85.4, 95.6], abs=0.1)
    assert "48.7 cm" in [text.text for text in drawing.findall(".//{*}text")]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({}, "Give the inside size"),
        ({"diameter": "1 m", "depth": "1 m"}, "or --width and --depth"),
        ({"diameter": "1 m", "points": 10}, "multiple of 4"),
        ({"width": "1 m", "depth": "1 m", "points": 10}, "needs --ports"),
        ({"diameter": "1 m", "upstream_distance": "8"}, "needs a unit"),
        ({"diameter": "1 m", "upstream_distance": "8 m"}, "--downstream-distance"),
        ({"diameter": "1 m", "yaw": "1 2 deg", "pitch": "1 2 3 deg"}, "numbers of readings differ"),
        ({"diameter": "1 m", "drawing": "run.toml"}, ".svg"),
    ],
)
def test_bad_options(options, complaint):
    done = run("plan", "traverse", **options)
    assert done.exit_code and complaint in done.stderr
