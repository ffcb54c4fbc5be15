"""Record this version's API, a database that it wrote, and its answers: `python -m tests.releases.record`."""

import gzip
import json
import shutil
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests import fleet
from tests.conftest import ROOT
from tests.stack import Server


def fill(server):
    api = server.api
    for file, names in {"fleet": ("lead", "trail"), "fleet-geo": ("geo-1", "geo-2")}.items():
        server.cli("apply", ROOT / f"examples/{file}.yaml")
        for name in names:
            server.cli("upload", name, ROOT / f"examples/telemetry/{name}.csv")
    api.ok("PUT", "/v1/stations/north", {"latitude_deg": 60, "longitude_deg": 10, "altitude_m": 100})
    api.ok("POST", "/v1/tokens", {"name": "watcher", "roles": ["viewer"]})
    api.act(api.uplink(api.cycle("pair")["command_sets"][0]), "executed")
    api.cycle("pair")
    one, other = api.cycle("slot")["command_sets"]
    api.uplink(one)
    api.act(other, "reject", {"reason": "réglage"})
    batch = api.ok(
        "POST",
        "/v1/spacecraft/lead/telemetry",
        fleet.fixes_until(fleet.leo_pair(epoch=fleet.EPOCH + 900)[0], fleet.LEO, 600, 60),
    )
    api.ok("POST", f"/v1/spacecraft/lead/telemetry/batches/{batch['batch_id']}/withdraw", {"reason": "not lead's"})
    api.job("/v1/propagations", {"spacecraft_id": "trail", "duration_s": 3600, "step_s": 600})
    api.job(
        "/v1/simulations",
        next(e for e in api.ok("GET", "/v1/example-scenarios")["items"] if e["id"] == "techsat-21")["scenario"],
    )


def paths(api):
    def listed(path):
        return api.ok("GET", path)["items"]

    yield from (f"/v1/{name}" for name in ("spacecraft", "stations", "groups", "command-sets", "alerts", "tokens"))
    yield from filter(None, (job["result_url"] for job in listed("/v1/jobs")))
    for id in (one["id"] for one in listed("/v1/spacecraft")):
        yield from (
            f"/v1/spacecraft/{id}/{name}"
            for name in ("telemetry/batches", "burns", "propellant", "orbit-determinations")
        )
        yield from (
            f"/v1/orbit-determinations/{one['id']}/residuals"
            for one in listed(f"/v1/spacecraft/{id}/orbit-determinations")
        )
        yield f"/v1/audit?chain=spacecraft:{id}"
    for cycle in (one for group in listed("/v1/groups") for one in listed(f"/v1/groups/{group['id']}/cycles")):
        yield from (f"/v1/cycles/{cycle['id']}/{name}" for name in ("audit", "prediction"))


if __name__ == "__main__":
    release = Path(__file__).parent / version("stationkeeper")
    release.mkdir()
    shutil.copy(ROOT / "openapi.yaml", release)
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        fill(server)
        answers = {path: server.api.ok("GET", path) for path in paths(server.api)}
        (release / "answers.json.gz").write_bytes(gzip.compress(json.dumps(answers).encode()))
        server.cli("backup", release / "database.dump", "--data-dir", Path(folder) / "data")
