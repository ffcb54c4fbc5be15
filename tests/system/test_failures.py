"""Killed processes, restarted servers, stated limits, tampering, and restoring a backup."""

import gzip
import json
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import psutil
import psycopg
import pytest

from benchmarks import cases
from services.astro.constants import DAY
from services.shapes import dump
from tests import fleet
from tests.fleet import EPOCH, launch_pair
from tests.stack import COMMAND, TOKEN, Api, Server, eventually, run_cli, settings_env, unique
from tests.system.parts import own_servers

YEAR = {
    "state": dump(fleet.leo_pair()[0]),
    "spacecraft": fleet.LEO,
    "duration_s": 399 * DAY,
    "step_s": DAY,
}


def until_answered(api, path, body):
    """As a careful client does: the same request under the same key, until it is answered."""
    headers = {"Idempotency-Key": unique("key")}

    def attempt():
        with suppress(httpx.TransportError):
            response = api.post(path, json=body, headers=headers)
            assert response.status_code in (200, 202, 503), response.text
            return response.is_success and response.json()

    return eventually(attempt, 90)


@pytest.mark.slow
def test_no_work_is_lost_or_done_twice_whatever_is_killed(tmp_path):
    with own_servers(tmp_path, job_lease_s=4, job_attempts=8, worker_processes=1, simulation_processes=1) as parts:
        parts.start_all("worker-1", "worker-2")
        api, sink = parts.api, parts.api.register("sink", fleet.LEO)
        groups = [fleet.launch_slot(api) for _ in range(4)]
        scheduled = launch_pair(api, schedule={"every_s": 3600})[0]
        jobs, batches, turn = [], [], threading.Semaphore(0)

        def ask():
            for k in range(200):
                if k % 34 == 0:
                    turn.acquire()
                jobs.append(until_answered(api, f"/v1/groups/{groups[k % 4]}/cycles", {})["id"])
                fix = {"frame": "GCRF", "states": [{"epoch": str(EPOCH + k), "position_m": [7e6, k, 0]}]}
                batches.append(until_answered(api, f"/v1/spacecraft/{sink}/telemetry", fix)["batch_id"])

        def ended():
            with suppress(psycopg.Error), psycopg.connect(parts.postgres.database_url) as connection:
                return connection.execute("SELECT count(*) FROM jobs WHERE status = 'succeeded'").fetchone()[0]
            return 0

        def restart(name):
            parts.kill(name)
            parts.start(name)

        blows = [
            lambda: [child.kill() for child in parts.children("worker-1")],
            lambda: restart("worker-2"),
            lambda: (restart("api"), eventually(api.is_ready, 240, "the API")),
            lambda: (parts.redis.flushall(), restart("redis")),
            lambda: (parts.postgres.server.stop(), parts.postgres.keep_up()),
        ]
        with ThreadPoolExecutor(1) as pool:
            asking = pool.submit(ask)
            try:
                for blow in blows:
                    turn.release()
                    before = ended()
                    eventually(lambda before=before: ended() > before + 1, 60, "work before the blow")
                    blow()
                    before = ended()
                    eventually(lambda before=before: ended() > before + 4, 60, "work after the blow")
            finally:
                turn.release(10)
            asking.result()
        eventually(lambda: ended() == 201, 180, "the end of all jobs")

        results = [api.ok("GET", f"/v1/jobs/{id}")["result_url"] for id in jobs]
        cycles = [c["id"] for group in groups for c in api.ok("GET", f"/v1/groups/{group}/cycles")["items"]]
        assert sorted(results) == sorted(f"/v1/cycles/{id}" for id in cycles)
        assert len(set(results)) == 200
        assert len(api.ok("GET", f"/v1/groups/{scheduled}/cycles")["items"]) == 1
        assert [
            b["id"] for b in api.ok("GET", f"/v1/spacecraft/{sink}/telemetry/batches?limit=500")["items"]
        ] == batches[::-1]
        assert "chains verify" in run_cli(parts.url, "audit", "verify").stdout

        lines = [
            json.loads(line)
            for name in ("worker-1", "api")
            for line in parts.log(name).splitlines()
            if line.startswith("{")
        ]
        concluded = next(
            line for line in reversed(lines) if line["message"] == "cycle concluded" and "request_id" in line
        )
        assert {"job_id", "cycle_id"} <= concluded.keys()
        assert TOKEN not in parts.log("api") + parts.log("worker-1")


@pytest.mark.slow
def test_a_job_that_always_kills_its_worker_fails_after_its_attempts(tmp_path):
    with own_servers(tmp_path, job_lease_s=1, job_attempts=2) as parts:
        parts.start_all()
        path = f"/v1/jobs/{parts.api.ok('POST', '/v1/propagations', YEAR)['id']}"
        for attempt in (1, 2):
            eventually(lambda attempt=attempt: parts.api.ok("GET", path)["attempts"] == attempt)
            for child in parts.children("worker"):
                child.kill()
        job = parts.api.ok("GET", path, headers={"Prefer": "wait=60"})
        assert (job["status"], job["error"]) == ("failed", "its worker was lost in each of 2 attempts")


