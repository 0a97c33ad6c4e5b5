"""The run and its phase. Its state is kept on internal flash, so that it goes on after a reset."""

import os

from micropython import const

from kilnfw import PHASES, load, store, unload
from kilnfw.totals import Totals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from kilnfw.kit import Kit

_PATH = "run.json"
_SAVE_EVERY_S = const(60)
_ABANDONED_AFTER_S = const(21600)  # after so long without power, the filter pumps must not start by themselves


class Run:
    def __init__(self, kit: "Kit") -> None:
        self.kit = kit
        self.state: "dict[str, Any]" = {"version": 1, "counter": 0, "active": False, "phase": "standby", "sums": {}}
        self.state.update(name=None, part=0, rows=0, step=0, started=0, phase_started=0, saved=0, clock_set=False)
        try:
            saved = store.read(_PATH)
            if saved["version"] == 1:
                self.state.update(saved)
        except (OSError, ValueError, TypeError, KeyError):
            pass  # the random tag keeps names apart even if the counter is lost
        self.totals = Totals(self.state["sums"])

    @property
    def active(self) -> bool:
        return self.state["active"]

    @property
    def phase(self) -> str:
        return self.state["phase"]

    @property
    def name(self) -> str:
        return self.state["name"]

    def where(self) -> "dict[str, Any]":
        return {"run": self.name, "phase": self.phase, "rows": self.state["rows"], "file": self.kit.log.name}

    def phase_seconds(self) -> int:
        return self.kit.clock.now - self.state["phase_started"]

    def save(self) -> None:
        self.state.update(saved=self.kit.clock.now, clock_set=self.kit.clock.is_set)
        try:
            store.save(_PATH, self.state)
        except OSError:
            pass  # the log matters more than the means to resume it

    def next_part(self) -> int:
        self.state["part"] += 1
        self.save()
        return self.state["part"]

    def start(self, phase: str) -> None:
        now, counter, tag = self.kit.clock.now, self.state["counter"] + 1, os.urandom(2)
        self.state.update(counter=counter, name="%04d-%02x%02x" % (counter, tag[0], tag[1]), part=0, rows=0)
        self.state.update(active=True, phase=phase, step=PHASES.index(phase), started=now, phase_started=now)
        self.totals.sums.clear()
        self.kit.log.event("start", phase=phase)
        self._log_earlier_entries()

    def _log_earlier_entries(self) -> None:
        if store.exists("/datasheets"):
            try:
                load("journal", "carry_over")(self.kit)
            except OSError:
                pass  # the run matters more
            unload("journal")

    def set_phase(self, phase: str) -> None:
        step = PHASES.index(phase) or self.state["step"]  # how far through the protocol, which standby leaves alone
        self.state.update(phase=phase, step=step, phase_started=self.kit.clock.now)
        self.kit.log.event("phase", phase=phase)
        self.save()

    def stop(self) -> None:
        log = self.kit.log
        log.event("stop")
        log.sync()
        log.close()
        log.waiting.clear()
        log.medium = None
        self.state.update(active=False, phase="standby")
        self.save()

    def resume(self, cause: str) -> None:
        clock, state = self.kit.clock, self.state
        latest = state["saved"] + _SAVE_EVERY_S + 1  # no row of the last part is later
        step = 0
        if not clock.is_set:
            clock.now = latest
        elif not state["clock_set"] or clock.now < state["saved"]:
            step = clock.now - latest
        elif clock.now - state["saved"] > _ABANDONED_AFTER_S:
            state.update(phase="standby", phase_started=clock.now)
        self.kit.log.event("resume", cause=cause, phase=self.phase, clock_set=clock.is_set)
        if step:
            self.clock_moved(step)
        if not state["rows"]:  # the reset may have come just as the run began
            self._log_earlier_entries()
        self.kit.log.sync()

    def clock_moved(self, step: int) -> None:
        self.state["started"] += step
        self.state["phase_started"] += step
        self.kit.log.event("clock_set", step_s=step)

    def record(self, phase: str) -> None:
        """Log the kit's row."""
        kit, state = self.kit, self.state
        self.totals.add(kit, phase)
        kit.log.row(kit.clock.now - state["started"], phase)
        state["rows"] += 1
        if kit.clock.now - state["saved"] >= _SAVE_EVERY_S:
            self.save()
