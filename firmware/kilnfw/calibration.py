"""Dated calibration records, kept on the kit and copied into every log."""

from kilnfw import Refused, store
from shared_formulas.basic import corrected

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PATH = "calibration.json"


def _check(name: str, record: "Any") -> None:
    if not isinstance(record, dict) or not isinstance(record.get("date"), str):
        raise Refused("The calibration record %s must be a table with a date." % name)
    for key in ("gain", "offset", "value"):
        number = record.get(key, 1)
        if type(number) not in (int, float) or not -1e9 < number < 1e9:
            raise Refused("%s of the calibration record %s must be a number." % (key, name))
    if record.get("gain", 1) <= 0 or (name == "absorption_zero" and record.get("value", 0) <= 0):
        raise Refused("The calibration record %s needs a positive gain or value." % name)


class Calibration:
    def __init__(self) -> None:
        self.records: "dict[str, dict[str, Any]]" = {}

    def read(self) -> None:
        try:
            saved = store.read(_PATH) or {"version": 1, "records": {}}
            if saved["version"] != 1:
                raise ValueError
            for name, record in saved["records"].items():
                _check(name, record)
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            raise Refused(_PATH + " is damaged or from a newer firmware. Restore a backup, or remove it.")
        self.records = saved["records"]

    def save(self, name: str, record: "dict[str, Any] | None") -> None:
        """None removes the record."""
        records = {key: value for key, value in self.records.items() if key != name}
        if record is not None:
            _check(name, record)
            records[name] = record
        store.save(_PATH, {"version": 1, "records": records})
        self.records = records

    def zero(self, sensor: str) -> float:
        record = self.records.get(sensor + "_zero")
        return record.get("value", 0.0) if record else 0.0

    def apply(self, column: str, reading: float) -> float:
        record = self.records.get(column)
        return corrected(reading, record.get("gain", 1), record.get("offset", 0)) if record else reading
