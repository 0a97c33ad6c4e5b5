"""Real exports, against the values listed beside them."""

import csv
import json
import re
import shutil

import numpy as np
import pytest

from kilnkit import InputError, read_log
from tests.readers.samples import recording, write
from tests.support import kilnkit, shared_file

PEMS = "aprovecho/pems_6.5full_RawData.csv"
LEMS = "aprovecho/lems_sb4003_RawData.csv"
AE51 = "microaeth_ae51/2019_09_16_h094851_KAN_AE51.csv"
MA200 = "microaeth_ma200/MA200-0416_S0074_230516165630.csv"
MA200_NIGHT = "microaeth_ma200/MA200-0416_S0117_230814172459.csv"
TRAKPRO = "dusttrak_trakpro/2019_09_16_h094851_KAN_DT8530.csv"
DUSTTRAK = "dusttrak_usb/Dustrak_example.csv"
LI850 = "licor_li850/LI850.txt"
LI850_RESAVED = "licor_li850/2019_09_16_h094851_KAN_LI_COR.csv"
SUNSET = "sunset_ocec_semicontinuous/SLI_OCEC_20231210_001801_LCRes.csv"
TOA5 = "campbell_toa5/CR1000_Table_24.dat"
CO2 = "CO₂_(µmol_mol⁻¹)"

# fmt: off
RIGHT = {
    PEMS: ("aprovecho_pems", 10672, "2023-06-05T11:11:19", "2023-06-05T17:07:01",
           {"CO": (242.608, "ppm"), "CO2": (4673.88, "ppm")}),
    LEMS: ("aprovecho_lems", 300, "2022-10-04T11:37:50", "2022-10-04T11:42:49",
           {"CO": (-0.5589, "ppm"), "CO2": (513.137, "ppm")}),
    "aprovecho/possum_open_thermocouple.csv": ("aprovecho_possum", 300, "2023-03-22T17:43:07", "2023-03-22T17:48:06",
           {"TCnoz": (4095, "degC")}),
    AE51: ("microaeth_ae51", 300, "2019-09-16T09:57:00", "2019-09-16T10:01:59",
           {"BC": (6248.07, "ng/m^3"), "ATN": (-3.72994, None)}),
    MA200: ("microaeth_ma200", 39, "2023-05-16T16:56:30+02:00", "2023-05-16T17:15:30+02:00",
           {"IR BCc": (220735, "ng/m3"), "IR BC1": (223206, "ng/m3")}),
    MA200_NIGHT: ("microaeth_ma200", 96, "2023-08-14T17:24:59+02:00", "2023-08-15T01:19:59+02:00",
           {"IR BCc": (6055.76, "ng/m3"), "IR BC1": (4025.73, "ng/m3")}),
    TRAKPRO: ("dusttrak_trakpro", 300, "2019-09-16T09:48:52", "2019-09-16T09:53:51",
           {"AEROSOL": (0.0417267, "mg/m^3")}),
    DUSTTRAK: ("dusttrak_usb", 300, "2014-07-16T13:01:08", "2014-07-16T13:06:07", {"Mass": (0.0114967, "mg/m3")}),
    LI850: ("licor_li850", 121, "2024-07-01T11:16:43", "2024-07-01T11:17:43",
           {CO2: (418.802, "µmol mol⁻¹"), "Cell_Pressure_(kPa)": (101.807, "kPa")}),
    LI850_RESAVED: ("licor_li850", 300, "2019-09-16T09:59:12", "2019-09-16T10:04:11", {CO2: (505.233, "µmol mol⁻¹")}),
    SUNSET: ("sunset_ocec", 23, "2023-12-10T01:00:01", "2023-12-10T23:00:01",
           {"OC ugC/m^3 (Thermal/Optical)": (3.38682, "ugC/m^3"), "TC ugC/m^3": (4.07932, "ugC/m^3")}),
    TOA5: ("campbell_toa5", 300, "2014-11-02T00:00:00", "2015-08-28T00:00:00",
           {"AirTC_Avg": (2.09065, "Deg C"), "BP_kPa_Avg": (101.584, "kPa")}),
}
# fmt: on


def field_file(name):
    return shared_file(f"field_files/{name}")


def edited(folder, name, *replacements):
    text = field_file(name).read_bytes().decode()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return write(folder, text)


def assert_right(path, name):
    about = json.loads(kilnkit("inspect", path, "--json").stdout)
    *outline, channels = RIGHT[name]
    assert [about[key] for key in ("format", "rows", "start", "end")] == outline
    assert about["damaged"] == []
    for column, (mean, unit) in channels.items():
        assert about["channels"][column]["mean"] == pytest.approx(mean, rel=1e-5)
        assert about["channels"][column]["unit"] == unit


@pytest.mark.parametrize("name", RIGHT)
def test_right_values_whatever_the_file_is_called(name, tmp_path):
    assert_right(shutil.copy(field_file(name), tmp_path / "export"), name)


@pytest.mark.parametrize("name", [PEMS, LEMS, AE51, MA200, TRAKPRO, DUSTTRAK, LI850_RESAVED, SUNSET, TOA5])
def test_after_a_european_spreadsheet(name, tmp_path):
    rows = list(csv.reader(field_file(name).read_text("utf-8").splitlines()))
    width = max(map(len, rows))
    number = re.compile(r" *-?\d*\.\d+([eE][-+]\d+)? *")
    cells = [[cell.replace(".", ",") if number.fullmatch(cell) else cell for cell in row] for row in rows]
    text = "".join(";".join(row + [""] * (width - len(row))) + "\r\n" for row in cells)
    assert_right(write(tmp_path, text, encoding="utf-16"), name)


