"""Finding and opening a kit's port without resetting the board."""

import contextlib
import errno
import os

import serial
from serial.tools import list_ports

from kilnkit.errors import KitError

_SILICON_LABS = 0x10C4
# Espressif, Raspberry Pi, MicroPython, and the makers of the usual USB-to-serial chips.
_VENDORS = (0x303A, 0x2E8A, 0xF055, _SILICON_LABS, 0x1A86, 0x0403)


def find_port() -> str:
    found = sorted(port.device for port in list_ports.comports() if port.vid in _VENDORS)
    if not found:
        raise KitError(
            "No kit found. Plug it in with a data cable, or name its port with --port. "
            "With no kit at hand, `kilnkit simulate` prints the port of a virtual one."
        )
    if len(found) > 1:
        raise KitError(f"Several ports could be the kit: {', '.join(found)}. Choose one with --port.")
    return found[0]


def open_port(name: str) -> serial.Serial:
    """An ESP32 resets while RTS is asserted and DTR is not, so that state is never passed through."""
    try:
        port = serial.serial_for_url(name, 115200, timeout=0.05, write_timeout=5, exclusive=True, do_not_open=True)
        # This chip's Windows driver would assert RTS first.
        one_by_one = os.name == "nt" and any(p.device == name and p.vid == _SILICON_LABS for p in list_ports.comports())
        if one_by_one:
            port.dtr = port.rts = False
        port.open()
        if one_by_one:
            port.dtr = True
            port.rts = True
    except (OSError, ValueError) as error:
        raise KitError(f"Cannot open {name}. {_mend(error)}") from error
    return port


def close_port(port: serial.Serial) -> None:
    with contextlib.suppress(OSError):  # a pseudo-terminal has no such lines, and an unplugged port has nothing
        port.rts = False
        port.dtr = False
    with contextlib.suppress(OSError):
        port.close()


def _mend(error: Exception) -> str:
    number = getattr(error, "errno", None)
    if number in (errno.EBUSY, errno.EAGAIN) or (os.name == "nt" and "PermissionError" in str(error)):
        return "Another program is using it: close that program."
    if number == errno.EACCES:
        return "You lack permission: join the group that owns it (often dialout), then log in again."
    return "Check the cable, and the name after --port."
