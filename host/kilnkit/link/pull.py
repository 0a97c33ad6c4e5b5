"""Copying logs from a kit."""

import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from kilnkit.atomic import write_atomically
from kilnkit.errors import InputError, KitError
from kilnkit.link.client import Kit

_RANGE = 32768  # under 3 s at 115200 baud, which is what a damaged range costs


@dataclass(frozen=True)
class Pulled:
    path: Path
    size: int
    fetched: int  # the bytes that were not here yet
    growing: bool


def pull(kit: Kit, folder: Path, progress: Callable[[int, int], None] = lambda done, total: None) -> list[Pulled]:
    """Bring every log in `folder` up to date. A file there is only ever extended."""
    logs = kit.files()
    total, done, pulled = sum(log["size"] for log in logs), 0, []
    for log in logs:
        if not re.fullmatch(r"kit-[\w-]+\.csv", log["name"]):
            raise KitError(f"The kit lists {log['name']!r}, which is not the name of a log.")
        path = folder / log["name"]
        content = bytearray(path.read_bytes() if path.exists() else b"")
        had = len(content)
        if not _begins_with(kit, log["name"], content[: log["size"]]):
            raise InputError(
                f"{path} differs from the kit's log of that name. Move it away, or pull to another folder."
            )
        try:
            while len(content) < log["size"]:
                piece = kit.read(log["name"], len(content), min(_RANGE, log["size"] - len(content)))
                if not piece:
                    raise KitError(f"{log['name']} is shorter than the kit said. Check its card, and pull again.")
                content += piece
                progress(done + len(content), total)
        finally:
            if len(content) > had or not path.exists():  # the next pull goes on from here
                write_atomically(path, bytes(content))
        done += log["size"]
        progress(done, total)
        pulled.append(Pulled(path, len(content), len(content) - had, log["growing"]))
    return pulled


def _begins_with(kit: Kit, name: str, content: bytearray) -> bool:
    for at in range(0, len(content), _RANGE):
        piece = content[at : at + _RANGE]
        if kit.ask("checksum", name=name, offset=at, length=len(piece))["crc"] != zlib.crc32(piece):
            return False
    return True
