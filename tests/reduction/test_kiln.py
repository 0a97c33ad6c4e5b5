import numpy as np
import pytest
from pytest import approx

from tests.reduction.steady_kiln import (
    CARBON,
    FLOWS,
    GAS_CARBON,
    IN_TEST,
    LITRES_PER_MOLE,
    MINUTES,
    at,
    between,
    coal,
    plume,
    reduced,
    status,
    values,
)

CO = 100 * 28.01 / LITRES_PER_MOLE / 1000  # g/m3
VELOCITY = 0.84 * 128.95 * (4 * 353.15 / (101325 * 29)) ** 0.5


def close(expected):
    return approx(expected, rel=1e-3)


def test_table_1(tmp_path):
    got = values(reduced(tmp_path))
    factor = CO / CARBON * 600
    assert got["co.cer"] == close(CO / CARBON)
    assert got["co.ef_fuel"] == close(factor)
    assert got["co.ef_energy"] == close(factor / 25)
    assert got["co.ef_brick"] == close(factor * 150 / 3000)
    assert got["co.rate"] == close(factor * 150)
    assert got["mce"] == close(4000 / 4100)
    assert [got[f"{name}.concentration"] for name in ("pm25", "oc", "ec", "bc")] == close([0.010, 0.002, 0.003, 0.003])
    assert (got["ssa"], got["dilution_ratio"], got["sec"]) == close((0.75, 14, 1.25))


def test_a_partly_filled_sheet_says_what_each_result_waits_for(tmp_path):
    result = reduced(tmp_path, {"filters.gravimetric.final": None, "filters.quartz.ec": "", "fuels": [coal(lhv=None)]})
    assert result.missing["pm25.ef_fuel"] == ("filters.gravimetric.final",)
    assert result.missing["ec.ef_energy"] == ("filters.quartz.ec", "fuels.lhv")
    assert not result.missing.keys() & result.results.keys()
    assert values(result)["co.ef_brick"] == close(CO / (GAS_CARBON + 0.002) * 30)


def test_a_sheet_without_a_log_gives_what_it_can(tmp_path):
    got = values(reduced(tmp_path, {"log": None}))
    assert (got["fuel_rate"], got["pm25.concentration"], got["dilution_ratio"]) == close((150, 0.01, 14))


def test_a_rig_with_only_a_pitot_and_a_thermocouple_gives_velocity(tmp_path):
    absent = dict.fromkeys(["co2 [ppm]", "co [ppm]", "so2 [ppm]", "scattering [1/Mm]", "absorption [1/Mm]"])
    result = reduced(tmp_path, log=absent)
    assert values(result)["stack_velocity"] == close(VELOCITY)
    assert result.missing["pm25.ef_fuel"] == ("log.channels.co2",)


def test_an_open_plume_has_no_isokinetic_rate(tmp_path):
    result = reduced(tmp_path, {"sampling": "Open plume"}, {"pitot [Pa]": None})
    assert values(result)["pm25.ef_fuel"] == close(0.01 / CARBON * 600)
    assert not {"isokinetic_rate", "stack_velocity"} & (result.results.keys() | result.missing.keys())


def test_velocity_is_the_mean_of_the_rows_velocities(tmp_path):
    pitot = np.resize([1.0, 9.0], len(MINUTES))  # roots average to 2, pressures to 5
    assert values(reduced(tmp_path, log={"pitot [Pa]": pitot}))["stack_velocity"] == close(VELOCITY)


def test_a_typed_stack_temperature_stands_in_for_a_dead_thermocouple(tmp_path):
    result = reduced(tmp_path, {"stack.temperature": "80 degC"}, {"stack_temperature [degC]": 4095})
    assert values(result)["stack_velocity"] == close(VELOCITY)


def test_impossible_readings_stay_out_of_averages(tmp_path):
    result = reduced(tmp_path, log={"stack_temperature [degC]": np.where(between(60, 90), 4095, 80)})
    assert values(result)["stack_velocity"] == close(VELOCITY)


