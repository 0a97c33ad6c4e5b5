"""Clocks, zones and the choice of columns."""

import os
import subprocess
import sys
from datetime import datetime, timedelta

import pytest

from kilnkit import InputError, read_log
from tests.readers.samples import START, kit_rows, plain_lines, recording, utc, write, write_part

NEPAL = timedelta(hours=5, minutes=45)
ONE = '[log]\nfile = "log.csv"\n'


def photometer(folder, start, name="dust.csv"):
    rows = (f"{start + timedelta(seconds=10 * n)},{n}" for n in range(10))
    write(folder, ["When,Dust", *rows], name)
    return f'[[log]]\nfile = "{name}"\nchannels.pm_optical = {{ column = "dust", unit = "mg/m3" }}\n'


def test_a_kit_in_utc_beside_a_slow_clock_in_nepal(tmp_path):
    write_part(tmp_path, kit_rows(1, 60))
    dust = photometer(tmp_path, START + NEPAL - timedelta(seconds=12))
    found = recording(tmp_path, f'timezone = "Asia/Kathmandu"\n[[log]]\nfile = "kit*"\n{dust}clock_offset = "12 s"')
    assert found.signals["pm_optical"].times.tolist() == [utc(START) + 10 * n for n in range(10)]
    assert found.clock.seconds(datetime(2026, 2, 20, 13, 45, 1)) == found.signals["co"].times[0]
    assert "overlap for 0:00:59, from 2026-02-20T13:45:01+05:45" in found.notes[-1]


def test_logs_that_do_not_overlap_are_an_error_that_names_the_settings(tmp_path):
    write_part(tmp_path, kit_rows(1, 60))
    logs = f'[[log]]\nfile = "kit*"\n{photometer(tmp_path, START + NEPAL)}'
    with pytest.raises(InputError, match="do not overlap.*timezone, clock_offset"):
        recording(tmp_path, logs)
    assert recording(
        tmp_path, f'{logs}timezone = "+05:45"\n[periods]\n'.replace("[[log]]", 'timezone="UTC"\n[[log]]', 1)
    )


def test_local_times_beside_a_kit_log_are_not_taken_for_utc_in_silence(tmp_path):
    write_part(tmp_path, kit_rows(1, 60))
    found = recording(tmp_path, '[log]\nfile = "."\n[periods]\ntest = [2026-02-20T08:00:05, 2026-02-20T08:00:50]')
    assert "taken to be in UTC" in found.notes[0]


def test_a_restarted_instrument_carries_on(tmp_path):
    write(tmp_path, plain_lines(), "a.csv")
    write(tmp_path, plain_lines(start=START + timedelta(hours=1)), "b.csv")
    write(tmp_path, plain_lines(30), "c.csv")
    for logs, rows in (
        ('[[log]]\nfile = "b.csv"\n[[log]]\nfile = "a.csv"', 40),
        ('[log]\nfile = ["b.csv", "a.csv"]', 40),
        ('[log]\nfile = "?.csv"', 50),
    ):
        times = recording(tmp_path, logs).signals["co"].times
        assert len(times) == rows and sorted(set(times)) == times.tolist()


def test_a_signal_in_two_logs(tmp_path):
    write(tmp_path, plain_lines())
    write(tmp_path, ["time,co2 [%]", f"{START},5", f"{START + timedelta(seconds=9)},5"], "b.csv")
    logs = '[[log]]\nfile = "log.csv"\n[[log]]\nfile = "b.csv"\n'
    found = recording(tmp_path, logs)
    assert found.signals["co2"].values[0] == pytest.approx(1e-3) and "taken from log.csv" in found.notes[-1]
    assert recording(tmp_path, logs + 'channels.co2 = "co2"').signals["co2"].values[0] == pytest.approx(0.05)
    both = recording(tmp_path, logs + 'channels.co2_stack = "co2"').signals
    assert [both[name].values[0] for name in ("co2", "co2_stack")] == pytest.approx([1e-3, 0.05])


def test_a_clock_that_steps_back_and_uneven_steps(tmp_path):
    seconds = [0, 1, 2, 3, 10, 11, 6, 7, 20, 24, 25]
    log = read_log(write(tmp_path, ["time,x", *(f"{START + timedelta(seconds=s)},{s}" for s in seconds)]))
    assert log.channels["x"].values.tolist() == (log.times - utc(START)).tolist() == sorted(seconds)
    assert "steps back 1 time, by up to 5 s, at line 8" in log.notes[0] and "uneven" in log.notes[1]


def test_the_end_of_summer_time(tmp_path):
    stamps = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"]
    path = write(tmp_path, ["time,x", *(f"2025-10-26 {stamp},{n}" for n, stamp in enumerate(stamps))])
    log = read_log(path, timezone="europe/zurich")
    assert log.times.tolist() == [utc(datetime(2025, 10, 25, 23, 30)) + 1800 * n for n in range(6)]


def test_the_laptops_zone_and_locale_change_nothing(tmp_path):
    path = write(tmp_path, plain_lines(start=datetime(2026, 3, 8, 2, 30), stamp="%d %b %Y %I:%M:%S %p"))
    laptop = os.environ | {"TZ": "America/New_York", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run([sys.executable, "-m", "kilnkit", "inspect", path], env=laptop, capture_output=True)
    assert done.returncode == 0 and b"2026-03-08T02:30:00" in done.stdout  # a time that New York skips


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        (ONE + 'channels.so2 = "co3"', 'no column "co3"; did you mean'),
        (ONE + 'channels.stack_temprature = "co"', 'did you mean "stack_temperature"'),
        (ONE + 'channels.pitot = "co"', "wrong kind of unit"),
        (ONE + 'ignore = "c02"', 'ignore: "c02".*did you mean "co2"'),
        (ONE + 'timezone = "IST"', "not a time zone"),
        (ONE + "clock_offset = 12", "needs a unit"),
        ('[log]\nchannels.co = "CO"', "log.file: is required"),
    ],
)
def test_slips_in_the_log_section(toml, message, tmp_path):
    write(tmp_path, plain_lines())
    with pytest.raises(InputError, match=message):
        recording(tmp_path, toml)


def test_extra_gases_ignored_signals_and_columns_without_a_unit(tmp_path):
    write(tmp_path, ["time,co,co2 [ppm],so2 [ppm],HCl", f"{START},1,2,3,4"])
    found = recording(tmp_path, ONE + 'ignore = ["SO2"]\nchannels.hcl = { unit = "ppb" }')
    assert {name: signal.values[0] for name, signal in found.signals.items()} == pytest.approx(
        {"co2": 2e-6, "hcl": 4e-9}
    )
    assert '"co" states no unit and was not used' in found.notes[0]


def test_no_log(tmp_path):
    assert recording(tmp_path, "").signals == {}
