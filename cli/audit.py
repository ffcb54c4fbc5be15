"""`audit` and `replay`: the record, and the proof of it."""

import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

from cli import tables
from cli.client import Client
from cli.failures import NOT_PASSED, CommandError
from cli.remote import DEFAULT_URL, Json, Url, connected, show
from services.commands.chain import first_fault

Document = dict[str, Any]
app = typer.Typer()
audit = typer.Typer(help="Show and verify the audit trail.", no_args_is_help=True)
app.add_typer(audit, name="audit")


def _chains(client: Client) -> Iterator[tuple[str, list[Document]]]:
    return (
        (chain, list(entries)) for chain, entries in groupby(client.every("/v1/audit"), lambda entry: entry["chain"])
    )


@audit.command("show", epilog="Example: stationkeeper audit show spacecraft:sat-1")
def show_trail(
    chain: Annotated[str, typer.Argument(help="A cycle's id, spacecraft:ID, group:ID or service.")],
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Show one trail."""
    with connected(url) as client:
        if not (entries := list(client.every("/v1/audit", chain=chain))):
            raise CommandError(f"there is no trail named {chain!r}")
        show(entries, as_json, tables.show_trail)


@audit.command(epilog="Example: stationkeeper audit head > heads.json")
def head(url: Url = DEFAULT_URL) -> None:
    """Print the head of every chain. Keep it where the database's owner cannot change it."""
    with connected(url) as client:
        print(
            json.dumps(
                {chain: {k: entries[-1][k] for k in ("sequence", "hash")} for chain, entries in _chains(client)},
                indent=1,
            )
        )


@audit.command(epilog="Example: stationkeeper audit verify --head heads.json")
def verify(
    head: Annotated[
        Path | None, typer.Option(help="An export of `audit head`; it shows a cut tail or a rewritten chain.")
    ] = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Recompute every hash here, and exit with 3 if an entry was changed, removed or reordered."""
    with connected(url) as client:
        heads, faults, count = _read_heads(head) if head else {}, {}, 0
        for chain, entries in _chains(client):
            count, (sequence, expected) = count + 1, heads.pop(chain, (1, entries[0]["hash"]))
            if fault := first_fault(chain, entries):
                faults[chain] = fault
            elif len(entries) < sequence:
                faults[chain] = f"its tail was cut: it ends at entry {len(entries)}, and had {sequence}"
            elif entries[sequence - 1]["hash"] != expected:
                faults[chain] = f"it was rewritten: entry {sequence} is not the exported one"
        faults |= dict.fromkeys(heads, "the whole chain is gone")
        lines = [f"{chain}: {fault}" for chain, fault in faults.items()] or [f"All {count} chains verify."]
        show({"chains": count, "faults": faults}, as_json, lambda _: tables.say("\n".join(lines)))
        raise typer.Exit(NOT_PASSED if faults else 0)


def _read_heads(path: Path) -> dict[str, tuple[int, str]]:
    try:
        return {chain: (int(one["sequence"]), one["hash"]) for chain, one in json.loads(path.read_bytes()).items()}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise CommandError(f"{path} is not an export of `stationkeeper audit head`") from None


@app.command(epilog="Example: stationkeeper replay 66029d98-1106-45a2-81bd-a4814a85333a")
def replay(cycle: str, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Compute a cycle again from its recorded inputs, and exit with 3 if the commands differ."""
    with connected(url) as client:
        result = client.compute(f"/v1/cycles/{cycle}/replays")
        same = f"The commands are the same{', bit for bit' * result['bit_for_bit']}."
        then, now = (result["software_versions"][name] for name in ("recorded", "now"))
        lines = [f"Recorded by version {then}, replayed by version {now}. The audit trail verifies."] * (then != now)
        show(result, as_json, lambda _: tables.say("\n".join([*lines, *(result["differences"] or [same])])))
        raise typer.Exit(0 if result["same"] else NOT_PASSED)
