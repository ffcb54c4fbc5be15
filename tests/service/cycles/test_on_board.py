"""Cycles plan on top of what is on board, take given burns, and offer their best effort."""

import numpy as np
import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import fleet
from tests.service.closed_loop import curvilinear
from tests.service.helpers import cycles_of
from tests.service.outlook.world import LIGHT, claim, geo, outlook, string_of_pearls, trail

AUTO = {"mode": "auto", "max_delta_v_m_s": 20, "best_effort": True}


def report(api, satellite, *burn, **more):
    return api.ok("POST", f"/v1/spacecraft/{satellite.id}/burns", satellite.burn(*burn, **more))


@pytest.mark.parametrize(("planner", "delta_v"), [("classical", 0.02), ("classical", -0.3), ("optimal", 0.1)])
def test_a_slot_plans_round_a_burn_that_lies_ten_days_ahead(api, planner, delta_v):
    group, satellite = geo(api, strategy={"planner": planner})
    report(api, satellite, 10 * DAY, delta_v)
    cycle = api.cycle(group)
    assert cycle["status"] == "planned", cycle["reason"]
    satellite.truth.load(cycle["command_sets"][0])
    assert max(satellite.widest(cycle["next_as_of"])) < 0.1


@pytest.mark.parametrize(
    ("strategy", "after_s"),
    [({"kind": "lqr_pwm"}, 10 * DAY), ({"kind": "lqr_pwm"}, 0.6 * DAY), ({"kind": "formation_optimal"}, 0.6 * DAY)],
    ids=str,
)
def test_a_formation_plans_round_a_burn_that_lies_ahead(api, strategy, after_s):
    chief, deputy = string_of_pearls(api, 0, 21e3)
    group = api.group(fleet.pair_strategy(chief.id, deputy.id, 20e3, **strategy), estimation=LIGHT)
    report(api, deputy, after_s, 0.03, thrust_n=1.0)
    cycle = api.cycle(group)
    assert cycle["status"] == "planned", cycle["reason"]
    deputy.truth.load(cycle["command_sets"][0])
    end = Epoch.parse(cycle["next_as_of"]) + 1800
    offsets = curvilinear(chief.truth.fly(end, 60)[1], deputy.truth.fly(end, 60)[1])
    assert np.linalg.norm(offsets[-1] - [0, 20e3, 0]) < 1000


def test_it_says_so_when_only_cancelling_a_burn_would_help(api):
    weak = fleet.GEO | {"thrusters": [one | {"thrust_n": 1} for one in fleet.GEO["thrusters"]]}
    group, satellite = geo(api, weak)
    burn = report(api, satellite, 10 * DAY, 15.0, thrust_n=400.0)
    cycle = api.cycle(group)
    assert cycle["status"] == "rejected"
    assert f"Only cancelling {satellite.id}'s burn at {burn['start']}" in cycle["reason"]


def test_a_cycle_adds_nothing_to_commands_that_still_keep_the_limits(api):
    group, _ = geo(api)
    first = api.cycle(group)
    api.uplink(first["command_sets"][0])
    again = api.cycle(group, Epoch.parse(first["as_of"]) + 3600)
    assert (again["status"], again["next_as_of"]) == ("no_action", first["next_as_of"])
    assert outlook(api, group)["status"] == "ok"


def out_of_reach(api, **group):
    """It drifts over the edge of its box before the thrusters may fire."""
    closed = {"forbidden_windows": [{"start": str(fleet.EPOCH), "end": str(fleet.EPOCH + 6.5 * DAY)}]}
    return geo(api, strategy={"longitude_half_width_deg": 0.065}, constraints=closed, **group)


