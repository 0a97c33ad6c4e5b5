"""The worked cases, typed into run sheets. Those of planning and calibration are in tests/planning."""

import re
from statistics import fmean

import pytest

from tests.epa.sheets import CASES, bare, check, column, many, value
from tests.support import DATA, ROOT, assert_matches_expected

FOOT = 0.3048
TESTED = {}


class Case:
    def __init__(self, name):
        self._case = CASES[name]
        self.numbers = {key: entry["value"] for key, entry in self._case["inputs"].items()}

    def __call__(self, key, unit=None):
        """An input as a sheet takes it."""
        entry = self._case["inputs"][key]
        unit = unit or re.sub(r"^wt| dry$| \(.*", "", entry["unit"])
        return many(entry["value"], unit) if isinstance(entry["value"], list) else f"{entry['value']} {unit}"

    def unit(self, output):
        return self._case["recomputed"][output]["unit"]

    def assert_gives(self, found, elsewhere):
        tolerance, expected = self._case["tolerance"], self._case["published"] or self._case["recomputed"]
        assert found.keys() == expected.keys() - set(elsewhere)
        for key, ours in found.items():
            theirs = expected[key]["value"]
            if isinstance(theirs, bool):
                assert ours is theirs, key
            elif "abs_by_output" in tolerance:
                assert ours == pytest.approx(theirs, abs=tolerance["abs_by_output"][key]), key
            else:
                assert ours == pytest.approx(theirs, rel=tolerance["rel"], abs=tolerance.get("abs", 0)), key


def works(*names, elsewhere=()):
    def register(function):
        TESTED.update(dict.fromkeys(names, (function, elsewhere)))
        return function

    return register


def passed(result, check_id):
    return check(result, check_id).status == "pass"


@works("m5-vmstd-tunnel-train-a")
def standard_volume(case):
    meter = {"volume": case("Vm"), "calibration_factor": case.numbers["Y"], "temperature": case("tm")}
    result = bare("epa5g", {"ambient_pressure": case("Pbar"), "meter": meter, "traverse.orifice": case("dH")})
    return {"Vm_std": value(result, "sample_volume", "dscf")}


@works("m4-moisture-ms-rate")
def moisture_and_rate(case):
    water = [f"{case.numbers[key] / 0.04716} g" for key in ("Vwc_std", "Vwsg_std")]
    result = bare(
        "epa_general",
        {
            "meter.standard_volume": case("Vm_std"),
            "catch.water": water,
            "stack.dry_molar_mass": case("Md"),
            "traverse.pitot": "1 inH2O",
        },
    )
    rate = bare("epa19", {"stack.dry_standard_flow": case("Qsd"), "analytes.pm": case("cs")})
    return {"Bws": value(result, "moisture"), "Ms": value(result, "molar_mass"), "E": value(rate, "pm.rate", "lb/h")}


def fuel(case):
    elements = {"carbon": "C", "hydrogen": "H", "sulfur": "S", "nitrogen": "N", "oxygen": "O", "hhv": "GCV"}
    return {name: case(symbol) for name, symbol in elements.items()}


@works("m19-oil-fd-nox")
def oil_burner(case):
    stack = {"o2": case("O2"), "reference_o2": case("O2_ref"), "dry_standard_flow": case("Qsd")}
    result = bare("epa19", {"fuels": fuel(case), "stack": stack, "analytes.nox": case("NOx")})
    return {
        "Fd": value(result, "fd", "dscf/MMBtu"),
        "NOx_at_ref": value(result, "nox.fraction_at_reference_o2"),
        "NOx_rate": value(result, "nox.rate", "lb/h"),
        "NOx_E": value(result, "nox.per_heat_by_o2", "lb/MMBtu"),
    }


@works("m19-metric-a")
def coal(case):
    stack = {"o2": case("O2"), "co2": case("CO2"), "reference_o2": "7 %", "reference_co2": "12 %"}
    result = bare("epa19", {"fuels": fuel(case), "stack": stack, "analytes.pm": case("Cd")})
    expected_range = re.search(r"give (\S+) to (\S+)\.", check(result, "fuel_factor").message).groups()
    return {
        "Fd": value(result, "fd", "m3/J"),
        "Fc": value(result, "fc", "m3/J"),
        "Fo": fmean(map(float, expected_range)),
        "E_O2": value(result, "pm.per_heat_by_o2"),
        "E_CO2": value(result, "pm.per_heat_by_co2"),
        "C_at_7pct_O2": value(result, "pm.at_reference_o2", "mg/m3"),
        "C_at_12pct_CO2": value(result, "pm.at_reference_co2", "mg/m3"),
    }


