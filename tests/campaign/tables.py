"""Campaigns from tables typed in a test."""

import kilnkit

KEY = "pm25.ef_fuel"


def write(folder, text, name="runs.csv"):
    (folder / name).write_text("\n".join(line.strip() for line in text.strip().splitlines()) + "\n", encoding="utf-8")
    return folder / name


def from_text(folder, text, **options):
    return kilnkit.reduce_campaign(write(folder, text), **options)


def from_groups(folder, groups, **options):
    """Runs are named by their group and number: a1, a2, ..."""
    rows = [f"{name}{n},{name},{value}" for name, values in groups.items() for n, value in enumerate(values, 1)]
    return from_text(folder, "\n".join([f"id,group,{KEY} [g/kg]", *rows]), **options)
