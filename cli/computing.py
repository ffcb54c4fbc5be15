"""`fit`, `propagate` and `cycle`: work for the service's workers; and `waive`, for a cycle that was rejected."""

from pathlib import Path
from typing import Annotated

import typer

from cli import burn_options, tables
from cli.failures import NOT_PASSED
from cli.remote import DEFAULT_URL, Json, Name, Reason, Url, connected, save, show

app = typer.Typer()
Time = Annotated[str | None, typer.Option(help="ISO 8601, in UTC.")]
_CYCLE_EXAMPLES = f"""A burn is {burn_options.BURN}.

Examples:

stationkeeper cycle slot-19e

stationkeeper cycle slot-19e --dry-run --burn sat-1,east,2024-03-01T06:00:00Z,20"""


@app.command(epilog="Example: stationkeeper fit sat-1 --start 2024-03-01T00:00:00Z")
def fit(spacecraft: Name, start: Time = None, end: Time = None, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Determine an orbit from stored telemetry, and exit with 3 if it is suspect."""
    with connected(url) as client:
        orbit = client.compute(f"/v1/spacecraft/{spacecraft}/orbit-determinations", {"start": start, "end": end})
        show(orbit, as_json, tables.show_orbit)
        raise typer.Exit(0 if orbit["quality"] == "good" else NOT_PASSED)


@app.command(epilog="Example: stationkeeper propagate sat-1 --duration-s 86400 --format oem --output sat-1.oem")
def propagate(
    spacecraft: Name,
    start: Time = None,
    end: Time = None,
    duration_s: Annotated[float | None, typer.Option(help="A day, unless --end is given.")] = None,
    step_s: float = 600.0,
    frame: str = "GCRF",
    covariance: Annotated[bool, typer.Option("--covariance", help="For each state; not in a table or CSV.")] = False,
    format: Annotated[str | None, typer.Option(help="oem, oem-xml, ocm, itc or csv, instead of a table.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="A file; an OEM by default.")] = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Predict a spacecraft's orbit, with the commands that it has on board."""
    span = {"start": start, "end": end, "duration_s": 86400.0 if end is None and duration_s is None else duration_s}
    with connected(url) as client:
        asked = {"spacecraft_id": spacecraft, "step_s": step_s, "frame": frame, "covariance": covariance, **span}
        found = client.finished("/v1/propagations", asked)
        if format or output:
            by_ending = {".ocm": "ocm", ".itc": "itc"}.get(output.suffix.lower() if output else "")
            save(client, found, format or by_ending, output, "oem")
        else:
            show(client.get(found), as_json, tables.show_states)


@app.command(epilog=_CYCLE_EXAMPLES)
def cycle(
    group: Name,
    as_of: Time = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="A what-if: offer and supersede nothing.")] = False,
    burn: Annotated[
        list[str] | None,
        typer.Option(help="Commanded as it is, and the planner does the rest. Repeatable."),
    ] = None,
    only_given_burns: Annotated[bool, typer.Option("--only-given-burns", help="The planner adds nothing.")] = False,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Run a group's cycle, and exit with 3 if it is rejected or fails."""
    burns = [burn_options.given_burn(text) for text in burn or ()]
    asked = {"as_of": as_of, "dry_run": dry_run, "burns": burns, "only_given_burns": only_given_burns}
    with connected(url) as client:
        done = client.compute(f"/v1/groups/{group}/cycles", asked)
        show(done, as_json, tables.show_cycle)
        raise typer.Exit(NOT_PASSED if done["status"] in ("rejected", "failed") else 0)


@app.command(epilog='Example: stationkeeper waive CYCLE_ID --reason "the neighbours have agreed"')
def waive(cycle: Name, reason: Reason, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Accept the miss of a rejected cycle's best effort, which becomes proposed command sets."""
    with connected(url) as client:
        show(client.post(f"/v1/cycles/{cycle}/waive", {"reason": reason}), as_json, tables.show_cycle)
