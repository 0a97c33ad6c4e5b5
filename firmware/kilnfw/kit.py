"""The whole kit, and what it does each second."""

from asyncio import Event, sleep_ms
from binascii import crc32

import machine
from micropython import const, kbd_intr

from kilnfw import config, live, load
from kilnfw.alarms import Alarms
from kilnfw.calibration import Calibration
from kilnfw.clock import Clock
from kilnfw.control import Control
from kilnfw.hardware import Hardware
from kilnfw.log import Log
from kilnfw.media import Media
from kilnfw.run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from kilnfw.purge import Purge
    from kilnfw.sensors import Row, Sensor
    from kilnfw.traverse import Traverse
    from kilnfw.web import Web
    from kilnfw.zeroing import Zeroing

_WATCHDOG_MS = const(8000)  # the RP2's longest is 8388
_TOO_LATE_MS = const(600)  # into a second, for the sensors to finish in it
_ALWAYS_IN_A_ROW = (
    "ambient_pressure box_temperature sample_temperature sample_rh stack_temperature pitot co co2 so2 co2_stack "
    "scattering absorption attenuation cyclone_flow nozzle_flow co2_excess stack_velocity isokinetic_rate "
    "isokinetic_flow_needed dilution_ratio dilution_ratio_co2 mce ssa"
)


