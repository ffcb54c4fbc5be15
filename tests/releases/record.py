"""Record this version's API, what it stores, and its answers: `python -m tests.releases.record`.

openapi.yaml          the description of the API
database.dump         a backup with every strategy, every status of a cycle and every state of a command set
answers.json.gz       what the service answered on that database, by path
demo-folder.tar.xz    the data folder of `demo`, stopped with one cycle still queued
demo-answers.json.gz  what the service answered on that folder
"""

import gzip
import json
import os
import shutil
import subprocess
import tarfile
import tempfile
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from importlib.metadata import version
from pathlib import Path
from urllib.parse import quote

import httpx

from benchmarks import cases
from cli.postgres import POSTGRES_VERSION, embedded_postgres, tool_for
from services.astro.constants import DAY
from services.operations.platform import now
from tests import fleet
from tests.conftest import ROOT
from tests.fleet import EPOCH
from tests.service.slots import slot_out_of_sight
from tests.stack import COMMAND, TOKEN, Api, Server, eventually, free_port, settings_env

BURN = {"start": str(EPOCH + 600), "duration_s": 2, "thrust_n": 1, "isp_s": 220, "direction_rtn": [0, 1, 0]}
KEYED = {"path": "/v1/spacecraft/lead/burns", "body": BURN, "headers": {"Idempotency-Key": "the-outside-burn"}}
LEFT_OUT = "log", "postmaster.opts", ".handle_pids.json", "pg_internal.init", "pgstat.stat", "serve.lock"


def window(start_s, end_s):
    return {"start": str(EPOCH + start_s), "end": str(EPOCH + end_s)}


def planned(api, group):
    cycle = api.cycle(group)
    assert cycle["status"] == "planned", cycle["reason"]
    return cycle["command_sets"]


def pair(api, states, config, separation_m, **strategy):
    ids = [api.register(name, config) for name in ("chief", "deputy")]
    for seed, (id, state) in enumerate(zip(ids, states, strict=True)):
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, config, 10800, 120, 0.5, seed))
    return api.group(fleet.pair_strategy(*ids, separation_m, **strategy))


def fly_the_examples(server):
    """Sets that are executed, uplinked and rejected; a withdrawn batch and an outside burn."""
    api = server.api
    for file, names in {"fleet": ("lead", "trail"), "fleet-geo": ("geo-1", "geo-2")}.items():
        server.cli("apply", ROOT / f"examples/{file}.yaml")
        for name in names:
            server.cli("upload", name, ROOT / f"examples/telemetry/{name}.csv")
    api.act(api.uplink(planned(api, "pair")[0]), "executed")
    api.cycle("pair")
    one, other = planned(api, "slot")
    api.uplink(one)
    api.act(other, "reject", {"reason": "réglage"})
    stray = fleet.fixes_until(fleet.leo_pair(epoch=EPOCH + 900)[0], fleet.LEO, 600, 60)
    batch = api.ok("POST", "/v1/spacecraft/lead/telemetry", stray)
    api.ok("POST", f"/v1/spacecraft/lead/telemetry/batches/{batch['batch_id']}/withdraw", {"reason": "not lead's"})
    api.ok("POST", **KEYED)


def fly_the_formations(api):
    """Sets that are superseded, proposed, approved, claimed and expired; a cycle with nothing to do."""
    group, deputy = fleet.launch_pair(api, constraints={"forbidden_windows": [window(14000, 15000)]})
    api.ok("PUT", f"/v1/spacecraft/{deputy}/contacts", {"windows": [window(2000, 2600), window(50000, 50600)]})
    planned(api, group)
    planned(api, group)

    api.approve(planned(api, pair(api, fleet.leo_pair(1020), fleet.LEO, 1000, kind="deadband", tolerance_m=10))[0])
    api.cycle(pair(api, fleet.leo_pair(5e3), fleet.LEO, 5e3, kind="deadband", tolerance_m=500))

    optimal = pair(api, fleet.leo_pair(202e3), fleet.LEO, 200e3, kind="formation_optimal", horizon_s=21600)
    assert api.claim(api.approve(planned(api, optimal)[0]), lease_s=7 * DAY)

    sail = fleet.LEO | {"drag_area_m2": 2, "drag_area_range_m2": [1, 3], "thrusters": []}
    low = fleet.leo_pair(12e3, altitude_m=450e3, inclination_deg=97)
    planned(api, pair(api, low, sail, 10e3, kind="differential_drag", tolerance_m=250))

    quick = fleet.LEO | {"thrusters": [fleet.PULSED | {"slew_s": 0, "max_on_s": 2}]}
    (late,) = planned(api, fleet.launch_pair(api, now(), quick, clock="wall", lead_time_s=20)[0])
    return late


