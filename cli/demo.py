"""`demo`: a simulated fleet with some history, put through the HTTP API as any client would."""

from urllib.parse import quote

import numpy as np

from cli import demo_fleet, tables
from cli.client import Client
from cli.demo_fleet import Document
from cli.failures import CommandError
from cli.supervisor import Running
from services.astro.constants import DAY
from services.astro.dynamics import Dynamics
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch, spaced, to_iso
from services.commands.command_set import area_changes, burn_commands
from services.cycle.group import Group
from services.formats.environment_files import bundled_environment
from services.operations import platform
from services.operations.commanding import CommandSet
from services.operations.platform import PREFIX
from services.shapes import load, parse
from services.simulation.sensors import noisy_positions

_NOISE_M, _PAST_CYCLES = 5.0, 2
Flyers = dict[str, tuple[State, Dynamics]]


def show_demo(running: Running) -> None:
    """On a data folder that has the fleet already, this shows the cycles that are stored."""
    if running.token is None:
        raise CommandError(f"the demo needs the admin token of this database: set {PREFIX}ADMIN_TOKEN")
    client, now = Client(running.url, running.token), platform.now().rounded_up(60) + -60
    known = {group["id"] for group in client.every("/v1/groups")}
    for id, (group, spacecraft) in demo_fleet.GROUPS.items():
        if id not in known:
            print(f"Flying {id} through its first cycles.", flush=True)
            _make_history(client, id, group | {"clock": "simulated"}, spacecraft, now)
        stored = client.get(f"/v1/groups/{id}/cycles", limit=1)["items"]
        tables.show_cycle(stored[0] if stored else client.compute(f"/v1/groups/{id}/cycles"))
    print(f"\nConsole, signed in: {running.url}/#token={quote(running.token, safe='')}", flush=True)


def _make_history(client: Client, id: str, group: Document, spacecraft: Document, now: Epoch) -> None:
    """Past cycles are approved and flown; the last one waits for a decision."""
    strategy = parse(Group, group).strategy
    as_of = now + -_PAST_CYCLES * strategy.cycle_s
    arc_s, step_s = (2 * DAY, 900.0) if group["strategy"]["kind"] == "geo_ei" else (DAY / 2, 120.0)
    flyers = demo_fleet.launch(group["strategy"], spacecraft, as_of)
    for member in flyers:
        client.put(f"/v1/spacecraft/{member}", spacecraft)
    client.put(f"/v1/groups/{id}", group)
    _report(client, flyers, as_of + -arc_s, as_of, step_s)
    for _ in range(_PAST_CYCLES):
        sets = client.compute(f"/v1/groups/{id}/cycles", {"as_of": str(as_of)})["command_sets"]
        for one in sets:
            _uplink(client, one, flyers)
        flyers = _report(client, flyers, as_of + step_s, as_of := as_of + strategy.cycle_s, step_s)
        for one in sets:
            client.post(f"/v1/command-sets/{one['id']}/executed")
    client.finished(f"/v1/groups/{id}/cycles", {"as_of": str(as_of)})


def _uplink(client: Client, one: Document, flyers: Flyers) -> None:
    client.post(f"/v1/command-sets/{one['id']}/approve", {"digest": one["digest"]})
    claim = client.post("/v1/uplink/claims", {name: one[name] for name in ("group_id", "spacecraft_id")})
    client.post(f"/v1/command-sets/{one['id']}/uplinked", {"claim_id": claim["claim_id"]})
    commands = load(CommandSet, one).commands
    burns = [command.burn for command in burn_commands(commands)]
    areas = area_changes(commands)
    state, dynamics = flyers[one["spacecraft_id"]]
    flyers[one["spacecraft_id"]] = state, dynamics.with_burns(burns).with_areas(areas)


def _report(client: Client, flyers: Flyers, start: Epoch, end: Epoch, step_s: float) -> Flyers:
    """Posts each spacecraft's fixes over a span, and gives where they are at its end."""
    epochs, flown = spaced(start, end, step_s), {}
    for id, (state, dynamics) in flyers.items():
        truth = propagate(state, dynamics, bundled_environment(), end, start)
        positions = noisy_positions(truth, epochs, "ITRF", _NOISE_M, np.random.default_rng([len(epochs), *id.encode()]))
        states = [{"epoch": t, "position_m": p} for t, p in zip(to_iso(epochs), positions.tolist(), strict=True)]
        client.post(f"/v1/spacecraft/{id}/telemetry", {"frame": "ITRF", "sigma_position_m": _NOISE_M, "states": states})
        flown[id] = truth.state(end), dynamics
    return flown
