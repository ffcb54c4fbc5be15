"""Cycles, the life cycle of their command sets, and the audit trail."""

import hashlib
import json
from concurrent.futures import ThreadPoolExecutor

import ccsds_ndm
import numpy as np
import psycopg
import pytest

from services.astro.time import Epoch
from services.operations import clock
from tests import fleet
from tests.fleet import EPOCH, launch_pair
from tests.stack import eventually, unique


def sha256(document):
    return hashlib.sha256(json.dumps(document, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


@pytest.fixture
def proposed(api):
    return api.cycle(launch_pair(api)[0])["command_sets"][0]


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


@pytest.mark.parametrize(
    "statement", ["UPDATE audit_entries SET actor = 'x'", "DELETE FROM audit_entries", "TRUNCATE audit_entries"]
)
def test_the_database_refuses_to_change_the_trail(server, statement):
    with psycopg.connect(server.database_url) as connection, pytest.raises(psycopg.Error, match="append-only"):
        connection.execute(statement)


def test_an_independent_parser_reads_the_opm(api, proposed):
    data = ccsds_ndm.from_str(api.get(f"/v1/command-sets/{proposed['id']}?format=opm").text).segment.data
    burns = [command for command in proposed["commands"] if command["kind"] == "burn"]
    assert data.spacecraft_parameters.mass == 100
    for maneuver, burn in zip(data.maneuver_parameters, burns, strict=True):
        assert Epoch.parse(maneuver.man_epoch_ignition) == Epoch.parse(burn["start"])
        assert maneuver.man_delta_mass == pytest.approx(-burn["propellant_kg"])
        delta_v = [maneuver.man_dv_1, maneuver.man_dv_2, maneuver.man_dv_3]
        assert np.multiply(delta_v, 1e3) == pytest.approx(burn["delta_v_rtn_m_s"], abs=1e-9)
    assert len(api.get(f"/v1/command-sets/{proposed['id']}?format=csv").text.splitlines()) == 1 + 2 * len(burns)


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
    assert api.cycle(proposed["group_id"])["status"] == "planned"


def test_uplinked_burns_enter_predictions_until_reported_as_missed(api, proposed):
    def end_position():
        request = {"spacecraft_id": proposed["spacecraft_id"], "duration_s": 30000, "step_s": 30000}
        return np.array(api.result("/v1/propagations", request)["states"][-1]["position_m"])

    coasting = end_position()
    api.uplink(proposed)
    assert np.linalg.norm(end_position() - coasting) > 1000
    api.act(proposed, "executed", {"commands": [{"id": c["id"], "executed": False} for c in proposed["commands"]]})
    assert np.linalg.norm(end_position() - coasting) < 0.01


def test_a_cycle_sees_no_telemetry_after_as_of(api):
    cycle = api.cycle(launch_pair(api)[0], EPOCH + -3600)
    for id in cycle["orbit_determination_ids"].values():
        assert api.ok("GET", f"/v1/orbit-determinations/{id}")["epoch"] == str(EPOCH + -3600)
    assert cycle["next_as_of"] == str(EPOCH + (21600 - 3600))


@pytest.mark.parametrize(
    ("launch", "cause"),
    [
        ({"deputy_config": fleet.LEO | {"dry_mass_kg": 99.9999}}, "propellant"),
        ({"deputy_config": fleet.LEO | {"thrusters": []}}, "no thruster"),
        ({"min_separation_m": 209e3}, "separation"),
        ({"strategy": {"pulse_period_s": 5760}}, "cannot control"),
    ],
)
def test_a_plan_that_fails_a_check_offers_no_command_set(api, launch, cause):
    cycle = api.cycle(launch_pair(api, **launch)[0])
    assert (cycle["status"], cycle["command_sets"]) == ("rejected", [])
    assert cause in cycle["reason"]
    assert api.ok("GET", f"/v1/cycles/{cycle['id']}/audit")["items"][-1]["details"]["reason"] == cycle["reason"]


def test_a_cycle_without_telemetry_fails_in_words(api):
    cycle = api.cycle(api.group(fleet.slot_strategy(api.register("silent", fleet.GEO))), EPOCH)
    assert cycle["status"] == "failed"
    assert "too little data" in cycle["reason"]


def test_the_wall_clock_refuses_the_past_and_serves_the_present(api):
    group = launch_pair(api, clock="wall")[0]
    assert "lead_time" in api.cycle(group, EPOCH)["reason"]
    assert "stale" in api.cycle(group)["reason"]
    group, deputy = launch_pair(api, clock.now(), clock="wall", approval={"mode": "auto", "max_delta_v_m_s": 1})
    (command_set,) = api.cycle(group)["command_sets"]
    assert command_set["status"] == "approved"
    assert api.ok("POST", "/v1/uplink/claims", {"spacecraft_id": deputy})["command_set"]["id"] == command_set["id"]


def test_automatic_approval_stops_at_its_limit_and_at_stale_telemetry(api):
    small = launch_pair(api, approval={"mode": "auto", "max_delta_v_m_s": 0.001})[0]
    assert api.cycle(small)["command_sets"][0]["status"] == "proposed"
    stale = api.cycle(launch_pair(api, approval={"mode": "auto", "max_delta_v_m_s": 9})[0], EPOCH + 90000)
    assert stale["command_sets"][0]["status"] == "proposed"
    assert "stale" in stale["warnings"][0]


def test_a_spacecraft_is_commanded_by_one_group_until_that_is_retired(api):
    strategy = fleet.slot_strategy(api.register("geo", fleet.GEO))
    first = api.group(strategy)
    assert first in api.put(f"/v1/groups/{unique('second')}", json={"strategy": strategy}).json()["detail"]
    api.ok("DELETE", f"/v1/groups/{first}")
    assert api.group(strategy)
