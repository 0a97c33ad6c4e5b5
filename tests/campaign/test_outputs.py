import csv
import json

import openpyxl
from pytest import approx

import kilnkit
from tests.campaign.tables import KEY, write
from tests.reduction import steady_kiln
from tests.support import DATA
from tests.support import kilnkit as run

EXAMPLE = DATA / "examples" / "campaign"
ODD = "=1+1 </script><img src=x onerror=alert(1)> ईंट"


def kilns(folder):
    species = [{"name": "SO4", "amount": "180 ug"}, {"name": "Fe", "amount": "9 ug"}]
    for number, (kind, gain) in enumerate([("zigzag", 400), ("zigzag", 450), (ODD, 700), (ODD, 800)]):
        (place := folder / f"kiln #{number}").mkdir()
        changes = {"id": f"{kind} {number}", "site.kiln_type": kind, "speciation.species": species}
        steady_kiln.write_run(place, changes | {"filters.gravimetric.final": f"100.{gain} mg"})


def test_the_report_draws_and_links_with_the_network_off(tmp_path, page):
    kilns(tmp_path)
    out = tmp_path / "out"
    assert run("campaign", tmp_path, "--out", out, "--result", KEY, "--result", "mce").exit_code == 0
    page.goto((out / "report.html").as_uri())
    page.wait_for_selector("#profiles .barlayer .point")
    assert page.locator(".js-plotly-plot").count() == 5
    drawn = page.evaluate("document.querySelector('.js-plotly-plot').data.map((trace) => trace.y)")
    assert [3.8] in drawn and [3.1] in drawn  # the published means
    assert drawn[1] == approx([2.6, 2.92], abs=0.01)  # 400 and 450 ug in 0.045 m3, over 2.052 g/m3 of carbon, x 600
    assert f"{ODD} against zigzag: 76 % more" in page.inner_text("main")
    page.click("text=zigzag 1")
    page.wait_for_selector("#series .scatterlayer .trace")
    assert page.inner_text("h1") == "zigzag 1"
    assert max(path.stat().st_size for path in out.glob("reports/*/report.html")) < 1_000_000


def test_reports_are_made_again_only_when_they_must_be(tmp_path):
    kilns(tmp_path)
    out = tmp_path / "out"
    assert [kilnkit.reduce_campaign(tmp_path, out=out).reduced for _ in range(2)] == [4, 0]
    (out / "reports" / "kiln #2" / "report.html").unlink()
    assert kilnkit.reduce_campaign(tmp_path, out=out).reduced == 1
    assert kilnkit.reduce_campaign(tmp_path, out=out, units="english").reduced == 4
    assert "lb/short_ton" in (out / "report.html").read_text(encoding="utf-8")


def test_csv_and_workbook_hold_the_numbers_of_the_json(tmp_path):
    document = json.loads(run("campaign", EXAMPLE, "--out", tmp_path, "--json").stdout)
    assert json.loads((tmp_path / "campaign.json").read_bytes()) == document
    oil = document["groups"]["oil boiler"]["pm25.ef_energy"]
    with (tmp_path / "campaign.csv").open(encoding="utf-8-sig") as file:
        row = list(csv.DictReader(file))[2]
    assert (float(row["interval_high"]), row["outliers"]) == (oil["interval"][1], "o1")
    headings, *rows = openpyxl.load_workbook(tmp_path / "campaign.xlsx")["Summary"].values
    assert dict(zip(headings, rows[2], strict=True))["upper95"] == approx(oil["upper95"])


def test_the_table_of_runs_reads_back(tmp_path):
    kilns(tmp_path)
    first = kilnkit.reduce_campaign(tmp_path, out=tmp_path / "out", exclude={"zigzag 0": "rain"})
    table = tmp_path / "out" / "campaign-runs.csv"
    assert f"'{ODD}" in table.read_text(encoding="utf-8")
    assert kilnkit.reduce_campaign(table).groups == first.groups


def test_an_input_is_never_overwritten(tmp_path):
    table = write(tmp_path, f"id,{KEY} [g/kg]\na,1", "campaign.csv")
    done = run("campaign", table, "--out", tmp_path)
    assert done.exit_code == 1 and "would be overwritten" in done.stderr and "a,1" in table.read_text()
