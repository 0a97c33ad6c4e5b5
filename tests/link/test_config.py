"""`kilnkit config`, on a virtual kit."""

import json
from pathlib import Path

import click
import pytest

from kilnkit.link import Kit, client, port
from kilnkit.virtual.kit import VirtualKit
from tests.support import kilnkit

OLD = {"date": "2026-01-01T00:00:00Z", "gain": 1.05}
NEW = {"date": "2026-06-01T00:00:00Z", "gain": 1.1}


@pytest.fixture(autouse=True)
def surroundings(monkeypatch, tmp_path):
    monkeypatch.setenv("KILNKIT_BACKUPS", str(tmp_path / "backups"))
    monkeypatch.delenv("KILNKIT_PORT", raising=False)
    monkeypatch.setattr(port, "likely_ports", dict)
    monkeypatch.setattr(client, "_BURST_PAUSE_S", 0)  # a virtual port has no small buffer
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def virtual():
    with VirtualKit() as virtual:
        yield virtual


def config(virtual, *arguments, input=None):
    return kilnkit("config", *arguments, "--port", virtual.port, input=input)


def value(virtual, key):
    return json.loads(config(virtual, "show", key, "--json").stdout)


def ask(virtual, command, **arguments):
    with Kit(virtual.port, silence_s=20) as kit:
        return kit.ask(command, **arguments)


def broken_kit(tmp_path, **files):
    (tmp_path / "kit" / "flash").mkdir(parents=True)
    for name, text in files.items():
        (tmp_path / "kit" / "flash" / f"{name}.json").write_text(text)
    return VirtualKit(folder=tmp_path / "kit")


def editor(monkeypatch, *edits):
    remaining = list(edits)
    monkeypatch.setattr(click, "edit", lambda text, **options: remaining.pop(0)(text))


def test_show(virtual):
    assert 'control.mode = "auto"\n' in config(virtual).stdout
    assert (
        config(virtual, "show", "probe").stdout == "probe.nozzle_diameter_mm = 3.175\nprobe.pitot_coefficient = 0.84\n"
    )
    assert "Did you mean probe.nozzle_diameter_mm" in config(virtual, "show", "nozzle").stderr


def test_set_restarts_only_when_it_must(virtual):
    assert (
        config(virtual, "set", "hand_set.sample_temperature", "-5").stdout == "hand_set.sample_temperature: 25 -> -5\n"
    )
    assert config(virtual, "set", "control.mode", "manual").exit_code == 0 and virtual.boots == 1
    assert "restarted" in config(virtual, "set", "sensors.scattering.input", "3").stdout
    assert value(virtual, "sensors.scattering.input") == "3"
    assert config(virtual, "set", "sensors.so2", "null").stdout.startswith("sensors.so2: removed\n")
    assert "so2" not in ask(virtual, "status")["values"] and virtual.boots == 3


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("probe.nozzle", "3", "nozzle_diameter_mm"),
        ("control.gain", "0,5", "a number"),
        ("control.gain", "NaN", "finite"),
    ],
)
def test_a_wrong_setting_is_refused(virtual, key, text, message):
    done = config(virtual, "set", key, text)
    assert done.exit_code == 1 and message in done.stderr and value(virtual, "control.gain") == 0.35


def test_during_a_run_only_live_settings_change(virtual):
    ask(virtual, "start")
    assert config(virtual, "set", "control.dilution_ratio", "20").exit_code == 0
    for arguments in (["set", "sensors.so2", "null"], ["reset"], ["edit"]):
        assert "Stop it first" in config(virtual, *arguments).stderr
    assert value(virtual, "control.dilution_ratio") == 20 and virtual.boots == 1


def test_edit_gives_the_text_back_until_it_is_right(virtual, monkeypatch):
    editor(
        monkeypatch,
        lambda text: text.replace("3.175", "4,76"),
        lambda text: text.replace("4,76", "47.6"),
        lambda text: text.replace("47.6", "4.76"),
    )
    done = config(virtual, "edit", input="y\ny\n")
    assert "Your text, line" in done.stderr and "from 0.5 to 25" in done.stderr
    assert (
        "probe.nozzle_diameter_mm: 3.175 -> 4.76" in done.stdout and value(virtual, "probe.nozzle_diameter_mm") == 4.76
    )