@pytest.mark.parametrize(
    ("background", "excess"),
    [
        ({"method": "mean"}, 3800),
        ({"method": "pre"}, 4000),
        ({"method": "post"}, 3600),
        ({"method": "interpolated"}, 3910),  # the shortened test's middle is 45 of the 200 min between them
        ({"method": "fixed", "fixed": {"co2": "450 ppm"}}, 3950),
        ({"method": "sensor"}, 3700),  # it reads 20 ppm high in both backgrounds
    ],
)
def test_backgrounds(tmp_path, background, excess):
    log = {
        "co2 [ppm]": plume(4000, 400) + 400 * (MINUTES > 195),
        "co2_background [ppm]": 420 + 300 * IN_TEST + 400 * (MINUTES > 195),
    }
    result = reduced(tmp_path, {"background": background, "periods.test": [at(15), at(85)]}, log)
    assert values(result)["co2.excess"] == close(excess)


def test_periods_are_suggested_when_none_are_marked(tmp_path):
    result = reduced(tmp_path, {"periods": None})
    assert values(result)["pm25.ef_fuel"] == approx(0.01 / CARBON * 600, rel=0.003)
    assert status(result, "periods") == "warn"
    assert "test = [2026-02-10T08:15:00, 2026-02-10T11:15:00]" in str(result.checks)


def test_an_excluded_span_leaves_the_averages_but_not_the_filters(tmp_path):
    log = {"co [ppm]": plume(100, 2) + 900 * between(60, 70)}
    got = values(reduced(tmp_path, {"periods.exclude": [[at(60), at(70)]]}, log))
    assert (got["co.excess"], got["pm25.concentration"]) == close((100, 0.01))


def test_a_pause_stops_the_filters_but_not_the_kiln(tmp_path):
    got = values(reduced(tmp_path, {"periods.test": [[at(15), at(60)], [at(150), at(195)]]}))
    assert (got["pm25.concentration"], got["fuel_rate"]) == close((0.02, 150))


def test_named_periods_feedings_and_time_resolved_results(tmp_path):
    feeding = between(15, 19.99) | between(105, 109.99)
    boost = np.where(feeding, 4.0, 1.0)
    changes = {"periods.named.late": [at(150), at(195)], "feedings": [{"time": at(m)} for m in (15, 16, 105)]}
    result = reduced(tmp_path, changes, {"co [ppm]": plume(100 * boost, 2), "scattering [1/Mm]": plume(30_000 * boost)})
    got, idle_pm = values(result), 0.01 / (1 + 3 * 10 / 180)
    assert got["period.late.pm25.ef_fuel"] == approx(idle_pm / CARBON * 600, rel=0.002)
    assert got["period.idle.mce"] == close(4000 / 4100)
    assert got["period.feeding.co.excess"] == approx(400, rel=0.03)
    assert [row[1] for row in result.tables["cycles"].rows] == [90, 90]
    series = {name: signal.values for name, signal in result.series.signals.items()}
    assert series["pm25"][17 * 6] == close(4 * idle_pm / 1000)
    assert series["mce"][17 * 6] == close(4000 / 4400)
    assert series["ssa"][17 * 6] == close(12 / 13)
    assert series["co.ef_fuel"][60 * 6] == close(CO / CARBON * 0.6)
    assert np.isnan(series["co.ef_fuel"][5 * 6])


def test_mass_cross_sections_are_at_the_samples_own_conditions(tmp_path):
    thin_air = {"pre.ambient_pressure": "860 hPa", "post.ambient_pressure": "860 hPa"}
    got = values(reduced(tmp_path, thin_air))
    assert (got["pm25.msc"], got["ec.mac"]) == close((3, 10 / 3))  # 450 ug and 135 ug in 45 actual litres


