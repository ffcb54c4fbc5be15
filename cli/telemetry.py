"""`apply`, `upload`, `batches` and `withdraw`: getting a fleet and its telemetry into the service."""

from pathlib import Path
from typing import Annotated

import typer

from cli import tables
from cli.failures import NOT_PASSED, CommandError
from cli.file_options import with_file_options
from cli.remote import DEFAULT_URL, Json, Name, Reason, Url, connected, show

app = typer.Typer()


@app.command(epilog="Example: stationkeeper apply fleet.yaml")
def apply(fleet: Path, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Register or update the stations, spacecraft and groups of a YAML file. Nothing else is removed."""
    from cli.fleet_file import read_fleet
    from services.shapes import dump

    with connected(url) as client:
        stored = {
            section: [client.put(f"/v1/{section}/{id}", config) for id, config in entries.items()]
            for section, entries in dump(read_fleet(fleet)._asdict()).items()
        }
        rows = [(section, one["id"], one.get("revision")) for section, found in stored.items() for one in found]
        show(stored, as_json, lambda _: tables.table("Applied", ("section", "id", "revision"), rows))
        if not as_json:
            for group in stored["groups"]:
                tables.show_pending_approval(group)


@app.command(epilog="Example: stationkeeper upload sat-1 fixes.csv --frame ITRF --time-scale GPS --dry-run")
@with_file_options
def upload(
    options: dict[str, str],
    spacecraft: Name,
    files: list[Path],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show how it is understood; store nothing.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 3 on a rejected row or a warning.")] = False,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Upload telemetry files: CCSDS, SP3, TLEs or tables, gzipped or not."""
    with connected(url) as client:
        receipts, route = [], f"/v1/spacecraft/{spacecraft}/telemetry/files"
        try:
            for path in files:
                answer = client.send("POST", route, params=options | {"dry_run": dry_run}, content=path.read_bytes())
                receipts.append({"file": str(path), **answer.json()})
        except CommandError as error:
            raise CommandError(f"{path}: {error}", error.code) from None
        finally:
            if receipts:
                show(receipts, as_json, tables.show_receipts)
        if strict and any(one["rejected_count"] or one["warnings"] for one in receipts):
            raise typer.Exit(NOT_PASSED)


@app.command(epilog="Example: stationkeeper batches sat-1")
def batches(spacecraft: Name, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """List a spacecraft's latest batches of telemetry."""
    with connected(url) as client:
        found = client.get(f"/v1/spacecraft/{spacecraft}/telemetry/batches")["items"]
        show(found, as_json, tables.of("Batches", "id", "format", "accepted", "start", "end", "withdrawal"))


@app.command(epilog='Example: stationkeeper withdraw sat-1 BATCH_ID --reason "sent as UTC, was GPS"')
def withdraw(spacecraft: Name, batch: Name, reason: Reason, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Leave a batch out of later fits. It stays stored, and the audit trail says who withdrew it."""
    with connected(url) as client:
        done = client.post(f"/v1/spacecraft/{spacecraft}/telemetry/batches/{batch}/withdraw", {"reason": reason})
        show(done, as_json, lambda _: tables.say(f"Withdrew {done['accepted']} rows."))
