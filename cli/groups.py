"""`groups`: editing, holding and retiring a group, and confirming its approval."""

import sys
from typing import Annotated

import typer

from cli import editing, tables
from cli.failures import CommandError
from cli.remote import DEFAULT_URL, Json, Name, Reason, Url, connected, show
from cli.tables import Document

app = typer.Typer(help="Edit, hold, release and retire groups, and confirm their approval.", no_args_is_help=True)


@app.command(epilog="Example: stationkeeper groups edit slot-19e --set strategy.cycle_days=7")
def edit(
    id: Name,
    changes: editing.Changes = None,
    if_match: editing.IfMatch = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Change a group's settings, unless someone else has changed them meanwhile."""
    with connected(url) as client:
        done = editing.edit(client, f"/v1/groups/{id}", changes, if_match)
        show(done.after | {"etag": done.etag}, as_json, lambda _: tables.say(f"Group {done.in_words}"))
        if not as_json:
            tables.show_pending_approval(done.after)
        waited = done.before["pending_approval"]
        if waited and not done.after["pending_approval"] and done.after["approval"] != waited["approval"]:
            rule = tables.approval_in_words(waited["approval"])
            print(f"Warning: this edit ends {waited['requested_by']}'s request for approval {rule}", file=sys.stderr)


@app.command(epilog='Example: stationkeeper groups hold slot-19e --reason "thruster anomaly"')
def hold(id: Name, reason: Reason, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Plan nothing for a group and hand over none of its sets, until it is released. What is on board still flies."""
    with connected(url) as client:
        show(client.post(f"/v1/groups/{id}/hold", {"reason": reason}), as_json, _show_hold)


@app.command(epilog='Example: stationkeeper groups release slot-19e --reason "the thruster is cleared"')
def release(id: Name, reason: Reason, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """End a group's hold."""
    with connected(url) as client:
        show(client.post(f"/v1/groups/{id}/release", {"reason": reason}), as_json, _show_hold)


@app.command(epilog="Example: stationkeeper groups confirm-approval slot-19e")
def confirm_approval(
    id: Name,
    yes: Annotated[bool, typer.Option("--yes", help="Confirm whatever is waiting, without being asked.")] = False,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """As the second person, put a group's looser approval in force."""
    with connected(url) as client:
        group = client.get(f"/v1/groups/{id}")
        if not (pending := group["pending_approval"]):
            raise CommandError(f"no change of {group['id']}'s approval is waiting")
        now, asked = (tables.approval_in_words(one["approval"]) for one in (group, pending))
        print(f"Group {group['id']}'s approval is {now}. {pending['requested_by']} asks for {asked}.", file=sys.stderr)
        if not yes:
            if not sys.stdin.isatty():
                raise CommandError("give --yes: there is no terminal to ask at")
            typer.confirm("Put it in force?", abort=True, err=True)
        done = client.post(f"/v1/groups/{id}/approval/confirm", {"approval": pending["approval"]})
        show(done, as_json, lambda _: tables.say(f"Group {group['id']}'s approval is now {asked}."))


@app.command(epilog='Example: stationkeeper groups decline-approval slot-19e --reason "not during eclipse season"')
def decline_approval(id: Name, reason: Reason, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Drop a request for a looser approval. The rule in force stays."""
    with connected(url) as client:
        done = client.post(f"/v1/groups/{id}/approval/decline", {"reason": reason})
        rule = tables.approval_in_words(done["approval"])
        show(done, as_json, lambda _: tables.say(f"Group {id}'s approval stays {rule}."))


@app.command(epilog="Example: stationkeeper groups retire slot-19e")
def retire(id: Name, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Retire a group, which frees its members for others. Its cycles and audit trails stay."""
    with connected(url) as client:
        client.send("DELETE", f"/v1/groups/{id}")
        show({"id": id, "retired": True}, as_json, lambda _: tables.say(f"Retired group {id}."))


def _show_hold(group: Document) -> None:
    held = group["hold"]
    state = f"held by {held['actor']} since {held['time']}: {held['reason']}" if held else "not held."
    tables.say(f"Group {group['id']} is {state}")
