"""`sets`: reviewing, approving and exporting command sets, and reporting what became of them."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cli import tables
from cli.failures import CommandError
from cli.remote import DEFAULT_URL, Json, Name, Reason, Url, connected, save, show

app = typer.Typer(help="Review, approve and export command sets, and report what became of them.", no_args_is_help=True)


@app.command("list", epilog="Example: stationkeeper sets list --status proposed")
def listing(status: str | None = None, group: str | None = None, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """List the latest command sets."""
    with connected(url) as client:
        found = client.get("/v1/command-sets", status=status, group_id=group)["items"]
        show(found, as_json, tables.of("Command sets", "id", "spacecraft_id", "status", "uplink_by", "delta_v_m_s"))


@app.command("show", epilog="Example: stationkeeper sets show SET_ID")
def show_one(id: Name, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Show a set's commands and its digest, and why it is withheld if it is."""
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


@app.command(epilog='Example: stationkeeper sets cancel SET_ID --reason "a reboot cleared the queue"')
def cancel(
    id: Name,
    reason: Reason,
    command: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Repeatable. By default, all whose time has not come.")
    ] = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Report that commands have been taken off the on-board queue. This sends nothing to the spacecraft."""
    with connected(url) as client:
        told = {"command_ids": command or None, "reason": reason}
        show(client.post(f"/v1/command-sets/{id}/cancelled", told), as_json, tables.show_command_set)


@app.command(epilog="Example: stationkeeper sets executed SET_ID --done COMMAND_ID --partial")
def executed(
    id: Name,
    done: Annotated[list[str] | None, typer.Option(metavar="ID", help="A command that ran. Repeatable.")] = None,
    missed: Annotated[list[str] | None, typer.Option(metavar="ID", help="One that did not. Repeatable.")] = None,
    partial: Annotated[bool, typer.Option("--partial", help="Say nothing of the other commands.")] = False,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Report how an uplinked set ran. Without --partial, a command that is not named ran as planned."""
    reports = [{"id": one, "executed": ran} for ids, ran in ((done, True), (missed, False)) for one in ids or ()]
    with connected(url) as client:
        told = {"commands": reports, "partial": partial}
        show(client.post(f"/v1/command-sets/{id}/executed", told), as_json, tables.show_command_set)


@app.command(epilog='Example: stationkeeper sets resolve SET_ID --not-uplinked --reason "the pass was lost"')
def resolve(
    id: Name,
    reason: Reason,
    uplinked: Annotated[
        bool | None, typer.Option("--uplinked/--not-uplinked", help="Whether the commands reached the spacecraft.")
    ] = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Say what became of a set that is in doubt."""
    if uplinked is None:
        raise typer.BadParameter("give --uplinked or --not-uplinked")
    with connected(url) as client:
        told = {"uplinked": uplinked, "reason": reason}
        show(client.post(f"/v1/command-sets/{id}/resolve", told), as_json, tables.show_command_set)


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
