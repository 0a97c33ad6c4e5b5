import re
import tomllib

from kilnkit.methods import METHODS, is_epa
from tests.epa.sheets import close, reduced, value
from tests.support import ROOT, shared_file

PAGE = (ROOT / "docs" / "epa-methods.md").read_text("utf-8")


def rows(text):
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line.startswith("| ")][1:]


COVERAGE = {method: status for method, _, status in rows(PAGE.partition("## Coverage")[2])}


def test_the_covered_methods_are_those_that_exist():
    covered = {f"epa{method.lower()}" for method, status in COVERAGE.items() if status.startswith("Covered")}
    assert covered == set(filter(is_epa, METHODS)) - {"epa_general"}


def test_every_method_of_appendix_a_is_listed():
    classes = rows(shared_file("methods/epa.md").read_text("utf-8").partition("## 18.")[2])
    statuses = {"core": "Covered", "same shape": "General path"}
    assert len(classes) == 80
    for method, _, _, kind in classes:
        assert COVERAGE[method].startswith(statuses.get(kind, "Not covered")), method


def test_the_pages_sheet():
    result = reduced(tomllib.loads(re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1]))
    volume = 17.636 * 0.992 * 45.148 * (29.12 + 1.77 / 13.6) / 537.67
    assert value(result, "pm.concentration", "mg/dscf") == close(53.9 / volume) and not result.failed