def fly_the_slots(api):
    """The other two planners, a set in doubt, cycles that are rejected and fail, and a chosen line of sight."""
    for planner in ("relative", "optimal"):
        chief, deputy = (api.register(planner, fleet.GEO) for _ in range(2))
        apart = {"id": deputy, "eccentricity_centre": [-2.25e-4, 0], "inclination_centre_deg": [-0.025, 0]}
        strategy = fleet.slot_strategy(chief, apart, planner=planner, chief=chief, cycle_days=7)
        for id, state in fleet.geo_states(strategy).items():
            api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, fleet.GEO, DAY, 1800))
        group = api.group(strategy)
        one = planned(api, group)[0]
    api.act(one, "in-doubt", {"claim_id": api.claim(api.approve(one))["claim_id"], "reason": "the pass was lost"})
    api.cycle(group)
    api.cycle(fleet.launch_pair(api, min_separation_m=209e3)[0])
    api.cycle(api.group(fleet.slot_strategy(api.register("silent", fleet.GEO))), EPOCH)

    study = api.result(f"/v1/groups/{api.group(slot_out_of_sight(api))}/line-of-sight")
    api.result(f"/v1/line-of-sight/{study['id']}/choose", {"option": study["options"][0]["number"]})


def track_and_study(api):
    api.ok("PUT", "/v1/stations/north", {"latitude_deg": 60, "longitude_deg": 10, "altitude_m": 100})
    looks = [
        {"station": "north", "epoch": str(EPOCH + 60 * k), "range_m": 3.94e7 + k, "azimuth_deg": 169.4}
        for k in range(5)
    ]
    api.ok("POST", f"/v1/spacecraft/{api.register('tracked', fleet.GEO)}/tracking", {"measurements": looks})
    api.result("/v1/propagations", {"spacecraft_id": "trail", "duration_s": 3600, "step_s": 600})
    api.result("/v1/simulations", cases.scenario("techsat-21"))
    geometry = {"kind": "relative_ei", "eccentricity_m": [0, 300], "inclination_m": [0, 400]}
    wish = {"chief_orbit": {"altitude_m": 514e3, "inclination_deg": 97.4}, "epoch": str(EPOCH)}
    api.result("/v1/formation-designs", wish | {"deputies": [{"id": "x", "geometry": geometry}]})
    api.result(f"/v1/cycles/{api.ok('GET', '/v1/groups/pair/cycles')['items'][-1]['id']}/replays")


@contextmanager
def webhook_receiver():
    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(204)
            self.end_headers()

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Receiver) as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        yield f"127.0.0.1:{receiver.server_port}"
        receiver.shutdown()


def fill(server, receiver):
    api = server.api
    api.ok("POST", "/v1/tokens", {"name": "watcher", "roles": ["viewer"]})
    hook = api.ok("POST", "/v1/webhooks", {"url": f"http://{receiver}/cycles", "topics": ["cycle"]})
    late = fly_the_formations(api)
    fly_the_examples(server)
    fly_the_slots(api)
    track_and_study(api)
    api.ok("POST", f"/v1/alerts/{api.ok('GET', '/v1/alerts')['items'][0]['id']}/acknowledge")
    eventually(lambda: api.status(late) == "expired", 600)
    eventually(lambda: all(one["delivered_at"] for one in whole(api, f"/v1/webhooks/{hook['id']}/deliveries")["items"]))


