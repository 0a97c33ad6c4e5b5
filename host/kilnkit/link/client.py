"""The host's side of the console protocol in docs/console.md."""

import itertools
import json
import secrets
import time
import zlib
from typing import Any, Self

import serial

from kilnkit.errors import InputError, KitError
from kilnkit.link.port import close_port, find_port, open_port

PROTOCOL = 1
_TRIES = 4
_BURST = 200  # bytes; an ESP32's input buffer holds 260
_BURST_PAUSE_S = 0.15


class KitRefused(KitError):
    """The kit understood the command, and gave its reason for not doing it."""


class LinkLost(KitError):
    """The port failed, or the kit did not answer."""


class _Damaged(Exception):
    """A reply was lost or spoilt on the way, so it is worth asking again."""


def _sealed(body: bytes) -> bytes:
    return b"%s,%08x" % (body, zlib.crc32(body))


class Kit:
    """A connection, as a context manager. `port` is a name, an open port, or None for the one kit plugged in."""

    def __init__(self, port: str | serial.Serial | None = None, silence_s: float = 3.0) -> None:
        self._port = open_port(port or find_port()) if port is None or isinstance(port, str) else port
        self._silence_s = silence_s
        self._received = bytearray()
        prefix = secrets.token_hex(3)
        self._tags = (f"{prefix}{number}" for number in itertools.count())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        close_port(self._port)

    def ask(self, command: str, /, **arguments: Any) -> dict[str, Any]:
        """Run a command once, however often it has to be sent."""
        return self._exchange(command, arguments, with_data=False)[0]

    def info(self) -> dict[str, Any]:
        info = self.ask("info")
        if info["protocol"] != PROTOCOL:
            raise KitError(f"The kit's firmware {info['firmware']} does not suit this kilnkit. Update the older one.")
        return info

    def files(self) -> list[dict[str, Any]]:
        """Each log's name, medium and size, and whether it is `growing`."""
        found: list[dict[str, Any]] = []
        while True:
            page = self.ask("files", after=found[-1]["name"] if found else "")
            found += page["files"]
            if not page["more"]:
                return found

    def read(self, name: str, offset: int, length: int) -> bytes:
        """A checked range of a log; shorter at its end."""
        return self._exchange("read", {"name": name, "offset": offset, "length": length}, with_data=True)[1]

    def _exchange(self, command: str, arguments: dict[str, Any], with_data: bool) -> tuple[dict[str, Any], bytes]:
        try:
            # MicroPython cannot join the escaped halves of a character beyond U+FFFF, so text goes as UTF-8.
            text = json.dumps(arguments, ensure_ascii=False, allow_nan=False).encode()
        except ValueError as error:
            raise InputError(f"Cannot send {command}: a number is not finite, or a text is not valid.") from error
        tag = b""
        for _ in range(_TRIES):
            if with_data or not tag:  # the kit knows a repeat by its tag; a range is simply read again
                tag = b"!%s " % next(self._tags).encode()
            try:
                self._send(b"\n%s\n" % _sealed(b"%s%s %s" % (tag, command.encode(), text)))
                result = self._reply(tag)
                return result, self._data(result["length"]) if with_data else b""
            except _Damaged:
                continue
            except OSError as error:
                raise LinkLost(f"Lost {self._port.port}. Check the cable and try again; a test goes on.") from error
        raise LinkLost(
            f"No answer from {self._port.port}. Check that it is the kit's port and that the firmware is installed, "
            "then press the kit's reset button; a test resumes by itself."
        )

    def _send(self, request: bytes) -> None:
        for at in range(0, len(request), _BURST):
            if at:
                time.sleep(_BURST_PAUSE_S)
            self._port.write(request[at : at + _BURST])

    def _receive(self, wanted: int, deadline: float) -> None:
        """Add to what was received, waiting for no more than `wanted` bytes."""
        deadline = min(deadline, time.monotonic() + self._silence_s)
        while not (data := self._port.read(max(wanted, self._port.in_waiting))):
            if time.monotonic() > deadline:
                raise _Damaged
        self._received += data

    def _reply(self, tag: bytes) -> dict[str, Any]:
        deadline = time.monotonic() + 4 * self._silence_s  # another device may chatter for ever
        while time.monotonic() < deadline:
            line, found, rest = self._received.partition(b"\n")
            if not found:
                self._receive(1, deadline)
                continue
            self._received = rest
            body = bytes(line[:-9])
            if body.startswith(tag + b"{"):  # anything else is boot text, an echo or an old reply
                if line != _sealed(body):
                    break
                reply = json.loads(body[len(tag) :].decode(errors="replace"))
                if not reply["ok"]:
                    raise KitRefused(reply["error"])
                return reply["result"]
        raise _Damaged

    def _data(self, length: int) -> bytes:
        while len(self._received) < length + 9:
            self._receive(length + 9 - len(self._received), float("inf"))
        data, checksum = bytes(self._received[:length]), self._received[length : length + 8]
        del self._received[: length + 9]
        if checksum != b"%08x" % zlib.crc32(data):
            raise _Damaged
        return data
