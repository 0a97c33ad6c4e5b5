"""Small JSON files on internal flash, written so that a power cut leaves the old content or the new."""

import json
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


def save(path: str, content: "Any") -> None:
    with open(path + ".new", "w") as file:
        json.dump(content, file)
    os.rename(path + ".new", path)


def read(path: str) -> "Any":
    """None if it was never saved. ValueError if it is not JSON."""
    if not exists(path):
        # On FAT a rename first removes the old file, so a cut can leave only the new one.
        try:
            with open(path + ".new") as file:
                json.load(file)
        except (OSError, ValueError):
            return None
        os.rename(path + ".new", path)
    with open(path) as file:
        return json.load(file)