@works("m7e-drift-correction")
def drift_correction(case):
    ends = {when: [case(f"zero_{when}"), case(f"upscale_{when}")] for when in ("pre", "post")}
    analyzer = {"mean": case("C_avg"), "gases": ["0 ppm", "900 ppm", case("C_MA")], "upscale": "high", **ends}
    return {"C_gas": value(bare("epa7e", {"analyzers.nox": analyzer}), "nox.fraction")}


@works("m7e-run-a")
def analyzer_run(case):
    analyzer = {
        "mean": case("C_avg"),
        "gases": case("certified"),
        **{key: case(key) for key in ("direct", "pre", "post")},
    }
    result = bare("epa7e", {"analyzers.nox": analyzer})
    columns = {"SB_pre": "bias before", "SB_post": "bias after", "drift": "drift"}
    return {
        "ACE": column(result, "nox.calibration", "calibration error"),
        **{key: column(result, "nox.calibration", name)[:2] for key, name in columns.items()},
        "run_valid": not result.failed and passed(result, "nox.bias"),
        "drift_ok": passed(result, "nox.drift"),
        "C_gas": value(result, "nox.fraction"),
    }


@works("m1-flow-angles-a")
def flow_angles(case):
    stack = {"diameter": "2 m", "upstream_distance": "1.5 diameters", "downstream_distance": "2 m"}
    result = bare("epa1", {"stack": stack, "traverse": {"yaw": case("yaw"), "pitch": case("pitch")}})
    return {
        "mean_abs_yaw": value(result, "mean_yaw"),
        "R_avg": value(result, "mean_flow_angle"),
        "Sd": value(result, "flow_angle_deviation"),
        "site_ok": passed(result, "alternative_site") and passed(result, "site"),
    }


@works("m2-pitot-and-gauge-a", elsewhere=("Cp_A", "Cp_B", "sigma_A", "sigma_B", "pitot_ok"))
def gauge(case):
    result = bare("epa2", {"traverse.pitot": case("dp_traverse")})
    return {"T": value(result, "gauge_factor"), "gauge_ok": passed(result, "pitot_gauge")}


@works("m2g-2f-velocity-a")
def directional_probes(case):
    sheet = {
        "ambient_pressure": case("Ps"),
        "stack": {"dry_molar_mass": case("Ms"), "moisture": "0 %"},
        "probe.pitot_coefficient": case.numbers["coef"],
        "traverse": {"pitot": case("dp"), "stack_temperature": case("ts"), "yaw": case("yaw"), "pitch": case("pitch")},
    }
    return {f"va_{name}": value(bare(f"epa{name}", sheet), "stack_velocity", "ft/s") for name in ("2G", "2F")}


@works("m2h-wall-effects-four-equal-ports-a")
def wall_effects(case):
    stack = {"diameter": f"{2 * case.numbers['r']} in", "dry_molar_mass": "29 g/mol", "moisture": "0 %"}
    sheet = {"ambient_pressure": "1 atm", "stack": stack, "traverse.stack_temperature": "20 degC"}
    at_one_pascal = value(bare("epa2", sheet | {"traverse.pitot": "1 Pa"}), "stack_velocity", "ft/s")
    velocities = [case.numbers["v_exterior"], *[case.numbers["v_interior_mean"]] * 3] * 4
    sheet["traverse.pitot"] = many([(velocity / at_one_pascal) ** 2 for velocity in velocities], "Pa")
    sheet["wall.ports"] = [
        {"point": n, "near_wall": case("v_inch"), "remainder": case("v_drem")} for n in (1, 5, 9, 13)
    ]
    result = bare("epa2h", sheet)
    assert "partial" in check(result, "wall_effects").message
    return {
        "d_rem": column(result, "wall", "remainder at")[0] / 2.54,
        "d_b": column(result, "wall", "sector's depth")[0] / 2.54,
        "ve_replacement": column(result, "wall", "replacement velocity")[0] / FOOT,
        "WAF_raw": value(result, "measured_wall_factor"),
        "WAF": value(result, "wall_factor"),
    }


@works("m3b-gas-a")
def gas(case):
    result = bare("epa3b", {"stack": {"co2": case("CO2"), "o2": case("O2"), "co": case("CO")}})
    return {
        "Md": value(result, "dry_molar_mass"),
        "EA": value(result, "excess_air"),
        "Fo": value(result, "fuel_factor"),
    }


