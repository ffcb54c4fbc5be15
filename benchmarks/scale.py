"""A fleet's cycles through the real stack: throughput, overhead, growth, memory, and readers under load."""

import http.client
import random
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import psutil

from benchmarks import fleets, stack
from benchmarks.stack import Stack
from benchmarks.timing import best_ms, report, seconds
from cli.client import Client
from db import engine
from services.operations.cycles import CycleInputs, loaded, outcome_of, trail_of_cycle
from services.operations.telemetry import load_environment
from services.shapes import load

Row = tuple[str, float, str]
_GROUPS, _READERS, _JOBS, _ROUNDS, _TURN = 100, 20, 1000, 3, 5


def _all_done(client: Client, requests: list[tuple[str, object]]) -> list[str]:
    jobs = [client.post(*request) for request in requests]
    done = [client.send("GET", f"/v1/jobs/{job['id']}", {"Prefer": "wait=110"}).json() for job in reversed(jobs)]
    if failed := [job for job in done if job["status"] != "succeeded"]:
        raise RuntimeError(f"a job did not succeed: {failed[0]}")
    return [job["result_url"] for job in done]


def _cycles(client: Client, groups: list[str]) -> tuple[float, list[str]]:
    started = time.perf_counter()
    urls = _all_done(client, [(f"/v1/groups/{id}/cycles", None) for id in groups])
    spent = time.perf_counter() - started
    if reason := next(filter(None, (client.get(url)["reason"] for url in urls)), None):
        raise RuntimeError(f"a cycle made no plan: {reason}")
    return spent, urls


def _computation_s(database_url: str, urls: list[str]) -> float:
    """The same cycles in this process, with their inputs already loaded."""
    total = 0.0
    with engine.connect(database_url, pooled=False).connect() as connection:
        for k, url in enumerate([urls[0], *urls]):
            inputs = load(CycleInputs, trail_of_cycle(connection, url.rpartition("/")[2]).items[1].details)
            gathered = loaded(connection, inputs, load_environment(connection, inputs.environment))
            total += bool(k) * seconds(partial(outcome_of, gathered))
    return total


def _reading(service: Stack, paths: list[str], over: threading.Event) -> list[float]:
    """Asks again as soon as it has an answer. The order is its own, or all readers would march in step."""
    connection, latencies = http.client.HTTPConnection("127.0.0.1", service.port), []
    chance = random.Random(paths[1])
    while not over.is_set():
        path, started = chance.choice(paths), time.perf_counter()
        connection.request("GET", path, headers={"Authorization": f"Bearer {service.token}"})
        answer = connection.getresponse()
        if not answer.read() or answer.status != 200:
            raise RuntimeError(f"{path} answered {answer.status}")
        latencies.append(time.perf_counter() - started)
    return latencies


def _readers(service: Stack, groups: list[str], urls: list[str]) -> Row:
    over, lists = threading.Event(), ["/v1/command-sets?limit=10", "/v1/spacecraft?limit=20", "/v1/jobs?limit=20"]
    jobs = [service.client.post(f"/v1/groups/{id}/cycles") for id in groups]
    with ThreadPoolExecutor(_READERS) as pool:
        readers = [
            pool.submit(_reading, service, [urls[k], f"/v1/groups/{groups[k]}", *lists], over) for k in range(_READERS)
        ]
        time.sleep(10)
        over.set()
    latencies = np.concatenate([reader.result() for reader in readers])
    for job in jobs:
        service.client.http.post(f"/v1/jobs/{job['id']}/cancel")
    return (
        f"p99 of {len(latencies)} reads by {_READERS} readers, workers busy (ms)",
        1e3 * float(np.quantile(latencies, 0.99)),
        "250",
    )


