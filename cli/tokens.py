"""`tokens`: who may use the service."""

from typing import Annotated

import typer

from cli import tables
from cli.failures import CommandError
from cli.remote import DEFAULT_URL, Json, Name, Url, connected, show

app = typer.Typer(help="Create, list and revoke tokens.", no_args_is_help=True)


@app.command(epilog="Example: stationkeeper tokens create night-shift --role operator --role approver")
def create(
    name: Name,
    role: Annotated[list[str], typer.Option(help="viewer, telemetry, operator, approver, uplink or admin.")],
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Print a new token. It is shown only this once."""
    with connected(url) as client:
        made = client.post("/v1/tokens", {"name": name, "roles": role})
        if made["secret"] is None:
            raise CommandError(f"the token was made, but its answer was lost: revoke {name} and make another")
        show(made, as_json, lambda _: print(made["secret"]))


@app.command("list", epilog="Example: stationkeeper tokens list --json")
def listing(as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """List the tokens' names and roles."""
    with connected(url) as client:
        show(
            list(client.every("/v1/tokens")), as_json, tables.of("Tokens", "name", "roles", "created_at", "revoked_at")
        )


@app.command(epilog="Example: stationkeeper tokens revoke night-shift")
def revoke(name: Name, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """End a token at once."""
    with connected(url) as client:
        show(client.send("DELETE", f"/v1/tokens/{name}").json(), as_json, lambda _: tables.say(f"Revoked {name}."))
