"""A dilution-tunnel run with round numbers, so that every expected value can be worked by hand.

The dilution is 500 / 25 = 20:1, so F = 21. Each filter samples 20 slpm x 100 min = 2 m3; each deposit is 10 cm2.
The weighed filter gains 1 mg (0.5 mg/m3) and the system blank 20 ug (0.01 mg/m3). The stack gas is 10 % water.
"""

import tomli_w

import kilnkit
from tests.reduction.steady_kiln import changed


def weighed(micrograms, **more):
    return {"flow": "20 slpm", "initial": ["100 mg"] * 3, "final": [f"{100 + micrograms / 1000} mg"] * 3, **more}


def sheet():
    return {
        "method": "dilution",
        "duration": "100 min",
        "tunnel": {
            "sample_flow": "25 slpm",
            "dilution_flow": "500 slpm",
            "residence_volume": "20 L",
            "residence_flow": "100 lpm",
            "rh": ["40 %", "45 %"],
            "leak_rate": "5 lpm",
        },
        "stack": {"moisture": "10 %", "o2": "5 %", "flow": "10000 dscm/h"},
        "fuel": {"type": "oil", "mass_flow": "720 kg/h", "hhv": "43 MJ/kg"},
        "filters": {
            "gravimetric": weighed(1000, id="T-1"),
            "system_blank": weighed(20, id="T-2"),
            "quartz": {"id": "Q-1", "flow": "20 slpm", "oc": "20 ug/cm2", "ec": "30 ug/cm2", "diameter": "35.6825 mm"},
            "backup": {"oc": "4 ug/cm2", "diameter": "35.6825 mm"},
        },
        "rinse": {"mass": "2.65 mg", "blank": "0.4 mg"},
    }


def write_run(path, changes=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(tomli_w.dumps(changed(sheet(), changes or {})), encoding="utf-8")
    return path


def reduced(folder, changes=None, **options):
    return kilnkit.reduce(write_run(folder / "run.toml", changes), **options)
