"""How much of a 115200 baud line `pull` fills with log bytes, and how long `flash` takes: `python benchmarks/pull.py`

The kit is a virtual ESP32 in real time, behind a cable that carries ten bits a byte. Each time is that of the whole
command, from its start to its end.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from kilnkit.link import Kit
from kilnkit.virtual.kit import VirtualKit

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.link.cable import Cable

BAUD = 115200
TARGET = 80  # per cent
MINUTES = 30
LOST_ONE_IN = 50_000


def timed(*arguments: object) -> tuple[dict[str, Any], float]:
    began = time.monotonic()
    command = [sys.executable, "-m", "kilnkit", *map(str, arguments), "--json"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout), time.monotonic() - began


def share(what: str, cable: Cable, out: Path) -> float:
    result, seconds = timed("pull", "--port", cable.port, "--out", out)
    size = sum(log["fetched"] for log in result["files"])
    percent = 100 * size / seconds / (BAUD / 10)
    print(f"{what:44}{size / 1000:5.0f} kB in {seconds:5.1f} s: {percent:.0f} % of the line", flush=True)
    return percent


def main(folder: Path) -> bool:
    os.environ.update(KILNKIT_BACKUPS=str(folder / "backups"), KILNKIT_IMAGE_URL=folder.as_uri())
    with VirtualKit(board="esp32", folder=folder / "kit") as virtual, Kit(virtual.port) as kit:
        kit.ask("start", phase="test")
        virtual.advance(60 * MINUTES)
    with (
        VirtualKit(board="esp32", folder=folder / "kit", speed=1) as virtual,
        Cable(folder / "port", virtual.port, BAUD) as cable,
    ):
        virtual.advance(5)
        during_a_test = share("Pull during a test", cable, folder / "clean")

        chance = random.Random(1)
        cable.to_host = lambda data, before: data[1:] if chance.random() < len(data) / LOST_ONE_IN else data
        share(f"The same, losing one byte in {LOST_ONE_IN:,}", cable, folder / "noisy")
        cable.to_host = lambda data, before: data

        with Kit(cable.port) as kit:
            kit.ask("stop")
            kit.ask("exit")
        virtual.advance(5)
        share("Pull through MicroPython's prompt", cable, folder / "prompt")

        for what in ("Install every file", "Flash again, with nothing changed"):
            print(f"{what:44}{timed('flash', '--port', cable.port)[1]:5.0f} s", flush=True)
    return during_a_test >= TARGET


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
