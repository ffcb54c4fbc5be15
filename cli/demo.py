"""`demo`: a simulated fleet, put through the HTTP API as any client would."""

from typing import Any

import numpy as np

from cli import tables
from cli.client import Client
from cli.failures import CommandError
from cli.supervisor import Running
from services.astro.constants import DAY
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch, spaced, to_iso
from services.formats.environment_files import bundled_environment
from services.geo.geo_ei import GeoEi
from services.operations import clock, documents
from services.operations.settings import PREFIX
from services.simulation import orbits
from services.simulation.sensors import noisy_positions

Document = dict[str, Any]

_NOISE_M = 5.0
_LEO: Document = {
    "mass_kg": 100.0, "dry_mass_kg": 85.0, "drag_area_m2": 1.0, "cd": 2.2, "srp_area_m2": 1.0, "cr": 1.3,
    "thrusters": [{"id": "main", "thrust_n": 1.0, "isp_s": 220.0, "min_on_s": 0.5, "max_on_s": 300.0, "slew_s": 180.0}],
}  # fmt: skip
_GEO: Document = {
    "mass_kg": 3000.0, "dry_mass_kg": 2400.0, "drag_area_m2": 113.0, "cd": 2.2, "srp_area_m2": 113.0, "cr": 1.3,
    "thrusters": [
        {"id": name, "thrust_n": 10.0, "isp_s": 290.0, "min_on_s": 0.1, "direction_rtn": direction}
        for name, direction in {"east": [0, 1, 0], "west": [0, -1, 0], "north": [0, 0, 1], "south": [0, 0, -1]}.items()
    ],
}  # fmt: skip
_PAIR: Document = {
    "kind": "lqr_pwm",
    "chief": "demo-chief",
    "deputies": [{"id": "demo-deputy", "geometry": {"kind": "along_track", "separation_m": 200e3}}],
}
_SLOT: Document = {
    "kind": "geo_ei",
    "longitude_deg": 19.2,
    "longitude_half_width_deg": 0.1,
    "latitude_half_width_deg": 0.1,
    "cycle_days": 14,
    "eccentricity_radius": 2.25e-4,
    "members": [{"id": "demo-geo"}],
}


def show_demo(running: Running) -> None:
    """On a data folder that has the fleet already, this shows the cycles that are stored."""
    if running.token is None:
        raise CommandError(f"the demo needs the admin token of this database: set {PREFIX}ADMIN_TOKEN")
    client, now = Client(running.url, running.token), clock.now().rounded_up(1)
    known = {group["id"] for group in client.get("/v1/groups", limit=1000)["items"]}
    for name, strategy, launch in (("demo-formation", _PAIR, _launch_pair), ("demo-slot", _SLOT, _launch_geo)):
        if name not in known:
            launch(client, now)
            client.put(f"/v1/groups/{name}", {"strategy": strategy, "clock": "simulated"})
        stored = client.get(f"/v1/groups/{name}/cycles", limit=1)["items"]
        tables.show_cycle(stored[0] if stored else client.compute(f"/v1/groups/{name}/cycles"))


def _launch_pair(client: Client, now: Epoch) -> None:
    chief = orbits.circular(now, 585e3, 10.0)
    dynamics = Dynamics(ForceModel.suited_to(chief.array), documents.load(Body, _LEO))
    deputy = orbits.ahead_of(chief, 210e3, dynamics, bundled_environment())
    _launch(client, "demo-chief", _LEO, chief, dynamics, DAY / 2, 60.0)
    _launch(client, "demo-deputy", _LEO, deputy, dynamics, DAY / 2, 60.0)


def _launch_geo(client: Client, now: Epoch) -> None:
    slot = documents.load(GeoEi, _SLOT)
    dynamics = Dynamics(ForceModel(8, 8, sun_moon=True, srp=True), documents.load(Body, _GEO))
    state = orbits.on_station(now, slot, slot.members[0], dynamics, bundled_environment())
    _launch(client, "demo-geo", _GEO, state, dynamics, 2 * DAY, 600.0)


def _launch(
    client: Client, id: str, config: Document, state: State, dynamics: Dynamics, arc_s: float, step_s: float
) -> None:
    """Registers a spacecraft, and posts the fixes of the arc that ends in this state."""
    client.put(f"/v1/spacecraft/{id}", config)
    if client.get(f"/v1/spacecraft/{id}/telemetry/batches", limit=1)["items"]:
        return
    epochs = spaced(state.epoch + -arc_s, state.epoch, step_s)
    truth = propagate(state, dynamics, bundled_environment(), state.epoch + -arc_s)
    positions = noisy_positions(truth, epochs, "ITRF", _NOISE_M, np.random.default_rng(list(id.encode())))
    states = [{"epoch": t, "position_m": p} for t, p in zip(to_iso(epochs), positions.tolist(), strict=True)]
    client.post(f"/v1/spacecraft/{id}/telemetry", {"frame": "ITRF", "sigma_position_m": _NOISE_M, "states": states})
