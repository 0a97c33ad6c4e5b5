"""A whole test on a virtual kit, done over its port as a technician would do it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from kilnkit.link import Kit
from kilnkit.link.pull import pull
from kilnkit.virtual.kit import VirtualKit
from kilnkit.virtual.run_sheet import run_sheet

_STRIDE_S = 30
_PULL_SHARE = 0.15  # of the progress bar


@dataclass(frozen=True)
class FieldDay:
    log: bytes
    sheet: str
    truth: dict[str, float]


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
