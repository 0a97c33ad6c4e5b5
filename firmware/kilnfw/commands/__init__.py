"""The one command layer behind the console, the buttons and any other front end.

A command is a function of the kit and keyword arguments. It returns a dict, or raises `Refused`. To add one, write the
function and name its module here.
"""

from kilnfw import Refused, load, release

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from kilnfw.kit import Kit

_MODULES = {
    "status": "status",
    "run": "start stop mark pump purge zero",
    "datasheet": "note feeding entry withdraw entries",
    "phone": "phone",
    "files": "files read checksum delete",
    "setup": "info set_clock config_get config_set config_check config_replace",
    "calibrating": "calibration_get calibration_set calibration_discard procedure procedure_end",
    "readings": "procedure_rows",
    "health": "self_test",
    "traverse": "traverse_start traverse_measure traverse_back traverse_get traverse_end",
    "leave": "exit restart",
}
_RESIDENT = ("status", "files")  # asked for over and over; the others give their heap back


def execute(kit: "Kit", name: str, arguments: "dict[str, Any]") -> "dict[str, Any]":
    """Whatever the command logged is on the medium by the time that this returns."""
    for module, names in _MODULES.items():
        if name in names.split():
            try:
                return load("commands." + module, name)(kit, **arguments)
            except TypeError as error:
                raise Refused("Wrong arguments for %s: %s." % (name, error))
            except OSError as error:
                raise Refused("%s failed with error %s. Check the card and the free space." % (name, error))
            finally:
                if kit.log.urgent:
                    kit.log.sync()
                if module not in _RESIDENT:
                    release("commands." + module)
    raise Refused("Unknown command. Use one of: %s." % ", ".join(sorted(" ".join(_MODULES.values()).split())))