def whole(api, path):
    """The answer, with all its pages if it is a list."""
    answer = api.ok("GET", path)
    while cursor := answer.get("next_cursor"):
        page = api.ok("GET", f"{path}{'&' if '?' in path else '?'}cursor={quote(cursor, safe='')}")
        answer = page | {"items": answer["items"] + page["items"]}
    return answer


def paths(api):
    def listed(path):
        return whole(api, path)["items"]

    lists = "spacecraft", "stations", "groups", "command-sets", "alerts", "tokens", "webhooks", "jobs"
    yield from (f"/v1/{name}" for name in (*lists, "environment/versions", "audit?chain=service"))
    yield from filter(None, (job["result_url"] for job in listed("/v1/jobs")))
    yield from (f"/v1/webhooks/{hook['id']}/deliveries" for hook in listed("/v1/webhooks"))
    for id in (one["id"] for one in listed("/v1/spacecraft")):
        parts = "telemetry/batches", "burns", "propellant", "calibrations", "contacts", "orbit-determinations"
        yield from (f"/v1/spacecraft/{id}/{name}" for name in parts)
        for one in listed(f"/v1/spacecraft/{id}/orbit-determinations"):
            yield f"/v1/orbit-determinations/{one['id']}/residuals"
        yield f"/v1/audit?chain=spacecraft:{id}"
    for id in (one["id"] for one in listed("/v1/groups")):
        yield from (f"/v1/groups/{id}/cycles", f"/v1/audit?chain=group:{id}")
        for cycle in listed(f"/v1/groups/{id}/cycles"):
            yield f"/v1/cycles/{cycle['id']}/audit"
            if api.get(f"/v1/cycles/{cycle['id']}/prediction").is_success:
                yield f"/v1/cycles/{cycle['id']}/prediction"


def write_answers(api, file):
    answers = {path: whole(api, path) for path in paths(api)}
    file.write_bytes(gzip.compress(json.dumps(answers).encode(), mtime=0))


def record_backup(release, folder):
    with webhook_receiver() as receiver, Server(folder, allowed_hosts=receiver) as server:
        fill(server, receiver)
        write_answers(server.api, release / "answers.json.gz")
    server.cli("backup", release / "database.dump", "--data-dir", folder / "data")


@contextmanager
def api_without_workers(data):
    with embedded_postgres(data / "postgres") as postgres:
        port, env = free_port(), settings_env(database_url=postgres.database_url, broker_url="database")
        process = subprocess.Popen(
            [COMMAND, "api", "--port", str(port)], env=env | {"STATIONKEEPER_LOG_LEVEL": "ERROR"}
        )
        try:
            with Api(f"http://127.0.0.1:{port}", TOKEN) as api:
                eventually(lambda: answers_at_all(api))
                yield api
        finally:
            process.terminate()
            process.wait(60)


def answers_at_all(api):
    with suppress(httpx.TransportError):
        return api.get("/healthz").is_success


def pack(data, file):
    """Without the write-ahead log, which a clean stop leaves no need for, and whatever tells of this computer."""
    postgres = data / "postgres"
    owner = {"user": postgres.stat().st_uid} if os.geteuid() == 0 else {}
    # Unforced, it refuses a folder that was not shut down cleanly.
    subprocess.run([tool_for("pg_resetwal", POSTGRES_VERSION), postgres], check=True, cwd=postgres, **owner)

    def anonymous(entry):
        if Path(entry.name).name in LEFT_OUT:
            return None
        entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
        return entry

    with tarfile.open(file, "w:xz", preset=9) as archive:
        archive.add(data, "data", filter=anonymous)


def record_demo(release, folder):
    with Server(folder, ["demo"]):
        pass
    with api_without_workers(folder / "data") as api:
        api.ok("POST", "/v1/groups/demo-formation/cycles", {})
        write_answers(api, release / "demo-answers.json.gz")
    pack(folder / "data", release / "demo-folder.tar.xz")


if __name__ == "__main__":
    release = Path(__file__).parent / version("stationkeeper")
    release.mkdir()
    shutil.copy(ROOT / "openapi.yaml", release)
    for record in (record_backup, record_demo):
        with tempfile.TemporaryDirectory() as folder:
            record(release, Path(folder))
