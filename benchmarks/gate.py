"""What the outlook and the gate cost: an outlook against a cycle, and a claim against that of release 0.1.0."""

import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import fleets, stack
from benchmarks.stack import Stack
from benchmarks.timing import report, seconds
from cli import demo_fleet
from cli.client import Client
from db import engine
from services.astro.propagator import propagate
from services.astro.time import spaced
from services.formats.environment_files import bundled_environment
from services.operations.dispatch import run_job
from services.operations.outlook import refresh_outlook
from services.operations.platform import Settings
from services.shapes import JsonObject
from services.simulation.sensors import noisy_positions

Row = tuple[str, float, str]
_RELEASE, _ROUNDS, _CLAIMS, _NEW_S = "5adef2c", 5, 30, 300


def _approved(client: Client, cycle: JsonObject) -> list[JsonObject]:
    return [
        client.post(f"/v1/command-sets/{one['id']}/approve", {"digest": one["digest"]}) for one in cycle["command_sets"]
    ]


def _outlook(service: Stack, name: str, geo: bool) -> Iterator[Row]:
    """Both run in this process, with their reading and writing, so that neither has a queue's delay."""
    client, database = service.client, engine.connect(service.database_url)
    id, random = fleets.add_group(client, name.replace(" ", "-"), geo, 7), np.random.default_rng(0)
    spacecraft = demo_fleet.GROUPS["demo-slot" if geo else "demo-formation"][1]
    flyers = demo_fleet.launch(client.get(f"/v1/groups/{id}")["strategy"], spacecraft, fleets.END)
    truths = {member: propagate(*flyer, bundled_environment(), fleets.END + 1800) for member, flyer in flyers.items()}
    jobs = (client.post(f"/v1/groups/{id}/cycles", {"as_of": str(fleets.END)})["id"] for _ in range(_ROUNDS))
    cycle_s = min(seconds(partial(run_job, database, Settings(), job)) for job in jobs)
    sets = _approved(client, client.get(f"/v1/groups/{id}/cycles")["items"][0])

    def after_new_fixes(turn: int) -> float:
        epochs = spaced(fleets.END + (turn * _NEW_S // 2 + 60), fleets.END + (turn + 1) * _NEW_S // 2, 60)
        for member, truth in truths.items():
            positions = noisy_positions(truth, epochs, "ITRF", fleets.NOISE_M, random)
            client.post(f"/v1/spacecraft/{member}/telemetry", fleets.body(epochs, positions))
        return seconds(partial(refresh_outlook, database, id))

    waiting_s = min(map(after_new_fixes, range(_ROUNDS)))
    for one in sets:
        claim = client.post("/v1/uplink/claims", {"group_id": id, "spacecraft_id": one["spacecraft_id"]})
        client.post(f"/v1/command-sets/{one['id']}/uplinked", {"claim_id": claim["claim_id"]})
    on_board_s = min(map(after_new_fixes, range(_ROUNDS, 2 * _ROUNDS)))
    yield f"{name}: a cycle (ms)", 1e3 * cycle_s, ""
    yield f"{name}: an outlook after new fixes over a cycle, its sets open", waiting_s / cycle_s, "0.2"
    yield f"{name}: the same, its sets on board", on_board_s / cycle_s, "0.2"


def _claims(services: list[Stack]) -> Iterator[Row]:
    """The two versions take turns, with their workers stopped."""
    for service in services:
        groups = [fleets.add_group(service.client, f"claimed-{k}", True, k) for k in range(_CLAIMS // 2)]
        with service.workers(2):
            for id in groups:
                _approved(service.client, service.client.compute(f"/v1/groups/{id}/cycles"))

    def claim(service: Stack, id: str) -> None:
        if not service.client.post("/v1/uplink/claims", {"group_id": id}):
            raise RuntimeError(f"{id} had nothing to claim")

    now, released = np.median([[seconds(partial(claim, one, id)) for one in services] for id in groups * 2], axis=0)
    yield "A claim in 0.1.0 (ms)", 1e3 * released, ""
    yield "A claim with nothing changed, over that", now / released, "1.5"


def main() -> None:
    with tempfile.TemporaryDirectory() as source:
        archive = subprocess.run(
            ["git", "archive", _RELEASE], cwd=Path(__file__).parent.parent, capture_output=True, check=True
        )
        subprocess.run(["tar", "x", "-C", source], input=archive.stdout, check=True)
        with stack.running() as service, stack.running(source) as released:
            rows = [
                *_outlook(service, "A LEO pair", False),
                *_outlook(service, "A GEO pair", True),
                *_claims([service, released]),
            ]
    report("The outlook and the gate", ("figure", "measured", "target"), rows)
