"""The life cycle of command sets, and the safety of commands."""

import hashlib
import json
import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from services.astro.constants import DAY
from services.operations.platform import now
from tests import fleet
from tests.fleet import launch_pair
from tests.service.helpers import alerts_of, cycles_of
from tests.stack import Api, eventually

pytestmark = pytest.mark.core


def sha256(document):
    return hashlib.sha256(json.dumps(document, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def refused(api, command_set, step, body):
    response = api.post(f"/v1/command-sets/{command_set['id']}/{step}", json=body)
    assert response.status_code == 409
    return response.json()["detail"]


def test_life_cycle_and_its_audit_trail(api, proposed):
    assert proposed["digest"] == sha256({k: proposed[k] for k in ("id", "spacecraft_id", "uplink_by", "commands")})
    assert api.claim(proposed) is None
    assert "digest" in refused(api, proposed, "approve", {"digest": "0" * 64})
    assert "proposed" in refused(api, proposed, "executed", {})
    api.approve(proposed)
    assert api.ok("POST", "/v1/uplink/claims", {"spacecraft_id": proposed["spacecraft_id"]}) is None
    claim = api.claim(proposed)
    assert api.claim(proposed) is None
    assert "claimed" in refused(api, proposed, "reject", {"reason": "too late"})
    assert "claim_id" in refused(api, proposed, "uplinked", {"claim_id": "another"})
    api.act(proposed, "uplinked", {"claim_id": claim["claim_id"]})
    assert api.act(proposed, "executed")["status"] == "executed"
    mass = api.ok("GET", f"/v1/spacecraft/{proposed['spacecraft_id']}")["current_mass_kg"]
    assert mass == pytest.approx(100 - proposed["propellant_kg"])

    trail = api.ok("GET", f"/v1/cycles/{proposed['cycle_id']}/audit")
    assert [entry["action"] for entry in trail["items"]] == [
        "requested", "inputs", "orbit_determined", "orbit_determined", "planned", "checked", "concluded",
        "proposed", "approved", "claimed", "uplinked", "executed",
    ]  # fmt: skip
    assert trail["verified"]
    assert trail["items"][0]["actor"] == "admin"
    inputs = trail["items"][1]["details"]
    assert {"group", "environment", "software_version"} <= inputs.keys()
    assert inputs["members"][proposed["spacecraft_id"]]["telemetry"]["count"] == 181
    link = "0" * 64
    for entry in trail["items"]:
        fields = {name: entry[name] for name in ("sequence", "time", "actor", "action", "details")}
        link = sha256({"chain": proposed["cycle_id"], "previous_hash": link, **fields})
        assert entry["hash"] == link


def test_one_of_many_claims_wins(api, proposed):
    api.approve(proposed)
    with ThreadPoolExecutor(8) as pool:
        assert sum(claim is not None for claim in pool.map(lambda _: api.claim(proposed), range(8))) == 1


def test_a_new_cycle_or_a_change_supersedes_what_is_unclaimed(api, proposed):
    api.approve(proposed)
    (second,) = api.cycle(proposed["group_id"])["command_sets"]
    assert api.status(proposed) == "superseded"
    assert api.claim(proposed) is None
    path = f"/v1/spacecraft/{proposed['spacecraft_id']}"
    api.ok("PUT", path, fleet.LEO)
    assert api.status(second) == "proposed"
    api.ok("PUT", path, fleet.LEO | {"mass_kg": 95})
    assert api.status(second) == "superseded"


def test_a_lapsed_claim_blocks_planning_until_it_is_resolved(api, proposed):
    api.approve(proposed)
    claim = api.claim(proposed, lease_s=0.2)
    eventually(lambda: api.status(proposed) == "in_doubt")
    assert api.claim(proposed) is None
    assert "in_doubt" in refused(api, proposed, "uplinked", {"claim_id": claim["claim_id"]})
    blocked = api.cycle(proposed["group_id"])
    assert (blocked["status"], blocked["command_sets"]) == ("rejected", [])
    assert proposed["id"] in blocked["reason"]
    assert api.act(proposed, "resolve", {"uplinked": False, "reason": "the pass was lost"})["status"] == "rejected"
    alerts = api.ok("GET", "/v1/alerts", params={"group_id": proposed["group_id"]})["items"]
    assert [alert["open"] for alert in alerts if alert["kind"] == "in_doubt"] == [False]
    assert api.cycle(proposed["group_id"])["status"] == "planned"


def test_a_set_expires_past_uplink_by(api):
    quick = fleet.LEO | {"thrusters": [fleet.PULSED | {"slew_s": 0, "max_on_s": 2}]}
    group = launch_pair(api, now(), quick, clock="wall", lead_time_s=10)[0]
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


@pytest.mark.slow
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


@pytest.mark.slow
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
