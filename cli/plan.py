"""`plan`: from a fleet file and telemetry to command sets, with no service running."""

import re
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from cli import tables
from cli.failures import NOT_PASSED, CommandError, one_line
from cli.file_options import with_file_options
from cli.remote import Json, show

app = typer.Typer()
_EXAMPLES = """Examples:

stationkeeper plan fleet.yaml sat-1.oem sat-2.oem

stationkeeper plan fleet.yaml sat-1=a.csv sat-2=b.csv --frame ITRF --time-scale GPS"""


@app.command(epilog=_EXAMPLES)
@with_file_options
def plan(
    options: dict[str, str],
    fleet: Annotated[Path, typer.Argument(help="Spacecraft and groups, as for `apply`.")],
    telemetry: Annotated[
        list[str], typer.Argument(help="FILE, or SPACECRAFT=FILE where nothing else says whose it is.")
    ],
    as_of: Annotated[str | None, typer.Option(help="By default, the end of each group's telemetry.")] = None,
    as_json: Json = False,
) -> None:
    """Print each group's command sets. Nothing is kept. Exits with 3 if a cycle is rejected or fails."""
    from cli import offline
    from cli.files import checked
    from cli.fleet_file import read_fleet
    from services.formats.telemetry import FileOptions
    from services.operations.cycles import CycleRequest

    with one_line():
        described, given = read_fleet(fleet), checked(FileOptions, options, "options")
        if not described.groups:
            raise CommandError(f"{fleet} has no groups, so there is nothing to plan")
        when = checked(CycleRequest, {"as_of": as_of}, "--as-of")
        files = [one for argument in telemetry for one in offline.read(*_split(argument), described.spacecraft, given)]
        with offline.scratch_database() as database:
            receipts = offline.load(database, described, files)
            with redirect_stdout(sys.stderr):
                tables.show_receipts(receipts)
            cycles = [offline.cycle(database, group, when) for group in described.groups]
        show(cycles, as_json, lambda _: _show_cycles(cycles))
        raise typer.Exit(NOT_PASSED if any(cycle["status"] in ("rejected", "failed") for cycle in cycles) else 0)


def _show_cycles(cycles: list[tables.Document]) -> None:
    for cycle in cycles:
        tables.show_cycle(cycle, kept=False)


def _split(argument: str) -> tuple[str | None, Path]:
    match = re.fullmatch(r"([\w.-]+)=(.+)", argument)
    return (match[1], Path(match[2])) if match and not Path(argument).exists() else (None, Path(argument))