@works("m5-run-english-leak-blank-cap-a", "m5-run-metric-saturated-a", elsewhere=("K_factor",))
def method_5(case):
    meter = {"volume": case("Vm"), "temperature": case("tm"), "calibration_factor": case.numbers["Y"]}
    result = bare(
        "epa5",
        {
            "duration": case("theta"),
            "ambient_pressure": case("Pbar"),
            "stack": {"diameter": case("D"), "static_pressure": case("Pg"), "co2": case("CO2"), "o2": case("O2")},
            "probe": {"nozzle_diameter": case("Dn"), "pitot_coefficient": case.numbers["Cp"]},
            "meter": meter | {"orifice_coefficient": case("dH_at"), "post_leak": case("Lp")},
            "traverse": {"pitot": case("dp"), "stack_temperature": case("ts"), "orifice": case("dH")},
            "catch": {"water": case("water"), "filter": case("m_filter"), "rinse": case("m_rinse")},
            "catch.rinse_volume": case("V_wash"),
            "blank": {"residue": case("m_blank"), "volume": case("V_blank"), "density": case("rho_acetone")},
        },
    )
    keys = {
        "La": "allowed_leak", "Vm_std": "sample_volume", "Bws": "moisture", "Md": "dry_molar_mass", "Ms": "molar_mass",
        "vs": "stack_velocity", "Qsd": "stack_flow", "Wa": "pm.blank", "mn": "pm.mass", "cs": "pm.concentration",
        "E": "pm.rate", "I": "isokinetic_rate", "Yqa": "meter_check_factor",
    }  # fmt: skip
    found = {output: value(result, key, case.unit(output)) for output, key in keys.items()}
    terms = {term.name: term.value for term in result.terms}
    found |= {"Bws_measured": terms["measured_moisture"], "Bws_saturated": terms["saturated_moisture"]}
    found["I_ok"] = passed(result, "isokinetic")
    if case.numbers["units"] == "metric":
        return found | {"Vm_leak_corrected": terms.get("leak_corrected_volume", terms["meter.volume"])}
    corrected = value(result, "leak_corrected_volume", "ft3")
    return found | {"Vm_leak_corrected": corrected, "cs_gr": value(result, "pm.concentration", "gr/dscf")}


@works("m5-leak-component-changes-a")
def component_changes(case):
    (first, second, third), leaks = case.numbers["intervals"], [f"{leak} cfm" for leak in case.numbers["leaks"]]
    meter = {"volume": case("Vm"), "change_times": many([first, first + second], "min"), "change_leaks": leaks[:2]}
    result = bare("epa5", {"duration": f"{first + second + third} min", "meter": meter | {"post_leak": leaks[2]}})
    return {
        "La": value(result, "allowed_leak", "cfm"),
        "Vm_leak_corrected": value(result, "leak_corrected_volume", "ft3"),
    }


@works("m5g-proportional-rate-a")
def tunnel(case):
    pressures = [velocity**2 / t * 200 for velocity, t in zip(case.numbers["vsi"], case.numbers["Tsi"], strict=True)]
    traverse = {"pitot": many(pressures, "Pa"), "stack_temperature": case("Tsi"), "time": case("interval")}
    meter = {"volume": case("Vmi"), "temperature": case("Tmi")}
    rates = bare(
        "epa5g", {"ambient_pressure": "1 atm", "probe.pitot_coefficient": 0.99, "traverse": traverse, "meter": meter}
    )
    result = bare(
        "epa5g",
        {
            "wood_heater": True,
            "meter.standard_volume": case("Vm_std"),
            "stack.dry_standard_flow": case("Qsd"),
            "catch": {"filter": case("mn"), "rinse": "0 mg"},
        },
    )
    return {
        "PR": column(rates, "intervals", "proportional rate"),
        "PR_ok": passed(rates, "proportional_rate"),
        "E": value(result, "pm.rate"),
        "E_adj": value(result, "pm.adjusted_rate"),
    }


@works("m5i-paired-a")
def paired_trains(case):
    def train(key):
        return {"meter": {"standard_volume": "1 dscm"}, "catch": {"filter": case(key, "mg"), "rinse": "0 mg"}}

    result = bare("epa5i", train("Ca") | {"train_b": train("Cb")})
    limit = re.search(r"under (\S+) %", check(result, "paired_trains").message)[1]
    return {"RSD": value(result, "paired_deviation"), "limit": float(limit), "ok": passed(result, "paired_trains")}


@works("m6-so2-a", "m8-acid-mist-a")
def titration(case):
    method, species = ("epa6", "so2") if case.numbers["K"] == 32.03 else ("epa8", "h2so4")
    sample = {"titres": case("Vt"), "blank": case("Vtb"), "solution": case("Vsoln"), "aliquot": case("Va")}
    result = bare(
        method, {"meter.standard_volume": case("Vm_std"), "titration": {"normality": case("N"), species: sample}}
    )
    return {"C": value(result, f"{species}.concentration", "mg/m3")}


