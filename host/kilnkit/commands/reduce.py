"""`kilnkit reduce`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from kilnkit.errors import InputError
from kilnkit.outputs import UnitSystem, folder_name, json_text, write_outputs

if TYPE_CHECKING:
    from kilnkit.result import Result


@click.command("reduce")
@click.argument("sheets", metavar="SHEET...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON, and nothing else.")
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="Write the report and the data files here.")
@click.option(
    "--units", type=click.Choice(["metric", "english"]), default="metric", help="For the table and the report."
)
@click.option("--monte-carlo", is_flag=True, help="Cross-check each uncertainty by random draws.")
@click.option("--strict", is_flag=True, help="Exit with status 1 if a quality check fails.")
def command(
    sheets: tuple[Path, ...], as_json: bool, out: Path | None, units: UnitSystem, monte_carlo: bool, strict: bool
) -> None:
    """Reduce run sheets to emission factors, with uncertainties and quality checks.

    With several sheets, each run gets its own folder under DIR, and one bad sheet does not stop the rest.
    """
    from kilnkit.reduction import reduce
    from kilnkit.result import SCHEMA

    results: list[Result] = []
    folders: set[str] = set()
    for sheet in sheets:
        try:
            result = reduce(sheet, monte_carlo=monte_carlo)
            if out:
                folder = out / folder_name(result.id, folders) if len(sheets) > 1 else out
                report = write_outputs(result, folder, units)[0]
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            continue
        results.append(result)
        _show(result, as_json, units)
        if out:
            click.echo(f"Report: {report}", err=as_json)
    if as_json and results:
        runs = [result.to_dict() for result in results]
        click.echo(json_text(runs[0] if len(sheets) == 1 else {"schema": SCHEMA, "runs": runs}))
    if len(results) < len(sheets) or (strict and any(result.failed for result in results)):
        sys.exit(1)


def _show(result: "Result", as_json: bool, units: UnitSystem) -> None:
    if not as_json:
        from kilnkit.outputs.terminal import print_result

        print_result(result, units)
    elif result.failed:
        click.echo(f"Warning: {result.id} failed {', '.join(check.id for check in result.failed)}", err=True)
