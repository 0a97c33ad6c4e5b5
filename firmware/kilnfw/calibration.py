"""Dated calibration records, kept on the kit and copied into every log.

Only the corrections stay in memory. The file has a record on each line, so that it can be copied a little at a time.
"""

import json
import os

from kilnfw import Refused, store
from shared_formulas.basic import corrected

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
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


def _entries() -> "Iterator[str]":
    """Each record as the text `"name": {...}`."""
    if store.exists(_PATH):
        with open(_PATH) as file:
            for line in file:
                if line[0] == '"':
                    yield line.rstrip(",\r\n")


def _write(kept: "Any", changes: "dict[str, Any]") -> None:
    """The entries `kept`, with `changes` in place of their namesakes."""
    replaced = [json.dumps(name) + ":" for name in changes]
    with open(_PATH + ".new", "w") as file:
        file.write('{"version": 1, "records": {')
        separator = "\n"
        for entry in kept:
            if not any(entry.startswith(name) for name in replaced):
                file.write(separator + entry)
                separator = ",\n"
        for name, record in changes.items():
            if record is not None:
                file.write("%s%s: %s" % (separator, json.dumps(name), json.dumps(record)))
                separator = ",\n"
        file.write("\n}}\n")
    os.rename(_PATH + ".new", _PATH)


class Calibration:
    def __init__(self) -> None:
        self.corrections: "dict[str, Any]" = {}  # a zero's value, or a column's gain and offset
        self.is_read = False

    def read(self) -> None:
        try:
            saved = store.read(_PATH) or {"version": 1, "records": {}}
            if saved["version"] != 1:
                raise ValueError
            for name, record in saved["records"].items():
                _check(name, record)
            self.is_read = True
            if not self._is_in_lines(len(saved["records"])):
                _write((), saved["records"])
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            raise Refused(
                _PATH + " is damaged or from a newer firmware. "
                "Run kilnkit config restore BACKUP, or kilnkit config reset --damaged-calibration."
            )
        for name, record in saved["records"].items():
            self._remember(name, record)

    def _is_in_lines(self, count: int) -> bool:
        """Another program may have laid the file out in its own way."""
        try:
            return [len(json.loads("{%s}" % entry)) for entry in _entries()] == [1] * count
        except ValueError:
            return False

    def _remember(self, name: str, record: "dict[str, Any] | None") -> None:
        self.corrections.pop(name, None)
        if record and name.endswith("_zero"):
            self.corrections[name] = record.get("value", 0.0)
        elif record and ("gain" in record or "offset" in record):
            self.corrections[name] = record.get("gain", 1), record.get("offset", 0)

    def as_json(self) -> "Iterator[str]":
        """Every record, as one line of JSON in pieces."""
        yield "{"
        for number, entry in enumerate(_entries() if self.is_read else ()):
            yield ", " + entry if number else entry
        yield "}"

    @property
    def records(self) -> "dict[str, dict[str, Any]]":
        return json.loads("".join(self.as_json()))

    def save(self, name: str, record: "dict[str, Any] | None") -> None:
        """None removes the record."""
        if record is not None:
            _check(name, record)
        _write(_entries(), {name: record})
        self._remember(name, record)

    def zero(self, sensor: str) -> float:
        return self.corrections.get(sensor + "_zero", 0.0)

    def apply(self, column: str, reading: float) -> float:
        line = self.corrections.get(column)
        return corrected(reading, line[0], line[1]) if line else reading
