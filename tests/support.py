"""Helpers that tests of every part use."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from kilnkit.cli import cli

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"


def shared_file(relative):
    """A file that belongs to others and is never copied here; the test skips without it."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is absent")
    return path


def kilnkit(*args, input=None):
    """Run the command line in this process. A traceback fails the test."""
    return CliRunner().invoke(cli, [str(arg) for arg in args], input=input, catch_exceptions=False)


def micropython(*args, cwd=None, timeout=120):
    """Standard output of real MicroPython, with the firmware and formulas importable."""
    pytest.importorskip("micropython_unix")
    done = subprocess.run(
        [sys.executable, "-m", "micropython_unix", *map(str, args)],
        env={"MICROPYPATH": f".frozen:{ROOT}:{ROOT / 'firmware'}"},
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert done.stderr == "" and done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_matches_expected(example):
    """The folder's run.toml, through the command line, gives its expected.json."""
    done = kilnkit("reduce", example / "run.toml", "--json")
    assert done.exit_code == 0, done.output
    results = json.loads(done.stdout)["results"]
    for key, expected in json.loads((example / "expected.json").read_text()).items():
        assert results[key]["unit"] == expected["unit"], key
        assert results[key]["value"] == pytest.approx(expected["value"], rel=expected["tolerance"]), key
        if "u" in expected:
            assert results[key]["u"] == pytest.approx(expected["u"], rel=0.02), key
