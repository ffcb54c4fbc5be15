"""Schedules, contacts, alerts, webhooks, the event stream, and the safety of commands."""

import json
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test
from standardwebhooks import Webhook

from benchmarks import cases
from services.astro.constants import DAY
from services.astro.time import Epoch
from services.operations import clock
from tests import fleet
from tests.fleet import EPOCH, launch_pair
from tests.stack import Api, eventually, unique


def cycles_of(api, group):
    return api.ok("GET", f"/v1/groups/{group}/cycles")["items"]


def alerts_of(api, group):
    return {alert["kind"]: alert for alert in api.ok("GET", "/v1/alerts", params={"group_id": group})["items"]}


def read_events(api, after):
    text = api.get(
        "/v1/events", params={"seconds": 0}, headers={} if after is None else {"Last-Event-ID": str(after)}
    ).text
    frames = [dict(line.split(": ", 1) for line in frame.splitlines()) for frame in text.strip().split("\n\n")]
    return int(frames[-1]["id"]), [json.loads(frame["data"]) for frame in frames if "data" in frame]


def test_telemetry_starts_one_cycle_for_all_members(api):
    group, deputy = launch_pair(api, schedule={"on_telemetry": True})
    for id, state in zip(
        (api.ok("GET", f"/v1/groups/{group}")["strategy"]["chief"], deputy), fleet.leo_pair(), strict=True
    ):
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, fleet.LEO, 605, 55))
    eventually(lambda: cycles_of(api, group))
    time.sleep(3)
    assert [cycle["requested_by"] for cycle in cycles_of(api, group)] == ["scheduler"]


def test_commands_wait_for_a_given_contact(api):
    group, deputy = launch_pair(api)
    windows = [{"start": str(EPOCH + start), "end": str(EPOCH + (start + 600))} for start in (300, 9000, 50000)]
    api.ok("PUT", f"/v1/spacecraft/{deputy}/contacts", {"windows": windows})
    (command_set,) = api.cycle(group)["command_sets"]
    assert 9120 <= Epoch.parse(command_set["uplink_by"]) - EPOCH <= 9600
    assert Epoch.parse(command_set["commands"][0]["start"]) > Epoch.parse(command_set["uplink_by"])
    api.ok("PUT", f"/v1/spacecraft/{deputy}/contacts", {"windows": windows[:1]})
    assert "no contact" in api.cycle(group)["reason"]


def test_commands_wait_for_a_predicted_pass(api):
    station = api.ok("PUT", f"/v1/stations/{unique('s')}", {"latitude_deg": 5, "longitude_deg": 100, "altitude_m": 0})[
        "id"
    ]
    group, deputy = launch_pair(api, contacts={"stations": [station]})
    (command_set,) = api.cycle(group)["command_sets"]
    request = {"spacecraft_id": deputy, "duration_s": 20000, "step_s": 20000, "stations": [station], "events": []}
    before = [
        e["kind"] for e in api.result("/v1/propagations", request)["events"] if e["epoch"] <= command_set["uplink_by"]
    ]
    assert before[-1] in ("pass_start", "pass_peak")


def test_alerts_for_a_deadline_low_propellant_a_failed_cycle_and_a_missed_burn(api):
    low = fleet.LEO | {"low_propellant_kg": 25}
    group = launch_pair(api, clock.now(), low, clock="wall", lead_time_s=200)[0]
    (command_set,) = api.cycle(group)["command_sets"]
    assert (
        eventually(lambda: alerts_of(api, group).get("uplink_deadline"))["spacecraft_id"]
        == command_set["spacecraft_id"]
    )
    api.uplink(command_set)
    assert "busy" in api.cycle(group)["reason"]
    api.act(command_set, "executed", {"commands": [{"id": command_set["commands"][1]["id"], "executed": False}]})
    found = alerts_of(api, group)
    assert found.keys() == {"uplink_deadline", "low_propellant", "cycle_failed", "failed_burn"}
    assert api.ok("POST", f"/v1/alerts/{found['failed_burn']['id']}/acknowledge")["open"] is False


def test_a_set_expires_past_uplink_by(api):
    quick = fleet.LEO | {"thrusters": [fleet.PULSED | {"slew_s": 0, "max_on_s": 2}]}
    group = launch_pair(api, clock.now(), quick, clock="wall", lead_time_s=10)[0]
    command_set = api.approve(api.cycle(group)["command_sets"][0])
    eventually(lambda: api.status(command_set) == "expired")
    assert api.claim(command_set) is None