def test_an_edit_does_not_undo_a_change_made_meanwhile_and_is_not_lost(virtual, monkeypatch, tmp_path):
    def slowly(text):
        ask(virtual, "config_set", key="control.dilution_ratio", value=8)
        return text.replace("3.175", "4.76")

    editor(monkeypatch, slowly)
    assert "has changed since" in config(virtual, "edit", input="n\n").stderr
    assert value(virtual, "control.dilution_ratio") == 8
    assert "4.76" in next(tmp_path.rglob("edited.json")).read_text()


def test_backup_and_restore(virtual):
    config(virtual, "set", "probe.nozzle_diameter_mm", "6.35")
    for name in ("co", "so2"):
        ask(virtual, "calibration_set", name=name, record=OLD | {"by": "रमेश"})
    assert config(virtual, "backup", "kit.json").exit_code == 0
    assert "exists" in config(virtual, "backup", "kit.json").stderr
    undo = json.loads(config(virtual, "reset", "--json").stdout)["backup"]
    assert json.loads(Path(undo).read_bytes())["config"]["probe"]["nozzle_diameter_mm"] == 6.35
    ask(virtual, "calibration_set", name="co", record=NEW)
    ask(virtual, "calibration_set", name="so2", record=None)

    assert "Calibration left out: co." in config(virtual, "restore", "kit.json").stdout
    assert value(virtual, "probe.nozzle_diameter_mm") == 6.35
    assert ask(virtual, "calibration_get")["records"] == {"co": NEW, "so2": OLD | {"by": "रमेश"}}
    config(virtual, "restore", "kit.json", "--calibration")
    assert ask(virtual, "calibration_get")["records"]["co"]["gain"] == 1.05

    with VirtualKit(seed=2) as other:
        config(other, "restore", "kit.json")
        assert value(other, "probe.nozzle_diameter_mm") == 6.35 and ask(other, "calibration_get")["records"] == {}


def test_a_kit_with_a_bad_configuration_is_not_backed_up_but_can_be_edited(tmp_path, monkeypatch):
    with broken_kit(tmp_path, config='{"probe": {"nozle_diameter_mm": 5}}') as virtual:
        for arguments in (["show"], ["backup"]):
            assert "nozle_diameter_mm is not a setting" in config(virtual, *arguments).stderr
        editor(monkeypatch, lambda text: text.replace("nozle", "nozzle"))
        assert config(virtual, "edit").exit_code == 0 and value(virtual, "probe.nozzle_diameter_mm") == 5


def test_restore_mends_both_files(tmp_path):
    backup = {"format": "kilnkit-backup", "version": 1, "kit": "kit-old", "config": {}, "calibration": {"co": OLD}}
    Path("kit.json").write_text(json.dumps(backup))
    with broken_kit(tmp_path, config="{", calibration="[") as virtual:
        assert config(virtual, "restore", "kit.json", "--calibration").exit_code == 0
        assert ask(virtual, "status")["problem"] is None and ask(virtual, "calibration_get")["records"] == {"co": OLD}


def test_a_damaged_calibration_can_be_set_aside_alone(tmp_path):
    with broken_kit(tmp_path, config='{"sampling": "open_plume"}', calibration="[") as virtual:
        assert config(virtual, "reset", "--damaged-calibration").exit_code == 0
        assert value(virtual, "sampling") == "open_plume"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"board": "pico2", "sensors": {"pitot": {}}}'.encode("utf-16"), "valid for pico2. Sensors: pitot."),
        (b'{"pins": {"sda": 9}}', "kit.json: pins.scl and pins.sda have the same pin"),
        (b'{"sampling": "stack", "sampling": "open_plume"}', "'sampling' twice"),
        (b'{"format": "kilnkit-backup", "version": 2}', "Update kilnkit"),
        (b'{"format": "kilnkit-backup", "version": 1}', "is damaged"),
    ],
    ids=range(5),
)
def test_check_needs_no_kit(content, message):
    Path("kit.json").write_bytes(content)
    done = kilnkit("config", "check", "kit.json")
    assert message in done.output and done.exit_code == ("valid for" not in message)