@pytest.mark.parametrize(
    ("sensor", "reading"),
    [
        ({"gain": 1.25, "zero": "3 ppm"}, plume(8, 3)),
        ({"cross": {"co": "2 %"}}, plume(12)),
        ({"temperature_slope": "1 %/K", "calibration_temperature": "10 degC"}, plume(11)),
        ({"lag": "3 min"}, 10.0 * between(18, 198)),
        ({"correct": True, "pre": {"zero": "1 ppm", "span": "91 ppm", "span_gas": "100 ppm"}}, plume(9, 1)),
        (
            {
                "correct": True,
                "pre": {"span": "100 ppm", "span_gas": "100 ppm"},
                "post": {"span": "96 ppm", "span_gas": "100 ppm"},
            },
            plume(10 * (1 - 0.04 * MINUTES / 210)),
        ),
    ],
    ids=["recalibration", "cross", "temperature", "lag", "bump", "drift"],
)
def test_sensor_corrections_recover_the_true_so2(tmp_path, sensor, reading):
    assert values(reduced(tmp_path, {"sensors.so2": sensor}, {"so2 [ppm]": reading}))["so2.excess"] == close(10)


def test_absorption_is_compensated_for_its_loaded_spot(tmp_path):
    result = reduced(tmp_path, {"sensors.absorption.loading": 0.01}, {"attenuation [1]": 50})
    assert values(result)["absorption"] == close(15_000)


def test_logged_flows_replace_hand_measured_ones(tmp_path):
    log = {f"{name}_flow [sccm]": ccm for name, ccm in FLOWS.items()} | {"gravimetric_flow [sccm]": 500 * IN_TEST}
    got = values(reduced(tmp_path, {"pre": None, "post": None}, log))
    assert (got["pm25.concentration"], got["dilution_ratio"]) == close((0.005, 1400 / 350))


@pytest.mark.parametrize(
    ("logged", "changes", "concentration"),
    [
        (275, {}, 0.01),
        (275 * IN_TEST, {}, 0.01),
        (275, {"pre.sensor_flows.gravimetric": "550 sccm", "post.flows": None}, 0.02),
    ],
    ids=["in the backgrounds", "at the ends of the test", "as noted"],
)
def test_hand_measured_flows_calibrate_a_flow_sensor(tmp_path, logged, changes, concentration):
    got = values(reduced(tmp_path, changes, {"gravimetric_flow [sccm]": logged}))
    assert got["pm25.concentration"] == close(concentration)


def test_the_gas_flow_is_compared_in_the_test_since_a_kit_raises_it_in_the_backgrounds(tmp_path):
    got = values(reduced(tmp_path, log={"gas_flow [sccm]": 1050 - 500 * IN_TEST}))
    assert got["dilution_ratio"] == close(14)


@pytest.mark.parametrize(
    ("filters", "micrograms"),
    [
        ({"gravimetric.final": ["100.449 mg", "100.490 mg", "100.450 mg", "100.451 mg"]}, 450),
        ({"field_blank": {"initial": "99 mg", "final": "99.018 mg"}}, 432),
        ({"field_blank": {"initial": "99 mg", "final": "99.018 mg"}, "subtract_blanks": False}, 450),
        ({"gravimetric": [{"initial": "99 mg", "final": "99.2 mg"}, {"initial": "98 mg", "final": "98.3 mg"}]}, 500),
        ({"gravimetric.period": [at(15), at(105)]}, 900),
    ],
    ids=["best three", "blank", "blank kept", "filter change", "half the test"],
)
def test_weighings(tmp_path, filters, micrograms):
    got = values(reduced(tmp_path, {f"filters.{key}": value for key, value in filters.items()}))
    assert got["pm25.concentration"] == close(micrograms / 45_000)


def test_a_quartz_blank_is_subtracted(tmp_path):
    got = values(reduced(tmp_path, {"filters.backup": None, "filters.quartz_blank": {"oc": "0.55 ug/cm2"}}))
    assert got["oc.concentration"] == close(94.5 / 45_000)


def test_a_catch_below_detection_is_marked(tmp_path):
    result = reduced(tmp_path, {"filters.gravimetric.final": "100.008 mg", "filters.quartz.ec": "0.1 ug/cm2"})
    assert [result.results[f"{name}.ef_fuel"].below_detection for name in ("pm25", "ec", "oc")] == [True, True, False]