def test_a_rejected_cycle_offers_its_best_effort_and_an_approver_can_waive_the_miss(api):
    group, satellite = out_of_reach(api)
    cycle = api.cycle(group)
    assert (cycle["status"], cycle["command_sets"]) == ("rejected", [])
    best, coasting = (cycle["best_effort"][name][0] for name in ("checks", "coasting_checks"))
    assert coasting["margin"] < 5 * best["margin"] < 0
    assert cycle["id"] in outlook(api, group)["reason"]

    waived = api.ok("POST", f"/v1/cycles/{cycle['id']}/waive", {"reason": "the neighbours have agreed"})
    (command_set,) = waived["command_sets"]
    assert (command_set["status"], command_set["commands"]) == (
        "proposed",
        cycle["best_effort"]["commands"][satellite.id],
    )
    assert trail(api, cycle["id"])["waived"]["details"]["reason"] == "the neighbours have agreed"
    assert api.post(f"/v1/cycles/{cycle['id']}/waive", json={"reason": "twice"}).status_code == 409
    api.approve(command_set)
    api.ok("PUT", f"/v1/stations/{satellite.id}", {"latitude_deg": 0, "longitude_deg": 0, "altitude_m": 0})
    satellite.truth.load(claim(api, command_set).json()["command_set"])
    assert outlook(api, group)["status"] == "at_risk"
    assert satellite.widest(cycle["next_as_of"])[0] == pytest.approx(best["value"], abs=0.003)


@pytest.mark.parametrize(("approval", "sets"), [(AUTO, ["approved"]), (AUTO | {"best_effort": False}, [])])
def test_auto_takes_a_best_effort_only_where_that_is_on(api, approval, sets):
    cycle = api.cycle(out_of_reach(api, approval=approval)[0])
    assert (cycle["status"], [one["status"] for one in cycle["command_sets"]]) == ("rejected", sets)


def test_auto_never_takes_a_best_effort_that_breaks_the_separation(api):
    cycle = api.cycle(fleet.launch_pair(api, min_separation_m=211e3, approval=AUTO)[0])
    assert (bool(cycle["best_effort"]), cycle["command_sets"]) == (True, [])
    reasons = trail(api, cycle["id"])["left_for_operator"]["details"]["reasons"]
    assert any("does not keep the separation" in reason for reason in reasons)


def test_with_too_little_propellant_the_best_effort_keeps_the_longitude(api):
    cycle = api.cycle(geo(api, fleet.GEO | {"dry_mass_kg": 2999.3})[0])
    (commands,) = cycle["best_effort"]["commands"].values()
    assert "propellant" in cycle["reason"]
    assert {command["purpose"] for command in commands} == {"east_west"}


def test_a_dry_run_with_a_given_burn_changes_nothing_and_a_real_one_commands_it(api):
    group, satellite = geo(api, approval=AUTO)
    first = api.cycle(group)
    given = {
        "spacecraft_id": satellite.id,
        "thruster_id": "west",
        "start": str(satellite.truth.epoch + 7200),
        "duration_s": 20.0,
    }
    what_if = api.result(f"/v1/groups/{group}/cycles", {"dry_run": True, "burns": [given], "only_given_burns": True})
    assert (what_if["status"], what_if["dry_run"], what_if["command_sets"]) == ("rejected", True, [])
    assert api.post(f"/v1/cycles/{what_if['id']}/waive", json={"reason": "no"}).status_code == 409
    dry = api.result(f"/v1/groups/{group}/cycles", {"dry_run": True, "burns": [given]})
    assert [one["id"] for one in cycles_of(api, group)] == [first["id"]]
    assert api.status(first["command_sets"][0]) == "approved"

    cycle = api.result(f"/v1/groups/{group}/cycles", {"burns": [given]})
    (command_set,) = cycle["command_sets"]
    assert command_set["status"] == "proposed"
    assert {
        name: command_set["commands"][0][name] for name in given if name != "spacecraft_id"
    }.items() <= given.items()
    assert [one["start"] for one in command_set["commands"]] == [one["start"] for one in dry["commands"][satellite.id]]
    assert api.result(f"/v1/cycles/{cycle['id']}/replays")["bit_for_bit"]
    satellite.truth.load(command_set)
    assert max(satellite.widest(cycle["next_as_of"])) < 0.1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"thruster_id": "aft"}, "thrusters are main"),
        ({"direction_rtn": None}, "give direction_rtn"),
        ({"spacecraft_id": "x"}, "commands"),
    ],
)
def test_a_given_burn_that_cannot_be_is_refused_at_once(api, change, cause):
    id = api.register("deputy", fleet.LEO)
    group = api.group(fleet.pair_strategy(api.register("chief", fleet.LEO), id))
    burn = {
        "spacecraft_id": id,
        "thruster_id": "main",
        "start": str(fleet.EPOCH),
        "duration_s": 1,
        "direction_rtn": [0, 1, 0],
    }
    assert cause in api.post(f"/v1/groups/{group}/cycles", json={"burns": [burn | change]}).json()["detail"]
