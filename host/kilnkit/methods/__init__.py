"""The reduction methods. Each is a module or package that exposes `METHOD`, and has one line in `METHODS`."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kilnkit.calculation.calculation import Calculation
    from kilnkit.sheet.base import Sheet
    from kilnkit.timeseries.recording import Recording

# The sheet's `method` -> its module, or module:NAME. Imported on demand, since building a sheet model takes time.
METHODS = {
    "kiln": "kilnkit.methods.kiln",
    "otm48": "kilnkit.methods.otm48",
    "dilution": "kilnkit.methods.dilution",
}


@dataclass(frozen=True)
class Method:
    title: str
    sheet: "type[Sheet]"
    reduce: "Callable[[Any, Recording, Calculation], None]"


def load_method(name: str) -> Method:
    module, _, attribute = METHODS[name].partition(":")
    return getattr(importlib.import_module(module), attribute or "METHOD")
