"""Cycles: what they see, and when they offer nothing."""

import pytest

from services.operations.platform import now
from tests import fleet
from tests.fleet import EPOCH, launch_pair

pytestmark = pytest.mark.core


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
    group, deputy = launch_pair(api, now(), clock="wall", approval={"mode": "auto", "max_delta_v_m_s": 1})
    (command_set,) = api.cycle(group)["command_sets"]
    assert command_set["status"] == "approved"
    assert api.ok("POST", "/v1/uplink/claims", {"spacecraft_id": deputy})["command_set"]["id"] == command_set["id"]