class Kit:
    def __init__(self, problem: "str | None" = None) -> None:
        """With a `problem`, no run may start and no pin is driven, but the console answers."""
        self.name = "kit-%06x" % (crc32(machine.unique_id()) & 0xFFFFFF)
        self.calibration = Calibration()
        self.problem = problem
        self.config = config.inert() if problem else config.read()
        if not problem:
            self.calibration.read()
        parts = self.config["parts"]
        self.control = Control(self)  # first, because it turns the pumps off
        self.purge: "Purge | None" = load("purge", "Purge")(self) if parts["purge_valve"] else None
        self.hardware = Hardware(self.config)
        self.sensors = self._make_sensors()
        self._lay_out_row()
        self.media = Media(self.hardware.card if parts["card"] else None)
        self.run = Run(self)
        self.log = Log(self)
        self.alarms = Alarms(self)
        self.zeroing: "Zeroing | None" = None
        self.traverse: "Traverse | None" = None
        self.web: "Web | None" = None
        self.watchdog: "machine.WDT | None" = None
        self.first_row = Event()
        self.restart_needed = False
        self.leaving: "str | None" = None  # "exit" or "restart", once the reply has gone
        self.row_phase: "str | None" = None  # of the second under way, if it is being logged
        self.clock = Clock(load("drivers.ds3231", "DS3231")(self.hardware.i2c(0x68)) if parts["clock"] else None)

    def _make_sensors(self) -> "list[Sensor]":
        sensors = []
        drivers = load("settings", "drivers")
        kinds = {name: drivers(name)[settings["driver"]][0] for name, settings in self.config["sensors"].items()}
        config.release()
        for name, kind in kinds.items():
            sensors.append(load(*("sensors." + kind).rsplit(".", 1))(self, name, self.config["sensors"][name]))
        return sorted(sensors, key=lambda sensor: (sensor.order, sensor.name))

    def _lay_out_row(self) -> None:
        self.columns = [column for sensor in self.sensors for column in sensor.columns]
        self.measured = [column[0] for column in self.columns]
        self.choose_hand_set()
        self.columns += live.columns(set(self.measured + list(self.hand_set)), self.config["sampling"] == "stack")
        self.logged = [column[0] for column in self.columns]
        self.row: "Row" = dict.fromkeys(_ALWAYS_IN_A_ROW.split() + list(live.FLOWS) + self.measured)
        self.flags: "list[str]" = []
        self.known = {name: self.config["hand_set"][name] for name in ("ambient_pressure", "sample_temperature")}

    def choose_hand_set(self) -> None:
        """A typed value stands in only for a sensor that the kit lacks, never for one that has failed."""
        given = self.config["hand_set"]
        self.hand_set = {name: given[name] for name in given if given[name] is not None and name not in self.measured}

    def last_known(self, name: str) -> float:
        """`ambient_pressure` or `sample_temperature`, for set points and estimates. It is never logged."""
        return self.known[name]

    def calibrate(self, name: str, record: "dict[str, Any] | None") -> None:
        self.calibration.save(name, record)
        self.log.event("calibration", name=name, record=record)

    def set_clock(self, seconds: int) -> bool:
        """A run goes on in a new part, so that time never jumps within a file. True if the DS3231 took it."""
        step = seconds - self.clock.now
        self.log.sync()
        kept = self.clock.set(seconds)
        if self.run.active and step:
            self.log.close()
            self.run.clock_moved(step)
        return kept

    def guard(self) -> None:
        """For a run: ignore Ctrl-C, which any tool may send, and reset if the program hangs."""
        kbd_intr(-1)
        self.watchdog = self.watchdog or machine.WDT(timeout=_WATCHDOG_MS)

    def halt(self) -> None:
        self.control.halt()
        if self.purge:
            self.purge.halt()

    async def keep_time(self) -> None:
        clock = self.clock
        while True:
            await sleep_ms(5500 - clock.elapsed())
            seconds = clock.read_chip() if 300 < clock.elapsed() < 700 else None
            if seconds and not clock.is_set:  # it was unplugged
                self.set_clock(seconds)
            elif seconds:
                clock.steer(seconds)

    async def sample(self) -> None:
        clock = self.clock
        while not self.leaving:
            late = clock.elapsed() > _TOO_LATE_MS
            await sleep_ms(1000 - clock.elapsed())
            if self.watchdog:
                self.watchdog.feed()
            clock.advance()
            self._take_row(late)
            self._act(late)

    def _take_row(self, late: bool) -> None:
        row, flags, purge = self.row, self.flags, self.purge
        for name in row:
            row[name] = None
        row.update(self.hand_set)
        for branch in self.control.branches:
            if branch.column in self.hand_set and not branch.on:
                row[branch.column] = 0.0
        flags.clear()
        for sensor in self.sensors:
            cause = sensor.collect(row)
            if purge and purge.seconds is not None and purge.spoils(sensor.name):
                for column in sensor.columns:
                    row[column[0]] = None
            elif (cause or sensor.warning) and not (late and cause == "no_data"):
                flags.append("%s:%s" % (sensor.name, cause or sensor.warning))
        for name in self.known:
            if row[name] is not None:
                self.known[name] = row[name]
        live.derive(row, self.config, self.run.totals)
        self._flag_conditions(late)
        self.first_row.set()

    def _flag_conditions(self, late: bool) -> None:
        box, humidity = self.row["box_temperature"], self.row["sample_rh"]
        has_cells = "co" in self.measured or "so2" in self.measured
        for flag, holds in (
            ("purge", self.purge and self.purge.seconds is not None),
            ("late", late),
            ("clock", not self.clock.is_set),
            ("box_temperature", box is not None and not 5 <= box <= 50),
            ("cell_humidity", has_cells and humidity is not None and not 15 <= humidity <= 90),
        ):
            if holds:
                self.flags.append(flag)

    def _act(self, late: bool) -> None:
        """Log the second that has ended, and set up the next. Storage comes last, because a card can stall."""
        run = self.run
        if run.active and self.row_phase:
            run.record(self.row_phase)
        if self.purge:
            self.purge.step()
        if not late or self.row_phase != run.phase:
            self.control.step()
        self.row_phase = run.phase if run.active else None
        if self.zeroing and self.zeroing.state == "running" and not late:
            self.zeroing.step()
        if self.traverse:
            self.traverse.step()
        self.alarms.step()
        self.log.sync_if_due()
        self.media.step(self.log.medium if self.log.file else None)
