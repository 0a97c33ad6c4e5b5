"""Starts the firmware, and decides what follows when it ends."""

import asyncio
import os
import sys
import time

import machine
from micropython import kbd_intr

from kilnfw import Refused, load, store
from kilnfw.console import Console
from kilnfw.kit import Kit

_SKIP_ONCE = "skip_once"
_CRASHED = "crashed"
_CRASH_REPORT = "crash.txt"

kit: "Kit | None" = None  # for a look from the prompt


def _take_marker(path: str) -> bool:
    found = store.exists(path)
    if found:
        os.remove(path)
    return found


def _leave_marker(path: str) -> None:
    with open(path, "w"):
        pass


def _reset_cause() -> str:
    """An ESP32 reports a brown-out as a power-on, and an RP2 reports a deliberate reset as its watchdog."""
    if _take_marker(_CRASHED):
        return "crash"
    return {machine.PWRON_RESET: "power", machine.WDT_RESET: "watchdog"}.get(machine.reset_cause(), "reset")


async def _run(kit: Kit, cause: str) -> None:
    if kit.run.active and not kit.problem:
        kit.guard()
        kit.run.resume(cause)
        if "traverse" in kit.run.state:
            kit.traverse = load("traverse", "Traverse")(kit)
    elif kit.run.active:
        kit.run.state.update(active=False, phase="standby")  # in memory only: it resumes once the settings are mended
    jobs = [Console(kit).serve(), kit.keep_time()] + [sensor.run() for sensor in kit.sensors]
    if kit.config["parts"]["display"] or kit.config["parts"]["buttons"]:
        jobs += load("panel", "Panel")(kit).jobs()
    if kit.config["web"]["enabled"]:
        kit.web = web = load("web", "Web")(kit)
        jobs.insert(0, web.serve())
    for job in jobs:
        asyncio.create_task(job)
    await kit.sample()


def _report_crash(error: BaseException) -> None:
    sys.print_exception(error)
    try:
        with open(_CRASH_REPORT, "w") as file:
            sys.print_exception(error, file)
        _leave_marker(_CRASHED)
    except OSError:
        pass


def main() -> None:
    global kit
    if _take_marker(_SKIP_ONCE):
        return
    cause = _reset_cause()
    try:
        kit = Kit()
    except Refused as error:
        kit = Kit(str(error))
    except Exception as error:  # such as a pin that this chip cannot use for its job
        kit = Kit("The kit cannot be set up as configured (%r). Check its pins." % error)
    if kit.config["parts"]["buttons"] and load("buttons", "asked_to_skip")(kit.config["pins"]):
        return
    try:
        asyncio.run(_run(kit, cause))
    except KeyboardInterrupt:
        kit.leaving = "exit"
    except Exception as error:
        kit.halt()
        _report_crash(error)
        kit.leaving = "restart"
        time.sleep_ms(2000)  # a fault that comes straight back must not fill the card with parts
    finally:
        kit.halt()  # PWM outlives the program
        kbd_intr(3)
    try:
        kit.log.sync()
        kit.log.close()
        if kit.web:
            kit.web.halt()
        if kit.leaving == "exit" and kit.watchdog:
            _leave_marker(_SKIP_ONCE)  # only a reset stops the watchdog, which would interrupt a copy
    finally:
        if kit.leaving == "restart" or kit.watchdog:
            machine.reset()
