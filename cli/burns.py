"""`burns`: a spacecraft's burns on record, and those that no cycle commanded."""

from typing import Annotated

import typer

from cli import burn_options, tables
from cli.remote import DEFAULT_URL, Json, Name, Reason, Url, connected, show

app = typer.Typer(help="List, report and withdraw burns.", no_args_is_help=True)
_show_burns = tables.of(
    "Burns", "id", "status", "start", "duration_s", "thrust_n", "thruster_id", "propellant_kg", "command_id"
)
_REPORT = (
    "Example: stationkeeper burns report sat-1 --start 2024-03-01T06:00:00Z --duration-s 12 --thrust-n 10 "
    "--isp-s 290 --direction 0,-1,0"
)


@app.command("list", epilog="Example: stationkeeper burns list sat-1")
def listing(spacecraft: Name, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """List a spacecraft's burns, commanded or reported."""
    with connected(url) as client:
        show(list(client.every(f"/v1/spacecraft/{spacecraft}/burns")), as_json, _show_burns)


@app.command(epilog=_REPORT)
def report(
    spacecraft: Name,
    start: Annotated[str, typer.Option(help="ISO 8601, in UTC. It may lie ahead.")],
    duration_s: Annotated[float, typer.Option()],
    thrust_n: Annotated[float, typer.Option()],
    isp_s: Annotated[float, typer.Option()],
    direction: Annotated[str, typer.Option(metavar="R,T,N", help="Of the thrust: radial, transverse, normal.")],
    thruster: Annotated[str | None, typer.Option(help="The id of the thruster that fired.")] = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Report a burn that the service did not command, so that fits, plans and the propellant ledger count it."""
    burn = {
        "start": start,
        "duration_s": duration_s,
        "thrust_n": thrust_n,
        "isp_s": isp_s,
        "direction_rtn": burn_options.direction(direction),
        "thruster_id": thruster,
    }
    with connected(url) as client:
        show(client.post(f"/v1/spacecraft/{spacecraft}/burns", burn), as_json, lambda one: _show_burns([one]))


@app.command(epilog='Example: stationkeeper burns withdraw sat-1 BURN_ID --reason "the duration was mistyped"')
def withdraw(spacecraft: Name, burn: Name, reason: Reason, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Withdraw a burn. It stays on record, but no fit, prediction or ledger counts it."""
    with connected(url) as client:
        done = client.post(f"/v1/spacecraft/{spacecraft}/burns/{burn}/withdraw", {"reason": reason})
        show(done, as_json, lambda one: _show_burns([one]))
