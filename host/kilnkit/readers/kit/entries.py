"""What a kit's log says that a kiln sheet would otherwise have to: tables shaped like the sheet's own."""

from typing import Any

from kilnkit.sheet.tables import put
from kilnkit.timeseries.log import Log

# The kit's setting -> the sheet's key, and the unit that the setting is in.
_SETTINGS = {
    "sampling": ("sampling", None),
    "probe.nozzle_diameter_mm": ("probe.nozzle_diameter", "mm"),
    "probe.pitot_coefficient": ("probe.pitot_coefficient", None),
}


def sheet_entries(log: Log) -> tuple[dict[str, Any], list[str]]:
    """The entries, and notes on any that changed during the test."""
    entries: dict[str, Any] = {}
    notes = []
    for setting, (sheet_key, unit) in _SETTINGS.items():
        value, changed = _during_test(log, setting)
        if value is not None:
            put(entries, sheet_key, f"{value} {unit}" if unit else value)
        if changed:
            notes.append(f"{setting} was changed during the test; {value}, which held longest, stands for all of it")
    if feedings := [_feeding(log, event.time, event.details) for event in log.events if event.kind == "feeding"]:
        entries["feedings"] = feedings
    return entries, notes


def _during_test(log: Log, setting: str) -> tuple[Any, bool]:
    """The value that held longest during the test, and whether there was another."""
    value: Any = log.metadata.get("config")
    for name in setting.split("."):
        value = value.get(name) if isinstance(value, dict) else None
    test = log.phases.get("test") or log.extent
    held, since = [], test.start
    for event in log.events:
        if event.kind == "setting" and event.details.get("key") == setting and event.time < test.end:
            if event.time > since and event.details.get("value") != value:
                held.append((event.time - since, value))
                since = event.time
            value = event.details.get("value")
    held.append((test.end - since, value))
    return max(held, key=lambda pair: pair[0])[1], len(held) > 1


def _feeding(log: Log, time: float, details: dict[str, Any]) -> dict[str, Any]:
    feeding: dict[str, Any] = {"time": log.clock.moment(time)}
    if details.get("fuel"):
        feeding["fuel"] = details["fuel"]
    if details.get("mass_kg") is not None:
        feeding["mass"] = f"{details['mass_kg']} kg"
    return feeding
