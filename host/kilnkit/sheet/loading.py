"""From a sheet's file to its plain tables."""

import tomllib
from pathlib import Path
from typing import Any

from kilnkit.errors import InputError


def read_sheet(path: Path) -> tuple[dict[str, Any], list[Path]]:
    """The sheet as nested tables, not yet validated, and every file that was read for it."""
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig")), [path]
    except FileNotFoundError:
        raise InputError("no such file; `kilnkit new` writes a run sheet to fill in") from None
    except ValueError as error:
        raise InputError(f"not a run sheet in TOML: {error}") from None
