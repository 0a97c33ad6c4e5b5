"""A kit's records, for people."""

from datetime import UTC, datetime
from typing import Any

from kilnkit.calibrating.records import Record, parsed
from kilnkit.link import plain_text

HEADINGS = ("Record", "Date (UTC)", "Days", "Result", "Details")


def rows(records: dict[str, Any], now: datetime) -> list[list[str]]:
    return [[plain_text(cell) for cell in _row(name, records[name], now)] for name in sorted(records)]


def _row(name: str, stored: dict[str, Any], now: datetime) -> list[str]:
    try:
        date = datetime.fromisoformat(stored["date"])
        date = date.astimezone(UTC) if date.tzinfo else date.replace(tzinfo=UTC)
        when = [f"{date:%Y-%m-%d %H:%M}", str(max(0, (now - date).days))]
    except (ValueError, OverflowError):
        when = [stored["date"], ""]
    record = parsed(stored)
    details = [f"{key} {stored[key]:.5g}" for key in ("gain", "offset", "value") if key in stored]
    if record is None:
        return [name, *when, "", ", ".join(details)]
    return [name, *when, "pass" if record.passed else "FAIL", ", ".join(details + _details(record))]


def _details(record: Record) -> list[str]:
    figures = (
        ("{}-point", len(record.points) or None),
        ("nonlinearity {} %", record.nonlinearity_percent),
        ("T90 {} s", record.t90_s),
        ("leak {} sccm", record.leak_sccm),
        ("{}", record.reference),
        ("unattended", record.unattended),
    )
    return [text.format(value) for text, value in figures if value is not None]
