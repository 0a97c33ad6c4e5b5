"""The link, over a port that loses and spoils bytes."""

import os

import pytest
import serial

from kilnkit.errors import InputError, KitError
from kilnkit.link import Kit, KitRefused, LinkLost
from kilnkit.link.port import close_port, open_port
from kilnkit.link.pull import pull
from tests.firmware.bench import bench, parse


class Unreliable:
    """`spoil` is given each read's bytes, and the count of those before them."""

    def __init__(self, port, spoil):
        self.inner, self.spoil, self.count = port, spoil, 0

    def __getattr__(self, name):
        return getattr(self.inner, name)

    def read(self, size):
        data = self.inner.read(size)
        self.count += len(data)
        return self.spoil(data, self.count - len(data)) if data else data


@pytest.fixture(scope="module")
def logging():
    with bench() as kit:
        kit.begin_test()
        kit.advance(300)
        yield kit


def through(kit, spoil):
    return Kit(Unreliable(kit.link._port, spoil), silence_s=2)


def whole(kit):
    log = kit.link.files()[0]
    return b"".join(kit.link.read(log["name"], at, 65536) for at in range(0, log["size"], 65536))


def test_a_command_whose_reply_is_lost_runs_once(logging):
    link = through(logging, lambda data, before: data.replace(b"true", b"trve") if before < 60 else data)
    link.ask("note", text='ईंट 🧱 =1+1, "x"\n# y')
    assert [event["text"] for event in logging.parts()[0].kinds("note")] == ['ईंट 🧱 =1+1, "x"\n# y']


@pytest.mark.parametrize("replacement", [b"", b"\x00"], ids=["lost", "changed"])
def test_pull_mends_a_damaged_byte(logging, tmp_path, replacement):
    def spoil(data, before):
        at = 40_000 - before
        return data[:at] + replacement + data[at + 1 :] if 0 <= at < len(data) else data

    (pulled,) = pull(through(logging, spoil), tmp_path)
    assert pulled.growing and pulled.size > 70_000 and whole(logging).startswith(pulled.path.read_bytes())


def test_pull_keeps_what_it_has_when_the_cable_drops_and_goes_on_from_there(logging, tmp_path):
    def unplug(data, before):
        if before > 50_000:
            raise serial.SerialException("gone")
        return data

    with pytest.raises(LinkLost, match="Check the cable"):
        pull(through(logging, unplug), tmp_path)
    (pulled,) = pull(logging.link, tmp_path)
    assert pulled.size - pulled.fetched in (32768, 65536) and len(parse("", pulled.path.read_bytes()).rows) > 300


def test_pull_never_overwrites_other_content(logging, tmp_path):
    mine = tmp_path / logging.status()["file"]
    mine.write_bytes(b"my own notes")
    with pytest.raises(InputError, match="differs"):
        pull(logging.link, tmp_path)
    assert mine.read_bytes() == b"my own notes"


@pytest.mark.parametrize(
    ("command", "arguments", "message"),
    [
        ("read", {"name": "../config.json", "offset": 0, "length": 9}, "no log"),
        ("read", {"name": "kit-x.csv", "offset": -1, "length": 9}, "offset must be"),
        ("mark", {"phase": "lunch"}, "phase must be one of"),
        ("mark", {}, "Wrong arguments for mark"),
        ("start", {}, "Stop it first"),
        ("exit", {}, "Stop it first"),
        ("note", {"text": "x" * 501}, "1 to 500 characters"),
        ("set_clock", {"unix_s": 5}, "unix_s must be"),
    ],
)
def test_refusals(logging, command, arguments, message):
    with pytest.raises(KitRefused, match=message):
        logging.ask(command, **arguments)


def test_a_log_is_deleted_only_whole_and_after_its_run():
    with bench() as kit:
        for _ in range(22):  # more than one page
            kit.ask("start")
            kit.ask("stop")
        kit.ask("start")
        *old, growing = kit.link.files()
        with pytest.raises(KitRefused, match="going"):
            kit.ask("delete", name=growing["name"], size=growing["size"])
        with pytest.raises(KitRefused, match="Pull it again"):
            kit.ask("delete", name=old[0]["name"], size=old[0]["size"] - 1)
        kit.ask("delete", name=old[0]["name"], size=old[0]["size"])
        assert len(old) == len(kit.link.files()) == 22


def test_a_person_can_type_commands(logging):
    port = logging.link._port
    port.write(b'\rmark {"phase": "test"}\r')
    reply = b""
    while not reply.strip() or not reply.endswith(b"\n"):
        reply += port.read(1)
    assert reply.strip().startswith(b"!- {") and b'"ok": true' in reply


def test_a_port_that_only_echoes_gets_a_message():
    with Kit("loop://", silence_s=0.05) as link, pytest.raises(LinkLost, match="No answer from loop://"):
        link.ask("status")


def test_ports_that_cannot_be_opened(logging, tmp_path):
    with pytest.raises(KitError, match="Check the cable"):
        open_port(str(tmp_path / "none"))
    if os.name == "posix":
        with pytest.raises(KitError, match="Another program"):
            open_port(logging.virtual.port)


def test_closing_clears_rts_before_dtr():
    class Recorder:
        def __setattr__(self, name, value):
            changes.append((name, value))

        def close(self):
            changes.append("close")

    changes = []
    close_port(Recorder())
    assert changes == [("rts", False), ("dtr", False), "close"]
