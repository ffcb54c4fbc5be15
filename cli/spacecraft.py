"""`spacecraft`: editing, gauging and retiring a spacecraft."""

from typing import Annotated

import typer

from cli import editing, tables
from cli.remote import DEFAULT_URL, Json, Name, Url, connected, show

app = typer.Typer(help="Edit, gauge and retire spacecraft.", no_args_is_help=True)


@app.command(epilog="Example: stationkeeper spacecraft edit sat-1 --set cr=1.25 --set thrusters.0.thrust_n=9.8")
def edit(
    id: Name,
    changes: editing.Changes = None,
    if_match: editing.IfMatch = None,
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Change a spacecraft's settings, unless someone else has changed them meanwhile."""
    with connected(url) as client:
        done = editing.edit(client, f"/v1/spacecraft/{id}", changes, if_match)
        show(done.after | {"etag": done.etag}, as_json, lambda _: tables.say(f"Spacecraft {done.in_words}"))


@app.command(epilog="Example: stationkeeper spacecraft gauge sat-1 --mass-kg 2874.5 --epoch 2024-03-01T00:00:00Z")
def gauge(
    id: Name,
    mass_kg: Annotated[float, typer.Option(help="The whole mass, not only the propellant.")],
    epoch: Annotated[str, typer.Option(help="When it was measured. ISO 8601, in UTC.")],
    as_json: Json = False,
    url: Url = DEFAULT_URL,
) -> None:
    """Report a measured mass, from which the propellant ledger counts on."""
    with connected(url) as client:
        done = client.post(f"/v1/spacecraft/{id}/masses", {"epoch": epoch, "mass_kg": mass_kg})
        show(done, as_json, lambda _: tables.say(f"The mass of {id} is now {done['current_mass_kg']:.3f} kg."))


@app.command(epilog="Example: stationkeeper spacecraft retire sat-1")
def retire(id: Name, as_json: Json = False, url: Url = DEFAULT_URL) -> None:
    """Retire a spacecraft that is in no group. Its records stay."""
    with connected(url) as client:
        client.send("DELETE", f"/v1/spacecraft/{id}")
        show({"id": id, "retired": True}, as_json, lambda _: tables.say(f"Retired spacecraft {id}."))
