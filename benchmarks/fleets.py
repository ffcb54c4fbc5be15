"""Simulated fleets for the benchmarks of the service."""

import numpy as np

from cli import demo_fleet
from cli.client import Client
from cli.demo_fleet import Document
from services.astro.arrays import Floats, Ints
from services.astro.constants import DAY
from services.astro.dynamics import Dynamics
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch, spaced, to_iso
from services.formats.environment_files import bundled_environment
from services.simulation.sensors import noisy_positions

END, NOISE_M = Epoch.parse("2024-03-01T00:00:00"), 5.0


def fixes(flyer: tuple[State, Dynamics], days: float, step_s: float, seed: int) -> tuple[Ints, Floats]:
    epochs = spaced(END + -days * DAY, END, step_s)
    truth = propagate(*flyer, bundled_environment(), END + -days * DAY)
    return epochs, noisy_positions(truth, epochs, "ITRF", NOISE_M, np.random.default_rng(seed)).round(3)


def body(epochs: Ints, positions: Floats) -> Document:
    states = [{"epoch": f"{t}Z", "position_m": p} for t, p in zip(to_iso(epochs), positions.tolist(), strict=True)]
    return {"frame": "ITRF", "sigma_position_m": NOISE_M, "states": states}


def add_group(client: Client, id: str, geo: bool, seed: int, days: int = 1) -> str:
    """Two spacecraft with fixes at 60 s, a batch for each day. A LEO pair plans a day, a GEO slot a fortnight."""
    group, spacecraft = demo_fleet.GROUPS["demo-slot" if geo else "demo-formation"]
    strategy, ids = dict(group["strategy"]), (f"{id}-a", f"{id}-b")
    if geo:
        members = [member | {"id": name} for member, name in zip(strategy["members"], ids, strict=False)]
        strategy |= {"members": members, "longitude_deg": 3.3 * seed % 360 - 180}
    else:
        strategy |= {"chief": ids[0], "deputies": [strategy["deputies"][0] | {"id": ids[1]}], "horizon_s": DAY}
    for k, (name, flyer) in enumerate(demo_fleet.launch(strategy, spacecraft, END).items()):
        client.put(f"/v1/spacecraft/{name}", spacecraft)
        epochs, positions = fixes(flyer, days, 60, 2 * seed + k)
        for part in np.array_split(np.arange(len(epochs)), days):
            client.post(f"/v1/spacecraft/{name}/telemetry", body(epochs[part], positions[part]))
    client.put(f"/v1/groups/{id}", {"strategy": strategy, "clock": "simulated"})
    return id
