"""A whole test on a virtual kit, done over its port as a technician would do it."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from kilnkit.link import Kit
from kilnkit.link.pull import pull
from kilnkit.virtual.kit import VirtualKit

_STRIDE_S = 30
_PULL_SHARE = 0.15  # of the progress bar

_SHEET = """\
# A simulated test. The log gives the periods, the flows and the probe.
method = "kiln"
id = {id}

[log]
file = "log.csv"

[filters.gravimetric]
initial = "{initial_mg:.4f} +/- 0.001 mg"
final = "{final_mg:.4f} +/- 0.001 mg"

[filters.quartz]
oc = "{oc_ug_per_cm2:.4f} +/- {oc_u:.4f} ug/cm2"
ec = "{ec_ug_per_cm2:.4f} +/- {ec_u:.4f} ug/cm2"
diameter = "{deposit_cm} cm"

[filters.backup]
oc = "{backup_oc_ug_per_cm2:.4f} +/- {backup_u:.4f} ug/cm2"
ec = "0 ug/cm2"
diameter = "{deposit_cm} cm"

[[fuels]]
name = "coal"
mass = "{fuel_kg:.1f} +/- 2 kg"
moisture = "{moisture_percent:.1f} +/- 1 %"
carbon = "{carbon_percent:.1f} +/- 2 %"
lhv = "{mj_per_kg} +/- 0.8 MJ/kg"

[bricks]
fired_per_hour = "{bricks_per_hour:.0f} +/- 50"
mass = "{brick_kg} +/- 0.03 kg"
"""


@dataclass(frozen=True)
class FieldDay:
    log: bytes
    sheet: str
    truth: dict[str, float]


def run_sheet(run_id: str, datasheet: dict[str, float]) -> str:
    """From what the model's `Train.datasheet` gives."""
    return _SHEET.format(
        id=json.dumps(run_id),
        oc_u=0.05 * datasheet["oc_ug_per_cm2"],
        ec_u=0.05 * datasheet["ec_ug_per_cm2"],
        backup_u=0.05 * datasheet["backup_oc_ug_per_cm2"],
        moisture_percent=100 * datasheet["moisture"],
        carbon_percent=100 * datasheet["carbon"],
        **datasheet,
    )


def conduct_test(
    virtual: VirtualKit,
    run_id: str,
    test_s: int = 3 * 3600,
    show: Callable[[str, float, float], None] = lambda description, done, total: None,
) -> FieldDay:
    phases = [("pre_background", 601), ("test", test_s), ("standby", 180), ("post_background", 601)]
    total = sum(seconds for _, seconds in phases) / (1 - _PULL_SHARE)
    done = feedings = 0
    with Kit(virtual.port) as kit, TemporaryDirectory() as folder:
        _set_up(virtual, kit)
        for phase, seconds in phases:
            kit.ask("mark", phase=phase)
            for begun in range(0, seconds, _STRIDE_S):
                show(f"Phase: {phase}", done + begun, total)
                virtual.advance(min(_STRIDE_S, seconds - begun))
                seen = virtual.look()["feedings"]
                if seen > feedings and phase == "test":
                    kit.ask("feeding", fuel="coal")
                feedings = seen
            done += seconds
        kit.ask("stop")
        pulled = pull(kit, Path(folder), lambda got, size: show("Pulling", done + (total - done) * got / size, total))
        log = pulled[0].path.read_bytes()
    scene = virtual.look()
    return FieldDay(log, run_sheet(run_id, scene["datasheet"]), scene["truth"])


def _set_up(virtual: VirtualKit, kit: Kit) -> None:
    virtual.advance(5)
    kit.ask("start")
    for sensor in ("scattering", "pitot", "absorption"):
        kit.ask("zero", sensor=sensor)
        virtual.advance(14)
