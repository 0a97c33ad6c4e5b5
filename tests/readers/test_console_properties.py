"""Seeded properties of the serial protocol: the host's parser against noise, and the firmware's on a virtual kit."""

import json
import random
import zlib
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kilnkit import read_log
from kilnkit.link.client import Kit, LinkLost
from kilnkit.link.port import open_port
from kilnkit.virtual.kit import VirtualKit
from tests.readers.test_properties import edited, edits, seeded


class NoisyLine:
    """A port whose kit answers `read` with `data`. The first replies are spoilt, and all arrive in pieces."""

    port, in_waiting = "noisy", 0

    def __init__(self, data, spoiling, piece):
        self.data, self.spoiling, self.piece, self.pending = data, list(spoiling), piece, b""

    def write(self, request):
        body = b"%s %s" % (request.split()[0], json.dumps({"ok": True, "result": {"length": len(self.data)}}).encode())
        reply = b"\n%s,%08x\n%s%08x\n" % (body, zlib.crc32(body), self.data, zlib.crc32(self.data))
        self.pending += edited(reply, self.spoiling.pop()) if self.spoiling else reply

    def read(self, size):
        size = min(size, self.piece)
        given, self.pending = self.pending[:size], self.pending[size:]
        return given


@seeded
@given(st.binary(max_size=200), st.lists(edits, max_size=5), st.integers(1, 64))
def test_the_host_gets_the_right_bytes_or_none(data, spoiling, piece):
    # On a loaded machine so short a silence may end a try early, which must be just as safe.
    with suppress(LinkLost):
        assert Kit(NoisyLine(data, spoiling, piece), silence_s=0.005).read("log.csv", 0, 200) == data


@seeded
@given(st.binary(max_size=200), st.binary(max_size=200), st.integers(1, 64))
def test_chatter_before_a_reply_is_passed_over(data, chatter, piece):
    line = NoisyLine(data, [], piece)
    line.pending = chatter
    assert Kit(line).read("log.csv", 0, 200) == data


@pytest.fixture
def virtual():
    with VirtualKit() as virtual:
        yield virtual


def test_noise_runs_no_command_and_any_text_reaches_the_log(virtual, tmp_path):
    chance = random.Random(6)
    letters = 'ab ,"\\\n\t#!{}%=<भট্ٹ😀\u2028\x7f'
    notes = ["".join(chance.choices(letters, k=chance.randint(1, 30))) for _ in range(25)]
    stop = b"!x stop {}"
    stop += b",%08x" % zlib.crc32(stop)
    port = open_port(virtual.port)
    with Kit(port, silence_s=30) as kit:
        kit.ask("start", phase="test")
        virtual.advance(2)
        for note in notes:
            spoilt = bytearray(stop)
            spoilt[chance.randrange(1, len(stop))] ^= 1 << chance.randrange(8)
            port.write(bytes(spoilt) + b"\n" + chance.randbytes(chance.randrange(60)))
            kit.ask("note", text=note)
        assert kit.ask("status")["logging"]
        name, content = kit.ask("stop")["file"], b""
        name = name or kit.files()[0]["name"]
        while piece := kit.read(name, len(content), 2048):
            content += piece
    (tmp_path / name).write_bytes(content)
    log = read_log(tmp_path / name)
    assert log.damaged == [] and [event.details["text"] for event in log.events if event.kind == "note"] == notes
