"""The configuration file. It is copied whole into every log, so a secret belongs in a `store` file of its own."""

from kilnfw import Refused, load, store, unload

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PATH = "config.json"


def release() -> None:
    for module in ("validation", "settings", "boards"):
        unload(module)


def complete(given: "Any") -> "dict[str, Any]":
    """Validate, and fill in the defaults."""
    try:
        return load("validation", "complete")(given)
    finally:
        release()


def read() -> "dict[str, Any]":
    try:
        given = store.read(PATH)
    except (OSError, ValueError):
        raise Refused(PATH + " is not valid JSON. Restore a backup, or replace it.")
    return complete({} if given is None else given)


def inert() -> "dict[str, Any]":
    """Stands in for a configuration that cannot be used. It drives no pin, since the wiring is unknown."""
    default = complete({})
    return complete(
        {"sensors": {}, "pumps": dict.fromkeys(default["pumps"]), "parts": dict.fromkeys(default["parts"], False)}
    )
