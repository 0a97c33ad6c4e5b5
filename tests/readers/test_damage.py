"""Damage costs only its own rows; limits are refused quickly."""

import random

import pytest

from kilnkit import InputError, read_log
from tests.readers.samples import HEADING, plain_lines, write
from tests.support import kilnkit


def rows_and_damage(path):
    log = read_log(path)
    return [int(value) - 1000 for value in log.channels["co2"].values], {row.line: row.reason for row in log.damaged}


def test_each_kind_of_damage_costs_one_row(tmp_path):
    lines = [line.encode() for line in plain_lines(2500)]
    lines[10] = lines[10][:25] + lines[11]
    lines[20] = lines[20][:-9]
    lines[1200] = b"\x00" * 40_000 + bytes(range(128, 256))
    lines[1300] = lines[1300].replace(b"80.25", b"8\x01.25")
    lines[1400] = lines[1400].replace(b"2026-02", b"2026-72")
    lines[1500] = lines[1500].replace(b"2026", b"2006")
    lines[1600] = lines[1600].replace(b",80", b',"80')
    lines[2500] = lines[2500][:-2]
    rows, damage = rows_and_damage(write(tmp_path, b"\n".join(lines)))
    assert damage == {
        11: "too many cells",
        21: "too few cells",
        1201: "binary junk",
        1301: "binary junk",
        1401: "no readable time",
        1501: "a time far from its neighbours",
        1601: "too few cells",
        2501: "cut short",
    }
    assert rows == [n for n in range(2500) if n + 2 not in damage]


def test_a_tear_anywhere_in_the_last_line_gives_no_wrong_number(tmp_path):
    text = "\n".join(plain_lines())
    for lost in range(1, len(plain_lines()[-1])):
        assert rows_and_damage(write(tmp_path, text[:-lost]))[0] == list(range(19)), lost


def test_inspect_lists_the_lines(tmp_path):
    lines = plain_lines()
    lines[4] = lines[5] = lines[9] = "2026-02-20 08"
    assert "3 damaged rows left out: lines 5-6, 10 (too few cells)" in kilnkit("inspect", write(tmp_path, lines)).stderr


def test_a_second_table_with_other_columns_is_refused(tmp_path):
    lines = [*plain_lines(), HEADING.replace("co [ppm],co2", "co2 [ppm],co"), *plain_lines()[1:]]
    with pytest.raises(InputError, match="line 22 starts a table with other columns"):
        read_log(write(tmp_path, lines))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (HEADING + "\n", "no rows"),
        ("1,2,3\n4,5,6\n", "no line of column names"),
        ("a,b\n1,2\n", "no column of times.*time_column"),
        ("time,co\nsoon,2\n", 'no sound row; line 2, "soon,2"'),
        (random.Random(1).randbytes(9000), "is not text"),
        (b"PK\x03\x04" + bytes(99), "not a workbook"),
        ("time,co\n" + "1" * 2_100_000, "line 2 is over the limit of 1,000,000 characters"),
        ("time," + ",".join(f"c{n}" for n in range(2000)) + "\n1\n", "2,001 columns, over the limit of 2,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_file_and_the_cause(content, message, tmp_path):
    with pytest.raises(InputError, match=f"log.csv: .*{message}"):
        read_log(write(tmp_path, content))


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "log.csv").open("wb") as file:
        file.truncate(1_100_000_000)
    with pytest.raises(InputError, match="1,100 MB, and the limit is 1,000 MB"):
        read_log(tmp_path / "log.csv")


@pytest.mark.parametrize(
    ("name", "message"), [("no.csv", "no such file"), ("", "no kit log"), ("*.dat", "no file matches")]
)
def test_paths_that_lead_to_nothing(name, message, tmp_path):
    done = kilnkit("inspect", tmp_path / name)
    assert done.exit_code == 1 and message in done.stderr
