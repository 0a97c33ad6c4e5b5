"""Finding and opening ports, and the order of DTR and RTS."""

import errno
import os
import struct
import sys
from types import SimpleNamespace

import pytest
import serial
from serial.tools import list_ports

from kilnkit.errors import KitError
from kilnkit.link import Kit, port
from kilnkit.link.prompt import Prompt
from tests.firmware.bench import bench, unbroken
from tests.support import kilnkit

CP2102 = SimpleNamespace(device="COM3", vid=0x10C4, description="CP2102 USB to UART")
PICO = SimpleNamespace(device="COM7", vid=0x2E8A, description="Board in FS mode")
MODEM = SimpleNamespace(device="COM1", vid=None, description="Communications Port")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")


def plug_in(monkeypatch, *ports):
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    monkeypatch.delenv("KILNKIT_PORT", raising=False)


def resets(states):
    """The usual two transistors hold an ESP32 in reset while RTS is asserted and DTR is not."""
    return [state for state in states if state["rts"] and not state["dtr"]]


@pytest.fixture
def lines(monkeypatch):
    """Each state of the modem lines that real pyserial asks the system for. A pseudo-terminal has none of its own."""
    import fcntl
    import termios

    states, ioctl = [{"dtr": False, "rts": False}], fcntl.ioctl

    def record(descriptor, request, *arguments):
        if request not in (termios.TIOCMBIS, termios.TIOCMBIC):
            return ioctl(descriptor, request, *arguments)
        line = {termios.TIOCM_DTR: "dtr", termios.TIOCM_RTS: "rts"}[struct.unpack("I", arguments[0])[0]]
        states.append(states[-1] | {line: request == termios.TIOCMBIS})
        return arguments[0]

    monkeypatch.setattr(fcntl, "ioctl", record)
    return states


@posix_only
def test_no_command_passes_through_reset_or_disturbs_a_test(lines, tmp_path):
    with bench() as kit:
        kit.link.close()
        for command in (["start"], ["mark", "test"], ["status"], ["config"], ["pull", "--out", tmp_path]):
            assert kilnkit(*command, "--port", kit.virtual.port).exit_code == 0
            kit.advance(2)
        kit.link.reconnect(20)
        assert kit.virtual.boots == 1 and unbroken(kit.rows())
        kit.ask("stop")
        kit.ask("exit")
        kit.advance(5)
        kit.link.close()
        with Prompt(kit.virtual.port, patience_s=60):
            assert lines[-1] == {"dtr": True, "rts": True}
    assert len(lines) > 30 and resets(lines) == [] and lines[-1] == {"dtr": False, "rts": False}


def test_on_windows_a_cp210x_is_opened_one_line_at_a_time(monkeypatch):
    class Driver:
        """As it opens, it asserts RTS before DTR."""

        port, is_open, dtr, rts = "COM3", False, True, True

        def __setattr__(self, name, value):
            vars(self)[name] = value
            if self.is_open and name != "is_open":
                states.append({"dtr": self.dtr, "rts": self.rts})

        def open(self):
            states.append({"dtr": False, "rts": self.rts})
            self.is_open = True

        def close(self):
            states.append({"dtr": False, "rts": self.rts})

    states = []
    plug_in(monkeypatch, CP2102)
    monkeypatch.setattr(serial, "serial_for_url", lambda *arguments, **options: Driver())
    monkeypatch.setattr(port, "sys", SimpleNamespace(platform="win32"))
    with Kit("com3"):
        assert states[-1] == {"dtr": True, "rts": True}
    assert resets(states) == []


def test_one_likely_port_is_chosen_and_several_are_listed(monkeypatch):
    plug_in(monkeypatch, MODEM, PICO)
    assert port.find_port() == "COM7"
    plug_in(monkeypatch, MODEM, PICO, CP2102)
    done = kilnkit("status")
    assert done.exit_code == 1 and "--port" in done.stderr
    assert "COM3  CP2102 USB to UART\n  COM7  Board in FS mode" in done.stderr
    plug_in(monkeypatch, MODEM)
    assert "No kit found" in kilnkit("status").stderr


def test_a_wrong_name_gets_the_right_ones(monkeypatch, tmp_path):
    plug_in(monkeypatch, PICO)
    assert "Plugged in: COM7" in kilnkit("status", "--port", tmp_path / "none").stderr


@posix_only
def test_a_busy_port():
    ends = os.openpty()
    with Kit(os.ttyname(ends[1])) as first, pytest.raises(KitError, match="Another program is using it"):
        Kit(first.port)
    for end in ends:
        os.close(end)


@pytest.mark.parametrize(
    ("platform", "error", "mend"),
    [
        pytest.param(sys.platform, (errno.EACCES, "Permission denied"), "usermod -aG dialout", marks=posix_only),
        ("win32", ("could not open port 'COM3': PermissionError(13, 'Access is denied.', None, 5)",), "Close that"),
    ],
)
def test_access_denied(monkeypatch, platform, error, mend):
    def refuse(*arguments, **options):
        raise serial.SerialException(*error)

    plug_in(monkeypatch)
    monkeypatch.setattr(serial, "serial_for_url", refuse)
    monkeypatch.setattr(port, "sys", SimpleNamespace(platform=platform))
    with pytest.raises(KitError, match=mend):
        Kit("COM3")
