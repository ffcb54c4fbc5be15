"""`sets`: reviewing, approving and exporting command sets."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cli import tables
from cli.failures import CommandError
from cli.remote import DEFAULT_URL, Json, Name, Reason, Url, connected, save, show

app = typer.Typer(help="List, show, approve, reject and export command sets.", no_args_is_help=True)


@app.command("list", epilog="Example: stationkeeper sets list --status proposed")
def listing(status: str | None = None, group: str | None = None, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """List the latest command sets."""
    with connected(url) as client:
        found = client.get("/v1/command-sets", status=status, group_id=group)["items"]
        show(found, as_json, tables.of("Command sets", "id", "spacecraft_id", "status", "uplink_by", "delta_v_m_s"))


@app.command("show", epilog="Example: stationkeeper sets show SET_ID")
def show_one(id: Name, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Show a set's commands and its digest."""
    with connected(url) as client:
        show(client.get(f"/v1/command-sets/{id}"), as_json, tables.show_command_set)


@app.command(epilog="Example: stationkeeper sets approve SET_ID --digest DIGEST")
def approve(
    id: Name,
    digest: Annotated[str | None, typer.Option(help="Of the set that you reviewed. Without it you are asked.")] = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Approve a set for uplink."""
    with connected(url) as client:
        if digest is None:
            if not sys.stdin.isatty():
                raise CommandError("give --digest, from `stationkeeper sets show`: there is no terminal to ask at")
            tables.show_command_set(one := client.get(f"/v1/command-sets/{id}"))
            typer.confirm("Approve these commands?", abort=True)
            digest = one["digest"]
        show(client.post(f"/v1/command-sets/{id}/approve", {"digest": digest}), as_json, tables.show_command_set)


@app.command(epilog='Example: stationkeeper sets reject SET_ID --reason "payload test"')
def reject(id: Name, reason: Reason, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Reject a set that nobody has claimed."""
    with connected(url) as client:
        show(client.post(f"/v1/command-sets/{id}/reject", {"reason": reason}), as_json, tables.show_command_set)


@app.command(epilog="Example: stationkeeper sets export SET_ID --format opm-xml --output burns.xml")
def export(
    id: Name,
    format: Annotated[str | None, typer.Option(help="opm, opm-xml, csv or json.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o")] = None,
    url: Url = DEFAULT_URL,
) -> None:
    """Write a set as a file; an OPM by default."""
    with connected(url) as client:
        save(client, f"/v1/command-sets/{id}", format, output, "opm")
