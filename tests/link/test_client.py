"""The link, over a port that loses and spoils bytes."""

import pytest

from kilnkit.errors import InputError
from kilnkit.link import Kit, KitRefused, LinkLost, port
from kilnkit.virtual.kit import VirtualKit
from tests.firmware.bench import bench
from tests.link.cable import Cable


class Unreliable:
    """`spoil` is given each read's bytes, and the count of those before them."""

    def __init__(self, inner, spoil):
        self.inner, self.spoil, self.count = inner, spoil, 0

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
        yield kit


def through(kit, spoil):
    return Kit(Unreliable(kit.link._port, spoil), silence_s=2)


def test_a_command_whose_reply_is_lost_runs_once(logging):
    link = through(logging, lambda data, before: data.replace(b"true", b"trve") if before < 60 else data)
    link.ask("note", text='ईंट 🧱 =1+1, "x"\n# y')
    assert [event["text"] for event in logging.parts()[0].kinds("note")] == ['ईंट 🧱 =1+1, "x"\n# y']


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
    line = logging.link._port
    line.write(b'\rmark {"phase": "test"}\r')
    reply = b""
    while not reply.strip() or not reply.endswith(b"\n"):
        reply += line.read(1)
    assert reply.strip().startswith(b"!- {") and b'"ok": true' in reply


def test_a_port_that_only_echoes_gets_a_message():
    with Kit("loop://", silence_s=0.05) as link, pytest.raises(LinkLost, match="No answer from loop://"):
        link.ask("status")


def test_a_request_too_long_for_the_kit_is_not_sent(logging):
    with pytest.raises(InputError, match="a kit takes 8192"):
        logging.ask("note", text="x" * 9000)


def test_text_from_a_kit_cannot_drive_the_terminal(logging):
    with pytest.raises(KitRefused) as refusal:
        logging.ask("config_set", key="\x1b[2J\x9b", value=1)
    assert "?[2J? is not a setting" in str(refusal.value)


def test_a_restart_keeps_the_time_on_a_board_that_forgets_it():
    with bench(board="pico2", config={"parts": {"clock": False}}) as kit:
        kit.link.set_clock()
        assert kit.link.restart()["clock_set"] and kit.virtual.boots == 2


def test_it_reconnects_under_a_new_name_but_never_to_another_kit(tmp_path, monkeypatch):
    pytest.importorskip("micropython_unix")
    monkeypatch.setattr(port, "likely_ports", lambda: {str(path): "" for path in tmp_path.iterdir()})
    with VirtualKit(seed=1) as ours, VirtualKit(seed=2) as other:
        with Cable(tmp_path / "ttyACM0", ours.port):
            kit = Kit(silence_s=20)
            name = kit.info()["kit"]
        with pytest.raises(LinkLost, match="Check the cable"):
            kit.ask("status")
        with Cable(tmp_path / "ttyACM0", other.port), pytest.raises(LinkLost, match=f"Plug {name} back in"):
            kit.reconnect(60)
        with Cable(tmp_path / "ttyACM1", ours.port), kit:
            assert kit.reconnect(60)["kit"] == name and kit.port.endswith("ttyACM1")
