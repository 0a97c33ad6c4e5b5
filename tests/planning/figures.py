"""Running a plan as a user would, and reading the worked EPA cases."""

import json

import pint

from tests.support import DATA, kilnkit

_CASES = json.loads((DATA / "epa_examples.json").read_text(encoding="utf-8"))["examples"]
_UNITS = pint.UnitRegistry(preprocessors=[lambda text: text.replace("m3", "m**3").replace("ft3", "ft**3")])
_UNITS.define("inH2O = 25.4 * mmH2O")


def run(*command, **options):
    flags = []
    for name, value in options.items():
        flag = f"--{name.replace('_', '-')}"
        flags += [flag] if value is True else [] if value is None else [flag, value]
    return kilnkit(*command, *flags)


class Figures:
    def __init__(self, *command, **options):
        done = run(*command, json=True, **options)
        assert done.exit_code == 0, done.output
        self.document = json.loads(done.stdout)
        self.results = self.document["results"]
        self.checks = {check["id"]: check["status"] for check in self.document["checks"]}

    def __getitem__(self, key):
        return self.results[key]["value"]

    def converted(self, key, unit):
        return _UNITS.Quantity(self[key], self.results[key]["unit"]).m_as(unit)

    def column(self, table, name):
        table = self.document["tables"][table]
        place = [column["name"] for column in table["columns"]].index(name)
        return [row[place] for row in table["rows"]]


class Case:
    def __init__(self, name):
        case = next(case for case in _CASES if case["id"] == name)
        self.inputs = case["inputs"]
        self.expected = {key: entry["value"] for key, entry in (case["published"] or case["recomputed"]).items()}

    def value(self, key):
        return self.inputs[key]["value"]

    def typed(self, key):
        value, unit = self.value(key), self.inputs[key]["unit"].removesuffix(" dry")
        numbers = " ".join(map(str, value)) if isinstance(value, list) else str(value)
        return numbers if unit == "1" else f"{numbers} {unit}"