@pytest.mark.slow
def test_stated_limits_refuse_clearly_under_a_memory_cap(tmp_path):
    limits = {"max_queued_jobs": 3, "max_job_s": 1, "max_requests_a_second": 10}
    with Server(tmp_path, **limits) as server:
        api = server.api
        url = f"/v1/spacecraft/{api.register('sat', fleet.LEO)}/telemetry"
        row = b'{"epoch":"2024-03-01T00:00:00","position_m":[7e6,0,0]},'
        as_json = {"Content-Type": "application/json"}
        for path, content, status, cause in (
            (f"{url}/files", gzip.compress(bytes(2**28), 1), 413, "unpacks to over"),
            (url, b'{"states":[' + b"[]," * 10**7, 413, "rows a request"),
            (url, b'{"frame":"GCRF","states":[' + (row * 200_001)[:-1] + b"]}", 413, "rows a request"),
            (url, b"{" + b",".join(b'"%d":0' % k for k in range(10**6)) + b"}", 422, "faults"),
            (f"{url}/files", b"#dP2024" + b" " * 39 + b"IGS20\n%c M  cc GPS\n" + b"PL01\n" * 5_000_000, 413, "lines"),
            ("/v1/propagations", b"[" * 10**6, 400, "nested"),
            ("/v1/propagations", b" " * 2**21, 413, "too large"),
            ("/v1/simulations", json.dumps(cases.scenario("techsat-21", runs=1001)), 422, "runs is over"),
        ):
            response = api.post(path, content=content, headers=as_json)
            assert (response.status_code, cause in response.text) == (status, True), response.text[:300]
        answers = [api.post("/v1/propagations", json=YEAR) for _ in range(4)]
        assert (answers[-1].status_code, "queue" in answers[-1].text) == (429, True)
        for answer in answers[:3]:
            assert (
                "over the limit of 1 s"
                in api.ok("GET", answer.headers["location"], headers={"Prefer": "wait=60"})["error"]
            )
        for process in psutil.Process(server.process.pid).children(recursive=True):
            with open(f"/proc/{process.pid}/status") as status:  # noqa: PTH123
                assert next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) < 1_000_000

        second = Api(server.url, api.ok("POST", "/v1/tokens", {"name": "second", "roles": ["viewer"]})["secret"])
        assert int(
            eventually(
                lambda: next((r for _ in range(200) if (r := second.get("/v1/me")).status_code == 429), None)
            ).headers["retry-after"]
        )
        assert api.get("/v1/me").is_success


@pytest.mark.slow
def test_tampering_is_found_and_a_backup_restores_without_offering_a_set_again(tmp_path):
    (tmp_path / "new").mkdir()
    with Server(tmp_path) as server:
        api, group = server.api, launch_pair(server.api)[0]
        cycles = [api.cycle(group) for _ in range(5)]
        sent = api.approve(cycles[-1]["command_sets"][0])
        (tmp_path / "heads.json").write_text(server.cli("audit", "head").stdout)
        subprocess.run(
            [COMMAND, "backup", tmp_path / "copy", "--data-dir", tmp_path / "data"], env=settings_env(), check=True
        )
        api.claim(sent)

        with psycopg.connect(server.database_url) as connection:
            connection.execute("ALTER TABLE audit_entries DISABLE TRIGGER append_only")
            for cycle, statement in zip(cycles, (
                "UPDATE audit_entries SET actor = 'x' WHERE sequence = 1 AND",
                "DELETE FROM audit_entries WHERE sequence = 3 AND",
                "UPDATE audit_entries SET sequence = 97 + sequence WHERE sequence IN (3, 4) AND",
                "DELETE FROM audit_entries WHERE sequence > 6 AND",
            ), strict=False):  # fmt: skip
                connection.execute(f"{statement} chain = %s", (cycle["id"],))
            connection.execute("UPDATE audit_entries SET sequence = 104 - sequence WHERE sequence > 99")
        for head, count in (((), 3), (("--head", tmp_path / "heads.json"), 4)):
            faults = json.loads(server.cli("audit", "verify", "--json", *head, code=3).stdout)["faults"]
            assert faults.keys() == {cycle["id"] for cycle in cycles[:count]}

    subprocess.run(
        [COMMAND, "restore", tmp_path / "copy", "--data-dir", tmp_path / "new/data"], env=settings_env(), check=True
    )
    with Server(tmp_path / "new") as server:
        server.cli("audit", "verify", "--head", tmp_path / "heads.json")
        assert server.api.status(sent) == "in_doubt"
        assert server.api.claim(sent) is None
        server.cli("replay", cycles[0]["id"])