def test_an_ambiguous_date_is_said_and_can_be_settled():
    done = kilnkit("inspect", field_file(PEMS))
    assert done.exit_code == 0 and "a guess" in done.stdout
    assert "6 May 2023 or 5 June 2023" in done.stderr and "--date-order" in done.stderr
    settled = kilnkit("inspect", field_file(PEMS), "--date-order", "dmy")
    assert "2023-05-06T11:11:19" in settled.stdout and "ambiguous" not in settled.output


@pytest.mark.parametrize("day", ["2023-06-05", "2023-05-06"])
def test_the_periods_settle_an_ambiguous_date(day, tmp_path):
    log = f'[log]\nfile = "{field_file(PEMS).as_posix()}"\n'
    found = recording(tmp_path, f"{log}[periods]\ntest = [{day}T12:00:00, {day}T13:00:00]")
    assert found.clock.text(found.extent.start) == f"{day}T11:11:19"
    with pytest.raises(InputError, match="ambiguous.*date_order"):
        recording(tmp_path, log)


def test_negative_and_missing_black_carbon():
    bc = read_log(field_file(AE51)).channels["BC"]
    assert (bc.missing, (bc.values < 0).sum()) == (1, 11)
    assert read_log(field_file(MA200)).channels["IR BCc"].missing == 39 - 31


def test_repeated_stamps_keep_every_row():
    log = read_log(field_file(LI850))
    assert len(np.unique(log.times)) == 61 and "60 rows repeat" in log.notes[0]


def test_a_storage_limit_is_not_a_reading():
    channels = json.loads(kilnkit("inspect", field_file(TOA5), "--json").stdout)["channels"].values()
    assert [sum(channel[count] for channel in channels) for count in ("missing", "saturated")] == [362, 1246]


def test_7999_is_a_reading_in_a_column_that_goes_higher(tmp_path):
    head = ['"TOA5","site"', '"TIMESTAMP","co2"', '"TS","ppm"', '"","Avg"']
    rows = ['"2026-02-20 23:59:59",7999', '"2026-02-20 24:00:00",8001']
    log = read_log(write(tmp_path, head + rows))
    assert log.channels["co2"].mean == 8000 and log.end.isoformat() == "2026-02-21T00:00:00"


def test_inspect_points_out_an_open_thermocouple():
    assert "300 impossible readings" in kilnkit("inspect", field_file("aprovecho/possum_open_thermocouple.csv")).stderr


def test_a_thermogram_is_refused_with_what_to_ask_for():
    done = kilnkit("inspect", field_file("sunset_raw_thermogram/TC-offline-6.txt"))
    assert done.exit_code == 1 and "ask the laboratory for the calculated results" in done.stderr


def test_date_order_and_units_come_from_the_file(tmp_path):
    changes = ("MM/dd/yyyy", "dd/MM/yyyy"), ("09/16/2019", "03/04/2019"), ("mg/m^3", "ug/m^3")
    log = read_log(edited(tmp_path, TRAKPRO, *changes))
    assert (str(log.start.date()), log.ambiguous_date, log.channels["AEROSOL"].unit) == ("2019-04-03", None, "ug/m^3")
    changes = ("yyyy/MM/dd", "MM/dd/yyyy"), ("2019/09/16", "03/04/2019"), ("ng/m^3", "ug/m^3")
    log = read_log(edited(tmp_path, AE51, *changes))
    assert (str(log.start.date()), log.ambiguous_date, log.channels["BC"].unit) == ("2019-03-04", None, "ug/m^3")


def test_the_title_line_settles_a_rewritten_date(tmp_path):
    log = read_log(edited(tmp_path, LI850_RESAVED, ("2019-09-16", "2019-09-06"), ("16-09-2019", "09-06-2019")))
    assert (str(log.start.date()), log.ambiguous_date) == ("2019-09-06", None)


def test_a_model_with_more_channels(tmp_path):
    head = ["TrakPro Version 4.71 ASCII Data File", "Date,Time,PM1,PM2.5,TOTAL", "dd.MM.yyyy,hh:mm:ss" + ",mg/m^3" * 3]
    write(tmp_path, [*head, "01.02.2026,13:00:00,1,2,3"])
    assert recording(tmp_path, '[log]\nfile = "log.csv"').signals["pm_optical"].values == pytest.approx([2e-6])


@pytest.mark.parametrize(
    ("name", "signal", "mean"),
    [
        (LEMS, "co2", 513.137e-6),
        (AE51, "bc_optical", 6248.07e-12),
        (MA200, "bc_optical", 220735e-12),
        (TRAKPRO, "pm_optical", 0.0417267e-6),
        (LI850, "co2", 418.802e-6),
    ],
)
def test_vendors_columns_map_by_themselves_into_si(name, signal, mean, tmp_path):
    signals = recording(tmp_path, f'[log]\nfile = "{field_file(name).as_posix()}"').signals
    assert np.nanmean(signals[signal].values) == pytest.approx(mean, rel=1e-5)
    assert not {"ch4", "o2", "hc"} & signals.keys()
    assert ("sample_rh" in signals) == (name == LEMS)  # an aethalometer's own humidity is not our sample's
