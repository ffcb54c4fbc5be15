"""`uplink`: clients of the claim protocol."""

import os
import time
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from cli import tables
from cli.client import Client
from cli.failures import NOT_PASSED, UNREACHABLE, CommandError
from cli.remote import DEFAULT_URL, Url, connected

Document = dict[str, Any]
Sender = Callable[[Document, Callable[[], None]], None]

app = typer.Typer(help="Claim approved command sets and send them on.", no_args_is_help=True)
Group = Annotated[str | None, typer.Option(help="Only this group's sets; needed for a simulated group.")]
Once = Annotated[bool, typer.Option("--once", help="Stop when nothing is left, instead of waiting for more.")]
Lease = Annotated[float, typer.Option(min=1, help="Seconds after which an unreported claim is in doubt.")]
_IDLE_S = 2.0
# A claim waits only briefly for the judge, since other spacecraft's claims are behind it. --once gives up in the end.
_CLAIM_WAIT_S, _PATIENCE_S = 10, 600.0


class _Outcome(Enum):
    SENT = auto()
    IN_DOUBT = auto()
    NOT_YET = auto()
    NOTHING = auto()


def _run(client: Client, claims: Sequence[Document], send: Sender, once: bool, is_up: Callable[[], bool]) -> None:
    """Nothing is claimed while the way on is down. With --once, a set left in doubt or unjudged gives exit code 3."""
    all_sent, waiting_since = True, None
    while True:
        try:
            if not is_up():
                raise CommandError("the destination cannot be reached, so nothing is claimed", UNREACHABLE)
            outcomes = {_take(client, claim, send) for claim in claims}
        except CommandError as error:
            if once or error.code != UNREACHABLE:
                raise
            tables.say(f"Waiting: {error}")
            outcomes = set()
        all_sent &= _Outcome.IN_DOUBT not in outcomes
        if _Outcome.NOT_YET not in outcomes:
            waiting_since = None
        elif waiting_since is None:
            waiting_since = time.monotonic()
            tables.say("Waiting: an approved set must be judged again before it is handed over")
        if outcomes & {_Outcome.SENT, _Outcome.IN_DOUBT}:
            continue
        if once and waiting_since is None:
            raise typer.Exit(0 if all_sent else NOT_PASSED)
        if once and waiting_since is not None and time.monotonic() - waiting_since > _PATIENCE_S:
            raise CommandError("an approved set has still not been judged again: see that a worker runs", NOT_PASSED)
        time.sleep(_IDLE_S)


def _take(client: Client, request: Document, send: Sender) -> _Outcome:
    answer = client.send("POST", "/v1/uplink/claims", {"Prefer": f"wait={_CLAIM_WAIT_S}"}, json=request)
    if answer.status_code == 204:
        return _Outcome.NOT_YET if "Retry-After" in answer.headers else _Outcome.NOTHING
    claim = answer.json()
    command_set, proof = claim["command_set"], {"claim_id": claim["claim_id"]}
    ends = [claim["lease_until"], *([] if command_set["simulated"] else [command_set["commands"][0]["start"]])]

    def check_time() -> None:
        if datetime.now(UTC) >= min(map(datetime.fromisoformat, ends)):
            raise CommandError("the lease ran out, or the first command's time came, before all were sent")

    try:
        send(command_set, check_time)
    except (CommandError, OSError) as error:
        client.post(f"/v1/command-sets/{command_set['id']}/in-doubt", proof | {"reason": str(error)[:2000]})
        tables.say(f"Command set {command_set['id']} is in doubt: {error}")
        return _Outcome.IN_DOUBT
    client.post(f"/v1/command-sets/{command_set['id']}/uplinked", proof)
    tables.say(f"Command set {command_set['id']} for {command_set['spacecraft_id']} is uplinked")
    return _Outcome.SENT


@app.command(epilog="Example: stationkeeper uplink yamcs yamcs.yaml")
def yamcs(config: Path, group: Group = None, once: Once = False, lease_s: Lease = 600, url: Url = DEFAULT_URL) -> None:
    """Send through Yamcs, with each command's time as an argument, and confirm from its command history."""
    from cli.files import checked, read_yaml
    from cli.yamcs import Yamcs, YamcsConfig
    from services.shapes import dump

    with connected(url) as client:
        link = Yamcs(dump(checked(YamcsConfig, read_yaml(config), config)))
        claims = [{"spacecraft_id": id, "group_id": group, "lease_s": lease_s} for id in link.config["spacecraft"]]
        _run(client, claims, link.send, once, link.is_up)


@app.command(epilog="Example: stationkeeper uplink folder outbox --spacecraft sat-1")
def folder(
    path: Annotated[Path, typer.Argument(exists=True, file_okay=False, writable=True)],
    spacecraft: Annotated[str | None, typer.Option(help="Only this spacecraft's sets.")] = None,
    group: Group = None,
    once: Once = False,
    lease_s: Lease = 600,
    url: Url = DEFAULT_URL,
) -> None:
    """Drop each set into a folder as an OPM (drag areas as CSV). A file appears whole or not at all."""
    with connected(url) as client:
        claim = {"spacecraft_id": spacecraft, "group_id": group, "lease_s": lease_s}
        _run(client, [claim], partial(_drop, client, path), once, lambda: os.access(path, os.W_OK))


def _drop(client: Client, folder: Path, command_set: Document, check_time: Callable[[], None]) -> None:
    format = "csv" if command_set["commands"][0]["kind"] == "drag_area" else "opm"
    content = client.send("GET", f"/v1/command-sets/{command_set['id']}", params={"format": format}).content
    partial_file = folder / f".{command_set['id']}.part"
    with partial_file.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    check_time()
    partial_file.rename(folder / f"{command_set['spacecraft_id']}_{command_set['id']}.{format}")
    directory = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(directory)
    finally:
        os.close(directory)
