"""The firmware of the sampling kit."""

import sys

VERSION = "0.1.0"

PHASES = ("standby", "pre_background", "test", "post_background")
FILTER_BRANCHES = ("gravimetric", "quartz")
CYCLONE_BRANCHES = FILTER_BRANCHES + ("scattering", "absorption", "gas")
BRANCHES = CYCLONE_BRANCHES + ("dilution", "isokinetic")


class Refused(Exception):
    """A command or a setting cannot be used. The message says why, and what to do."""


def load(module: str, name: str) -> "Any":
    """Import a name from a module of this package only when it is wanted, to spare the heap."""
    return getattr(__import__("kilnfw." + module, None, None, (name,)), name)


def unload(module: str) -> None:
    """Give back the heap of a module that is seldom needed."""
    if sys.modules.pop("kilnfw." + module, None):
        package, _, name = ("kilnfw." + module).rpartition(".")
        delattr(sys.modules[package], name)


TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any