def test_rejecting_one_set_withdraws_those_that_it_made_unsafe(api):
    ids = [api.register(name, fleet.GEO) for name in "ab"]
    strategy = fleet.slot_strategy(
        ids[0], {"id": ids[1], "eccentricity_centre": [-2.25e-4, 0], "inclination_centre_deg": [-0.025, 0]}
    )
    for id, state in fleet.geo_states(strategy).items():
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, fleet.GEO, 2 * DAY, 900))

    def rejecting(k, separation):
        """The other set's fate, and the pair's least distance as planned and as it is now."""
        group = api.group(strategy, min_separation_m=separation)
        cycle = api.cycle(group)
        api.act(cycle["command_sets"][k], "reject", {"reason": "no"})
        trail = api.ok("GET", f"/v1/cycles/{cycle['id']}/audit")["items"]
        (now,) = next(e for e in trail if e["action"] == "separation_rechecked")["details"]["distances_m"].values()
        fate = api.status(cycle["command_sets"][1 - k]), "separation_violation" in alerts_of(api, group)
        api.ok("DELETE", f"/v1/groups/{group}")
        return fate, next(c["value"] for c in cycle["checks"] if c["name"] == "separation"), now

    k, (fate, planned, now) = min(((k, rejecting(k, 100)) for k in (0, 1)), key=lambda one: one[1][2])
    assert fate == ("proposed", False)
    assert now < planned
    assert rejecting(k, (now + planned) / 2)[0] == ("superseded", True)


def test_webhooks_are_signed_retried_and_carry_what_the_stream_does(api):
    received, paths = [], Counter()

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            body, paths[self.path] = self.rfile.read(int(self.headers["Content-Length"])), paths[self.path] + 1
            status = 307 if self.path == "/moved" else 500 if paths[self.path] == 1 else 204
            if status == 204:
                received.append(Webhook(hooks[0]["secret"]).verify(body, dict(self.headers)))
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        hooks = [
            api.ok("POST", "/v1/webhooks", {"url": f"http://127.0.0.1:{receiver.server_port}/{path}"})
            for path in ("in", "moved")
        ]
        start, _ = read_events(api, None)
        command_set = api.uplink(api.cycle(launch_pair(api)[0])["command_sets"][0])
        streamed = [
            event for event in read_events(api, start)[1] if event["data"].get("group_id") == command_set["group_id"]
        ]
        assert [e["type"] for e in streamed] == [
            "cycle.planned",
            *(f"command_set.{s}" for s in ("proposed", "approved", "claimed", "uplinked")),
        ]
        assert read_events(api, start + 1)[1] == read_events(api, start)[1][1:]
        eventually(lambda: all(event in received for event in streamed))
        assert "307" in api.ok("GET", f"/v1/webhooks/{hooks[1]['id']}/deliveries")["items"][-1]["error"]
        assert "/elsewhere" not in paths
        for hook in hooks:
            api.ok("DELETE", f"/v1/webhooks/{hook['id']}")
        receiver.shutdown()
    assert "ALLOWED_HOSTS" in api.post("/v1/webhooks", json={"url": "http://localhost:9/"}).json()["detail"]


def test_twenty_schedulers_racing_with_approvals_and_cycles_get_no_set_twice(server, api):
    groups, over = [fleet.launch_slot(api) for _ in range(3)], threading.Event()

    def schedule(seed):
        own, chance, claimed = Api(server.url), random.Random(seed), []
        while not over.wait(chance.uniform(0.05, 0.6)):
            if claim := own.ok("POST", "/v1/uplink/claims", {"group_id": chance.choice(groups)}):
                claimed.append(claim["command_set"]["id"])
                own.act(claim["command_set"], "in-doubt", {"claim_id": claim["claim_id"], "reason": "rehearsal"})
                own.act(claim["command_set"], "resolve", {"uplinked": False, "reason": "rehearsal"})
        return claimed

    def operate(group):
        own = Api(server.url)
        for turn in range(6):
            for one in own.cycle(group)["command_sets"][: turn % 3]:
                own.post(f"/v1/command-sets/{one['id']}/approve", json={"digest": one["digest"]})

    with ThreadPoolExecutor(26) as pool:
        schedulers = [pool.submit(schedule, seed) for seed in range(20)]
        try:
            list(pool.map(operate, groups * 2))
        finally:
            over.set()
        claimed = [id for scheduler in schedulers for id in scheduler.result()]
    assert len(claimed) == len(set(claimed)) > 3
    ends = Counter()
    for cycle in (cycle for group in groups for cycle in cycles_of(api, group) if cycle["command_sets"]):
        steps = [entry["action"] for entry in api.ok("GET", f"/v1/cycles/{cycle['id']}/audit")["items"]]
        assert steps.count("claimed") == (cycle["command_sets"][0]["id"] in claimed)
        assert not {"claimed", "superseded"} <= set(steps)
        ends[steps[-1]] += 1
    assert ends["superseded"]


