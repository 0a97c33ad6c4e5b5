from pathlib import Path

import click

from kilnkit.commands._kit import json_option, port_option, print_json


@click.command()
@click.option(
    "--out", type=click.Path(file_okay=False, path_type=Path), default=".", help="The folder for the logs. [default: .]"
)
@port_option
@json_option
def command(out: Path, port: str | None, as_json: bool) -> None:
    """Copy the kit's logs, with checksums. It works during a test, and fetches only what is new."""
    from kilnkit.link import Kit
    from kilnkit.link.pull import pull
    from kilnkit.progress import progress_bar

    with Kit(port) as kit, progress_bar() as show:
        kit.info()
        pulled = pull(kit, out, lambda done, total: show("Pulling", done, total))
    if as_json:
        print_json({"files": [vars(log) | {"path": str(log.path)} for log in pulled]})
        return
    for log in pulled:
        news = f"{log.fetched:,} new" if log.fetched else "nothing new"
        click.echo(f"{log.path}: {log.size:,} bytes, {news}{', still growing' if log.growing else ''}")
    if not pulled:
        click.echo("The kit holds no logs. If they are on its card, check that the card is in.")