@pytest.mark.parametrize(
    ("fuel", "carbon", "lhv", "rate"),
    [
        ({"moisture": "25 %", "moisture_basis": "dry"}, 0.6, 25, 400 / 3),
        ({"lhv": None, "hhv": "26 MJ/kg", "hydrogen": "4 %"}, 0.6, 26 - 0.873, 150),
        ({"basis": "as fired", "carbon": "54 %", "lhv": "22.256 MJ/kg"}, 0.6, 25, 150),
        ({"ash": "20 %", "ash_carbon": "10 %"}, 0.58, 25, 150),
        ({"mass": None, "per_brick": "100 g"}, 0.6, 25, 90),
        ({"per_brick": "100 g"}, 0.6, 25, 240),
    ],
)
def test_fuel_bases(tmp_path, fuel, carbon, lhv, rate):
    got = values(reduced(tmp_path, {"fuels": [coal(**fuel)]}))
    factor = CO / CARBON * carbon * 1000
    assert (got["co.ef_fuel"], got["co.ef_energy"], got["fuel_rate"]) == close((factor, factor / lhv, rate))


def test_the_feeding_log_gives_each_fuels_mass_within_the_test(tmp_path):
    fuels = [coal(mass=None), coal(name="Husk", mass=None, carbon="40 %")]
    fed = [(5, "coal", 999), (20, "coal", 100), (60, "Coal ", 200), (61, "husk", 100)]
    feedings = [{"time": at(minute), "fuel": fuel, "mass": f"{mass} kg"} for minute, fuel, mass in fed]
    got = values(reduced(tmp_path, {"fuels": fuels, "feedings": feedings}))
    assert (got["fuel_rate"], got["co.ef_fuel"]) == close((120, CO / CARBON * 550))


def test_extra_gases_and_their_carbon(tmp_path):
    log = {"ch4 [ppm]": plume(100), "hc [ppm]": plume(100), "nox [ppm]": plume(10), "Ethene [ppm]": plume(50)}
    changes = {
        "gases.ethene": {"molar_mass": "28.05 g/mol", "carbon_atoms": 2},
        "log.channels.ethene": {"column": "Ethene", "unit": "ppm"},
    }
    got = values(reduced(tmp_path, changes, log))
    carbon = GAS_CARBON * (4100 + 100 + 300 + 100) / 4100 + 0.005
    assert got["carbon.concentration"] == close(carbon)
    assert got["nox.cer"] == close(10 * 46.01 / LITRES_PER_MOLE / 1000 / carbon)
    assert got["ethene.excess"] == close(50)


def test_stack_concentrations_and_closure(tmp_path):
    stack = {
        "width": "1 m",
        "depth": "0.8 m",
        "moisture": "5 %",
        "o2": "14.9 %",
        "reference_o2": "17.9 %",
        "reference_co2": "4 %",
    }
    got = values(reduced(tmp_path, {"stack": stack | {"centre_to_mean": 0.9}}))
    wet_flow = VELOCITY * 0.9 * 0.8 * 3600 * 293.15 / 353.15
    assert got["pm25.stack_concentration"] == close(0.15 / 0.95)
    assert got["pm25.at_reference_o2"] == close(0.15 / 0.95 / 2)
    assert got["pm25.at_reference_co2"] == close(0.15 * 4 / 6.04)
    assert got["stack_flow"] == close(wet_flow * 0.95)
    assert got["pm25.rate_by_flow"] == close(0.15 * wet_flow)
    assert got["carbon_closure"] == close(100 * CARBON * 15 * wet_flow / 90_000)


def test_dilution_ratio_by_co2_is_preferred_when_better_known(tmp_path):
    got = values(reduced(tmp_path, log={"co2_stack [ppm]": 48_400}))
    assert (got["dilution_ratio"], got["dilution_ratio_co2"], got["pm25.stack_concentration"]) == close((14, 11, 0.12))


def test_more_dilution_air_than_cyclone_flow_gives_no_ratio(tmp_path):
    result = reduced(tmp_path, {"pre.flows.dilution": "1600 ccm", "post.flows.dilution": "1600 ccm"})
    assert result.missing["pm25.stack_concentration"] == ("a dilution flow below the cyclone flow",)
    assert "pm25.ef_fuel" in result.results
