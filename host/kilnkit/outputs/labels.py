"""Result keys in words, and the order in which people read them."""

import re
from collections import defaultdict
from dataclasses import dataclass

from kilnkit.result import SPECIES, Estimate, Result

# The columns of the protocol's Table 1.
FACTORS = {
    "ef_fuel": "per fuel",
    "ef_brick": "per fired brick",
    "ef_energy": "per energy",
    "rate": "rate",
    "cer": "per carbon",
}
_CAPITALS = re.compile(r"co2?|so2|o2|no2?|n2o|h2s|nh3|ch4|hc|[oeb]c|c?pm(10)?|mce|ssa")
_WORDS = {
    "pm25": "PM2.5",
    "nox": "NOx",
    "ef_fuel": "emission factor, per fuel",
    "ef_brick": "emission factor, per fired brick",
    "ef_energy": "emission factor, per energy",
    "rate": "emission rate",
    "rate_by_flow": "emission rate by stack flow",
    "cer": "carbon emission ratio",
    "excess": "above background",
    "sec": "specific energy consumption",
    "fuel_rate": "dry fuel rate",
    "msc": "mass scattering cross-section",
    "mac": "mass absorption cross-section",
    "dilution_ratio_co2": "dilution ratio by CO2",
    "at_reference_o2": "at the reference O2",
    "at_reference_co2": "at the reference CO2",
    "sample_rh": "sample RH",
    "co2_stack": "undiluted CO2",
    "mdl": "detection limit (MDL)",
    "lql": "quantification limit (LQL)",
    "pm25_blank": "system blank PM2.5",
    "oc_blank": "system blank OC",
    "ec_blank": "system blank EC",
    "backup_oc": "backup OC",
    "backup_oc_share": "backup OC over primary OC",
    "oc_less_backup": "OC less backup",
    "of_pm25": "over PM2.5",
    "ef_energy_uncorrected": "emission factor, without the blank",
    "stack_concentration_uncorrected": "stack concentration, without the blank",
    "rate_uncorrected": "emission rate, without the blank",
}


def label(key: str) -> str:
    parts = key.split(".")
    if parts[0] == "period" and len(parts) > 2:
        return f"{label('.'.join(parts[2:]))} ({parts[1]})"
    if key.startswith(SPECIES) and len(parts) > 2:
        return f"{parts[1]} {_WORDS.get(parts[2], parts[2].replace('_', ' '))}"
    text = " ".join(
        part.upper() if _CAPITALS.fullmatch(part) else _WORDS.get(part, part.replace("_", " ")) for part in parts
    )
    return text[:1].upper() + text[1:]


@dataclass(frozen=True)
class Layout:
    """Each result's key, once. BC repeats EC, so it is left out and named beside it."""

    factor_columns: list[str]
    factor_rows: dict[str, list[str | None]]  # a species in words -> its key in each column
    overall: list[str]
    by_species: list[str]
    periods: list[str]
    period_rows: dict[str, list[str | None]]  # a key without its period -> its key in each period


def layout(results: dict[str, Estimate]) -> Layout:
    keys = [key for key in results if not (key.startswith("bc.") and f"ec.{key[3:]}" in results)]
    keys = [key for key in keys if not key.startswith(SPECIES)]  # they have tables of their own
    in_parts = [key.split(".", 2)[1:] for key in keys if key.startswith("period.") and key.count(".") > 1]
    factors = [key.split(".") for key in keys if key.count(".") == 1 and key.split(".")[1] in FACTORS]
    columns = [metric for metric in FACTORS if any(metric == found for _, found in factors)]
    periods = list(dict.fromkeys(period for period, _ in in_parts))

    def present(key: str) -> str | None:
        return key if key in results else None

    def species_name(species: str) -> str:
        return "EC (BC)" if species == "ec" and "bc.concentration" in results else label(species)

    factor_rows = {species_name(s): [present(f"{s}.{metric}") for metric in columns] for s, _ in factors}
    period_rows = {rest: [present(f"period.{period}.{rest}") for period in periods] for _, rest in in_parts}
    placed = {key for row in (*factor_rows.values(), *period_rows.values()) for key in row}
    rest = [key for key in keys if key not in placed]
    return Layout(
        columns, factor_rows, [k for k in rest if "." not in k], [k for k in rest if "." in k], periods, period_rows
    )


def waiting(result: Result) -> dict[str, list[str]]:
    """The missing results, gathered under the inputs that they wait for."""
    groups = defaultdict(list)
    for key, inputs in result.missing.items():
        groups[", ".join(inputs)].append(key)
    return dict(groups)
