"""`outlook`: whether groups will keep their limits."""

from typing import Annotated
from urllib.parse import quote

import typer

from cli import tables
from cli.failures import NOT_PASSED
from cli.remote import DEFAULT_URL, Json, Url, connected, show
from cli.tables import Document

app = typer.Typer()
_ANSWER_S = 30


@app.command(epilog="Example: stationkeeper outlook slot-19e")
def outlook(
    group: Annotated[str | None, typer.Argument(help="Without it, a table of all groups as they stand.")] = None,
    wait_s: Annotated[int, typer.Option(min=0, max=600, help="How long to wait for it to be up to date.")] = 120,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Show whether a group will keep its limits, and exit with 3 if it is at risk, unknown or not up to date."""
    with connected(url) as client:
        if group is None:
            show(list(client.every("/v1/fleet")), as_json, _show_fleet)
            return
        path = f"/v1/groups/{quote(group, safe='')}/outlook"
        found = client.send("GET", path, {"Prefer": f"wait={wait_s}"}, timeout=wait_s + _ANSWER_S).json()
        show(found, as_json, lambda _: _show_outlook(group, found))
        raise typer.Exit(0 if found["up_to_date"] and found["status"] in ("ok", "pending") else NOT_PASSED)


def _status(found: Document) -> str:
    return found["status"] + ("" if found["up_to_date"] else " (not up to date)")


def _show_outlook(group: str, found: Document) -> None:
    tables.say(f"Group {group} is {_status(found)}, from {found['as_of']} until {found['until']}")
    if found["reason"]:
        tables.say(f"Reason: {found['reason']}")
    if found["first_violation_at"]:
        unless = ", unless the open sets fly" if found["status"] == "pending" else ""
        tables.say(f"First violation at {found['first_violation_at']}{unless}")
    for warning in found["warnings"]:
        tables.say(f"Warning: {warning}")
    tables.show_checks(found["checks"])


def _show_fleet(groups: list[Document]) -> None:
    rows = (
        (
            one["id"],
            _status(one["outlook"]),
            one["outlook"]["first_violation_at"],
            one["hold"] and one["hold"]["actor"],
            one["outlook"]["reason"],
        )
        for one in groups
    )
    tables.table("Outlooks", ("group", "status", "first violation (UTC)", "held by", "reason"), rows)
