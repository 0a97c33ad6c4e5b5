"""A fault blanks and flags its channel and what is derived from it. Everything else goes on, and it recovers."""

import pytest

from tests.firmware.bench import bench, unbroken

ISOKINETIC = "isokinetic_rate isokinetic_flow_needed"
VELOCITY = f"stack_velocity {ISOKINETIC}"
CO2 = "co2 co2_age co2_pressure mce dilution_ratio_co2"
OPTICS = "scattering scattering_volts absorption attenuation absorption_volts absorption_reference_volts ssa"
FLOWS = "gravimetric_flow quartz_flow scattering_flow absorption_flow gas_flow dilution_flow isokinetic_flow"
CASES = {
    "pitot:crc": ("pitot:crc", f"pitot pitot_raw {VELOCITY}"),
    "pitot:unplugged": ("pitot:absent", f"pitot pitot_raw {VELOCITY}"),
    "pitot:saturated": ("pitot:saturated", f"pitot pitot_raw {VELOCITY}"),
    "stack_temperature:open": ("stack_temperature:open", f"stack_temperature {VELOCITY}"),
    "stack_temperature:unplugged": ("stack_temperature:absent", f"stack_temperature {VELOCITY}"),
    "barometer:unplugged": ("barometer:absent", f"ambient_pressure box_temperature pitot absorption ssa {VELOCITY}"),
    "sample:crc": ("sample:crc", "sample_temperature sample_rh absorption ssa"),
    "co2:unplugged": ("co2:absent", CO2),
    "co2:crc": ("co2:crc", CO2),
    "co:saturated": ("co:saturated", "co co_volts mce"),
    "cells:unplugged": ("so2:absent", "co co_volts so2 so2_volts mce"),
    "optics:dark": ("absorption:no_light", OPTICS),
    "dilution_flow:unplugged": ("dilution_flow:absent", f"dilution_flow dilution_ratio {ISOKINETIC}"),
    "switch:unplugged": ("gas_flow:absent", f"{FLOWS} dilution_ratio absorption ssa {ISOKINETIC}"),
    "display:unplugged": (None, ""),
    "clock:unplugged": (None, ""),
    "co2:stretch": (None, ""),
    "barometer:hot": ("box_temperature", ""),
}


def blank(row):
    return {name for name, value in row.items() if value is None}


@pytest.fixture(scope="module", params=["esp32s3", "esp32", "pico2"])
def survived(request):
    """One test with each fault in turn: the rows at the end of each, and 20 s after it."""
    with bench(board=request.param) as kit:
        kit.begin_test()
        marks = {}
        for fault in [*CASES, "bus:stuck"]:
            kit.fault(fault)
            kit.advance(6)
            during = kit.status()["rows"]
            kit.fault(fault, False)
            kit.advance(20)
            marks[fault] = during - 1, kit.status()["rows"] - 1
        rows = kit.rows()
        return rows, {fault: (rows[during], rows[after]) for fault, (during, after) in marks.items()}, kit.look()


@pytest.mark.parametrize("fault", CASES)
def test_only_its_own_columns_are_blank_and_it_recovers(survived, fault):
    flag, columns = CASES[fault]
    during, after = survived[1][fault]
    assert blank(during) == set(columns.split()) & set(during)
    assert flag in during["flags"] if flag else not during["flags"]
    assert (blank(after), after["flags"]) == (set(), [])


def test_a_stuck_bus_is_clocked_free_and_the_other_buses_go_on(survived):
    during, after = survived[1]["bus:stuck"]
    assert "pitot:bus_stuck" in during["flags"] and during["pitot"] is None
    assert None not in (during["co2"], during["stack_temperature"])
    assert (blank(after), after["flags"]) == (set(), [])


def test_no_second_is_missed_and_no_wild_value_gets_through(survived):
    rows, _, scene = survived
    assert unbroken(rows) and len(rows) > 500  # the ticks wrap after 45 s
    assert all(80 < row["stack_temperature"] < 110 for row in rows if row["stack_temperature"] is not None)
    assert scene["display"][0].startswith("TEST")


def test_self_calibration_is_turned_off_once_and_the_chip_is_not_rewritten():
    with bench() as kit:
        kit.advance(60)
        assert kit.look()["co2_chip"] == {"self_calibration": 0, "stored_writes": 2}  # that, and the pressure


def test_a_12_bit_converter_is_noticed():
    with bench(faults=["cells:12_bit"]) as kit:
        kit.begin_test()
        status = kit.status()
    assert "co:12_bit" in status["flags"] and status["values"]["co"] > 0


def test_a_sensor_that_is_absent_at_power_on_joins_later():
    with bench(faults=["co2_stack:unplugged@0+30"]) as kit:
        kit.begin_test()
        assert "sensor:co2_stack" in kit.alarms()
        kit.advance(40)
        assert kit.status()["values"]["co2_stack"] > 40_000 and not kit.alarms()
