"""Long runs to time, made by repeating the test phase of a short one."""

import json
import re
import zlib
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from kilnkit.virtual.field_day import FieldDay

EXAMPLE = Path(__file__).parent.parent / "tests" / "data" / "examples" / "kiln-stack"
_EVENT = "# event: "
_SETTLING_ROWS = 30


@dataclass(frozen=True)
class LongRun:
    sheet: Path
    log: Path
    heading_lines: int
    numeric_columns: range


def plain_run(folder: Path, hours: int) -> LongRun:
    """The kiln-stack example: a plain CSV of nine signals, here at 1 Hz."""
    heading, *lines = (EXAMPLE / "log.csv").read_text().splitlines()
    cells = [line.partition(",")[2] for line in lines for _ in range(2)]
    first, last = 13 * 60, 193 * 60
    seconds = hours * 3600 - (len(cells) - (last - first))
    test = (cells[first:last] * (seconds // (last - first) + 1))[:seconds]
    start = datetime.fromisoformat(lines[0].partition(",")[0])
    rows = [f"{start + timedelta(seconds=n)},{row}" for n, row in enumerate(cells[:first] + test + cells[last:])]

    def later(stamp: re.Match[str]) -> str:
        return (datetime.fromisoformat(stamp[0]) + timedelta(seconds=seconds - (last - first))).isoformat()

    sheet = re.sub(r"2026-02-10T11:\d\d:\d\d", later, (EXAMPLE / "run.toml").read_text())
    return _saved(folder, sheet.replace("defaults = false", ""), [heading], rows, range(1, heading.count(",") + 1))


def kit_run(folder: Path, hours: int, day: FieldDay) -> LongRun:
    """The full kit's own log: 36 signals, with events and checksums."""
    lines = day.log.decode().splitlines()
    body = next(n for n, line in enumerate(lines) if line.startswith("time,")) + 1
    test = [n for n, line in enumerate(lines) if ",test," in line[:40]]
    first, last = test[_SETTLING_ROWS], test[-_SETTLING_ROWS]
    span = len(test) - 2 * _SETTLING_ROWS
    repeats = round((hours * 3600 - sum(line[0] != "#" for line in lines)) / span)
    rows = lines[body:first]
    for repeat in range(repeats + 1):
        rows += [_moved(line, repeat * span) for line in lines[first:last]]
    rows += [_moved(line, repeats * span) for line in lines[last:]]
    return _saved(folder, day.sheet, lines[:body], rows, range(3, lines[body - 1].count(",") - 1))


def _moved(line: str, seconds: int) -> str:
    def later(stamp: str) -> str:
        return (datetime.fromisoformat(stamp) + timedelta(seconds=seconds)).strftime("%Y-%m-%dT%H:%M:%SZ")

    text = line.rpartition(",")[0]
    if text.startswith(_EVENT):
        event = json.loads(text.removeprefix(_EVENT))
        text = _EVENT + json.dumps(event | {"time": later(event["time"])})
    else:
        stamp, number, rest = text.split(",", 2)
        text = f"{later(stamp)},{int(number) + seconds},{rest}"
    return f"{text},{zlib.crc32(text.encode()):08x}"


def _saved(folder: Path, sheet: str, heading: list[str], rows: list[str], numeric: range) -> LongRun:
    folder.mkdir(parents=True)
    (folder / "run.toml").write_text(sheet, encoding="utf-8")
    (folder / "log.csv").write_bytes("\n".join([*heading, *rows, ""]).encode())
    return LongRun(folder / "run.toml", folder / "log.csv", len(heading), numeric)