def test_the_life_cycle_as_a_state_machine(api):
    moves = {
        "approve": {"proposed": "approved", "approved": "approved"},
        "reject": {"proposed": "rejected", "approved": "rejected"},
        "uplinked": {"claimed": "uplinked", "uplinked": "uplinked"},
        "in-doubt": {"claimed": "in_doubt", "in_doubt": "in_doubt"},
        "resolve": {"in_doubt": "rejected"},
        "executed": {"uplinked": "executed"},
    }
    reached = set()

    class LifeCycle(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.group, self.sets, self.model, self.claims = fleet.launch_slot(api), [], {}, {}
            self.cycle()

        @rule()
        def cycle(self):
            cycle = api.cycle(self.group)
            if {"claimed", "in_doubt", "uplinked", "executed"} & set(self.model.values()):
                assert cycle["command_sets"] == []
                return
            self.model = {id: "superseded" if s in ("proposed", "approved") else s for id, s in self.model.items()}
            self.sets += cycle["command_sets"]
            self.model[self.sets[-1]["id"]] = "proposed"

        @rule()
        def claim(self):
            claim, approved = api.claim(self.sets[0]), [id for id, status in self.model.items() if status == "approved"]
            assert [claim["command_set"]["id"]] == approved if claim else not approved
            if claim:
                self.model[approved[0]], self.claims[approved[0]] = "claimed", claim["claim_id"]

        @precondition(lambda self: self.model[self.sets[-1]["id"]] == "proposed")
        @rule()
        def approve_and_claim(self):
            self.step("approve", -1)
            self.claim()

        @rule(name=st.sampled_from(sorted(moves)), which=st.sampled_from([-1, -1, 0]))
        def step(self, name, which):
            id = self.sets[which]["id"]
            proof, why = {"claim_id": self.claims.get(id, "none")}, {"reason": "why"}
            body = {
                "approve": {"digest": self.sets[which]["digest"]},
                "reject": why,
                "uplinked": proof,
                "in-doubt": proof | why,
            }
            body |= {"resolve": why | {"uplinked": False}, "executed": {}}
            expected = moves[name].get(self.model[id])
            assert api.post(f"/v1/command-sets/{id}/{name}", json=body[name]).status_code == (200 if expected else 409)
            self.model[id] = expected or self.model[id]

        @invariant()
        def agrees(self):
            listed = api.ok("GET", "/v1/command-sets", params={"group_id": self.group})["items"]
            assert {one["id"]: one["status"] for one in listed} == self.model
            reached.update(self.model.values())

    run_state_machine_as_test(
        LifeCycle, settings=settings(max_examples=14, stateful_step_count=25, suppress_health_check=list(HealthCheck))
    )
    assert len(reached) >= 7


def test_a_replay_gives_the_same_commands_after_everything_has_changed(server, api, data):
    group, deputy = launch_pair(api, Epoch.parse("2026-08-01T00:00:00"))
    cycle = api.cycle(group)
    api.uplink(cycle["command_sets"][0])
    late = fleet.fixes_until(fleet.leo_pair(epoch=Epoch.parse("2026-08-01T00:00:00"))[1], fleet.LEO, 3607, 61)
    assert api.ok("POST", f"/v1/spacecraft/{deputy}/telemetry", late | {"states": late["states"][:-1]})["accepted"]
    api.ok("PUT", f"/v1/spacecraft/{deputy}", fleet.LEO | {"mass_kg": 90})
    api.ok("POST", "/v1/environment/files", content=(data / "space-weather/sw19571001.txt.gz").read_bytes())
    assert "the same, bit for bit" in server.cli("replay", cycle["id"]).stdout


@pytest.mark.parametrize("kind", ["propagation", "simulation"])
def test_long_work_holds_up_no_cycle_and_can_be_cancelled(api, kind):
    group = launch_pair(api)[0]
    if kind == "simulation":
        job = api.ok("POST", "/v1/simulations", cases.scenario("rausch-case-5", runs=50))
    else:
        job = api.ok(
            "POST", "/v1/propagations", {"spacecraft_id": launch_pair(api)[1], "duration_s": 399 * DAY, "step_s": DAY}
        )
    assert api.cycle(group)["status"] == "planned"
    assert api.ok("POST", f"/v1/jobs/{job['id']}/cancel")["error"] == "cancelled by admin"
    assert api.ok("GET", f"/v1/jobs/{job['id']}")["status"] == "failed"
    assert api.post(f"/v1/jobs/{job['id']}/cancel").status_code == 409
    assert 'stationkeeper_jobs{status="running"} 0.0' in api.get("/metrics").text