def _history(client: Client) -> Iterator[Row]:
    ids = {days: fleets.add_group(client, f"history-{days}", False, days, days) for days in (3, 30)}
    for days, id in ids.items():
        _cycles(client, [id] * days)

    def costs(id: str) -> tuple[float, float]:
        pages = (f"/v1/groups/{id}/cycles", f"/v1/spacecraft/{id}-a/telemetry/batches")
        page_ms = sum(best_ms(partial(client.get, path, limit=3), 20) for path in pages)
        return best_ms(partial(client.finished, pages[0]), 1), page_ms

    short, long = np.min([[costs(id) for id in ids.values()] for _ in range(_ROUNDS)], axis=0)
    for name, ratio in zip(("a cycle", "a page"), long / short, strict=True):
        yield f"Ten times the history: {name}", ratio, "1.5"


def _memory(client: Client, pid: int, url: str) -> Iterator[Row]:
    orbit = next(iter(client.get(url)["orbit_determination_ids"].values()))
    request, sizes = ("/v1/propagations", {"orbit_determination_id": orbit, "duration_s": 3600, "step_s": 60}), []
    for count in (_JOBS // 10, _JOBS):
        _all_done(client, [request] * count)
        sizes.append(max(child.memory_info().rss for child in psutil.Process(pid).children()) / 2**20)
    yield "Largest worker process (MiB)", sizes[1], "1024"
    yield f"Its growth over {_JOBS} jobs (MiB)", sizes[1] - sizes[0], "none"


def _overhead(service: Stack, groups: list[str]) -> float:
    """The two sides take turns of a few seconds, since a shared machine's speed drifts."""
    served = bare = 0.0
    with service.workers(1):
        _cycles(service.client, groups[:4])
        for first in range(0, len(groups), _TURN):
            spent, urls = _cycles(service.client, groups[first : first + _TURN])
            served, bare = served + spent, bare + _computation_s(service.database_url, urls)
    return served / bare


def _speed_ups(service: Stack, groups: list[str]) -> tuple[float, float]:
    spent = {}
    for processes in (2, 1):
        with service.workers(processes):
            _cycles(service.client, groups[:4])
            spent[processes], urls = _cycles(service.client, groups)
    alone = _computation_s(service.database_url, urls)
    with ProcessPoolExecutor(2, get_context("fork")) as pool:
        together = max(pool.map(partial(_computation_s, service.database_url), [urls, urls]))
    return spent[1] / spent[2], 2 * alone / together


def _measured(service: Stack) -> Iterator[Row]:
    client = service.client
    groups = [fleets.add_group(client, f"g{k}", k % 10 == 0, k) for k in range(_GROUPS)]
    yield "Service over computation", _overhead(service, groups), "1.3"
    two, bare = np.median([_speed_ups(service, groups[:20]) for _ in range(_ROUNDS)], axis=0)
    yield "Two worker processes over one", two, "1.6 or more"
    yield "Two bare computations over one: what these cores allow", bare, ""
    with service.workers(2) as worker:
        _cycles(client, groups[:8])
        before, (whole, urls), after = (_cycles(client, groups[:n]) for n in (_GROUPS // 10, _GROUPS, _GROUPS // 10))
        yield f"Cycles of {2 * _GROUPS} spacecraft (s)", whole, "120"
        yield "Ten times the fleet", 2 * whole / (before[0] + after[0]), "12"
        yield from _history(client)
        yield from _memory(client, worker.process.pid, urls[0])
        yield _readers(service, groups, urls)
    with engine.connect(service.database_url, pooled=False).connect() as connection:
        stored = "SELECT sum(pg_total_relation_size(name)) / (SELECT count(*) FROM cycles) FROM unnest(%s::text[]) name"
        names = ["cycles", "command_sets", "orbit_determinations", "predictions", "audit_entries", "events"]
        yield "Stored for each cycle (KiB)", float(connection.exec_driver_sql(stored, (names,)).scalar_one()) / 1024, ""


def main() -> None:
    with stack.running() as service:
        report("Scale", ("figure", "measured", "target"), list(_measured(service)))