@works("m9-opacity-a")
def opacity(case):
    result = bare("epa9", {"readings": case("readings")})
    return {"block_means": column(result, "sets", "opacity"), "highest_24_consecutive": value(result, "opacity")}


@works("m25a-carbon-a")
def organics(case):
    sheet = {"organics": {"mean": case("C_wet"), "calibration_gas": "propane"}, "stack.moisture": case.numbers["Bws"]}
    result = bare("epa25a", sheet)
    return {
        "Cc_wet": value(result, "thc.wet_fraction"),
        "Cc_dry": value(result, "thc.fraction"),
        "carbon": value(result, "thc.concentration", "mg/m3"),
    }


@works("m26a-hcl-a")
def halides(case):
    hcl = {"concentration": case("S"), "blank": case("B"), "volume": case("Vs")}
    result = bare("epa26a", {"meter.standard_volume": case("Vm_std"), "halides.hcl": hcl})
    return {"m": value(result, "hcl.mass", "ug"), "C": value(result, "hcl.concentration", "mg/m3")}


@works("m29-metal-a")
def metals(case):
    lead = {"front": case("Mfh"), "back": case("Mbh"), "front_blank": case("Mfhb"), "back_blank": case("Mbhb")}
    diameter = f"{(case.numbers['filter_area'] / 0.785398) ** 0.5} in"
    result = bare("epa29", {"filter_diameter": diameter, "meter.standard_volume": case("Vm_std"), "metals.Pb": lead})
    terms = {term.name: term.value * 1e9 for term in result.terms}
    return {
        **{f"{half}_blank_used": terms[f"lead {half} blank counted"] for half in ("front", "back")},
        "Mt": value(result, "lead.mass", "ug"),
        "C": value(result, "lead.concentration", "mg/m3"),
    }


@works("m201a-run-low-re-a", "m201a-run-high-re-a")
def cyclones(case):
    numbers = case.numbers
    static = f"{numbers['Ps'] - numbers['Pbar']:.2f} inHg"
    masses = {"filter": "M1", "above_pm10": "M2", "pm25_to_pm10": "M3", "pm25_rinse": "M4", "water": "water"}
    result = bare(
        "epa201a",
        {
            "duration": case("theta"),
            "ambient_pressure": case("Pbar"),
            "stack": {"static_pressure": static, "co2": case("CO2"), "o2": case("O2")},
            "probe": {"nozzle_diameter": case("Dn"), "pitot_coefficient": numbers["Cp"]},
            "meter": {"volume": case("Vm"), "temperature": case("tm"), "calibration_factor": numbers["Y"]},
            "traverse": {"pitot": f"{numbers['sqrt_dp_avg'] ** 2} inH2O", "stack_temperature": case("ts")},
            "traverse.orifice": case("dH"),
            "catch": {name: case(symbol) for name, symbol in masses.items()},
        },
    )
    keys = {
        "Vms": "sample_volume", "Bws": "moisture", "mu": "viscosity", "Qs": "cyclone_flow", "Nre": "reynolds_number",
        "D50_I": "pm10.cut", "D50_IV": "pm25.cut", "I": "isokinetic_rate", "C_total": "pm.concentration",
        "C_PM10": "pm10.concentration", "C_PM25": "pm25.concentration",
    }  # fmt: skip
    found = {output: value(result, key, case.unit(output)) for output, key in keys.items()}
    return found | {"cuts_ok": passed(result, "cut_sizes")}


@works("m202-cpm-a")
def condensable(case):
    names = {"inorganic": "m_r", "organic": "m_o", "titrant_volume": "Vt", "titrant_normality": "N"}
    names |= {"inorganic_blank": "m_ib", "organic_blank": "m_ob"}
    sheet = {"meter.standard_volume": case("Vm_std"), "condensable": {name: case(key) for name, key in names.items()}}
    result = bare("epa202", sheet)
    return {
        "m_c": value(result, "cpm.ammonia"),
        "m_i": value(result, "cpm.mass") + value(result, "cpm.blank") - case.numbers["m_o"],
        "m_fb": value(result, "cpm.blank"),
        "m_cpm": value(result, "cpm.mass"),
        "C_cpm": value(result, "cpm.concentration", "mg/dscf"),
    }


@pytest.mark.parametrize("name", TESTED)
def test_case(name):
    (function, elsewhere), case = TESTED[name], Case(name)
    case.assert_gives(function(case), elsewhere)


def test_the_other_cases_are_those_of_planning():
    planning = "".join(path.read_text("utf-8") for path in (ROOT / "tests" / "planning").glob("*.py"))
    assert [name for name in CASES if name not in TESTED and name not in planning] == []


@pytest.mark.parametrize("name", ["epa5", "epa201a"])
def test_example(name):
    assert_matches_expected(DATA / "examples" / name)
