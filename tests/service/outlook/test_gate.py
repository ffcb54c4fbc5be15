"""The gate looks again."""

import pytest

from services.astro.constants import DAY
from tests import fleet
from tests.service.outlook.world import LIGHT, claim, geo, least_distance, open_alerts, outlook, string_of_pearls, trail

pytestmark = pytest.mark.core


def in_line(chief, *deputies, **more):
    """`deputies` are pairs of a spacecraft and its station."""
    places = [{"id": one.id, "geometry": {"kind": "along_track", "separation_m": at}} for one, at in deputies]
    return {"kind": "lqr_pwm", "chief": chief.id, "deputies": places, "tolerance_m": 200, **more}


def test_a_set_is_not_handed_over_once_telemetry_shows_a_burn_that_nobody_planned(api):
    group, satellite = geo(api, lead_time_s=DAY)
    command_set = api.approve(api.cycle(group)["command_sets"][0])
    satellite.burn(3600, 0.5)
    satellite.report(DAY / 2)
    hasty = claim(api, command_set, wait=False)
    assert hasty.status_code == 204
    assert hasty.headers.get("retry-after") or api.status(command_set) == "superseded"
    answer = claim(api, command_set)
    assert (answer.status_code, answer.headers.get("retry-after")) == (204, None)
    assert "longitude_box" in api.ok("GET", f"/v1/command-sets/{command_set['id']}")["reason"]
    assert {"set_refused", "outlook_at_risk"} <= open_alerts(api, group).keys()


def test_a_burn_that_two_fixes_show_is_planned_for_by_a_person(api):
    group, satellite = geo(api, approval={"mode": "auto", "max_delta_v_m_s": 50})
    satellite.burn(60, 0.5)
    satellite.report(3600)
    cycle = api.cycle(group)
    assert any("unreported burn" in warning for warning in cycle["warnings"])
    assert [one["status"] for one in cycle["command_sets"]] == ["proposed"]


def test_a_burn_in_the_very_last_fixes_keeps_the_set_back(api):
    group, satellite = geo(api, lead_time_s=DAY, estimation={"detect_burns": False})
    command_set = api.approve(api.cycle(group)["command_sets"][0])
    satellite.burn(60, 0.5)
    batch = satellite.report(3600)["batch_id"]
    assert claim(api, command_set).status_code == 204
    assert outlook(api, group)["status"] in ("unknown", "at_risk")
    cycle = api.cycle(group)
    assert (cycle["status"], cycle["command_sets"]) == ("rejected", []), "a plan would be for the orbit before the burn"
    assert "Report the burn" in cycle["reason"]
    api.ok("POST", f"/v1/spacecraft/{satellite.id}/telemetry/batches/{batch}/withdraw", {"reason": "a bad receiver"})
    assert outlook(api, group)["status"] != "unknown"


def test_a_steady_stream_never_starves_a_claim_that_does_not_wait(api):
    chief, deputy = string_of_pearls(api, 0, 12e3)
    group = api.group(in_line(chief, (deputy, 10e3)), estimation=LIGHT, lead_time_s=3600)
    command_set = api.approve(api.cycle(group)["command_sets"][0])
    for _ in range(5):
        chief.report(60)
        deputy.report(60)
    assert claim(api, command_set, wait=False).status_code == 200


def test_a_harmless_change_is_judged_again_and_passes(api):
    group, satellite = geo(api, lead_time_s=DAY)
    command_set = api.approve(api.cycle(group)["command_sets"][0])
    satellite.burn(60, 0.002)
    satellite.report(DAY / 2)
    assert claim(api, command_set).status_code == 200
    assert trail(api, command_set["cycle_id"])["claimed"]["details"]["judged_again_at"]


def test_a_set_whose_first_command_the_telemetry_has_passed_expires(api):
    group, satellite = geo(api)
    command_set = api.approve(api.cycle(group)["command_sets"][0])
    satellite.report(2 * DAY)
    assert claim(api, command_set).status_code == 204
    assert api.status(command_set) == "expired"


@pytest.mark.parametrize("change", [{"name": "renamed"}, {"cd": 2.21}])
def test_changing_one_member_while_the_others_set_is_on_board_leaves_its_own_to_fly(api, change):
    chief, rear, front = string_of_pearls(api, 0, 10e3, 13e3)
    group = api.group(in_line(chief, (rear, 15e3), (front, 18e3)), estimation=LIGHT)
    cycle = api.cycle(group)
    sets = {one["spacecraft_id"]: api.approve(one) for one in cycle["command_sets"]}
    rear.truth.load(api.uplink(sets[rear.id]))
    api.ok("PUT", f"/v1/spacecraft/{front.id}", fleet.LEO | change)
    api.ok("PUT", f"/v1/groups/{group}", api.ok("GET", f"/v1/groups/{group}") | {"name": "renamed too"})
    assert outlook(api, group)["status"] == "pending"
    front.truth.load(claim(api, sets[front.id]).json()["command_set"])
    assert least_distance(rear, front, cycle["next_as_of"]) > 1000


def test_a_set_in_doubt_in_one_group_keeps_back_the_others_until_it_is_resolved(api):
    first, shared, last = string_of_pearls(api, 0, 10e3, 18e3)
    upper = api.group(in_line(first, (shared, 14e3)), estimation=LIGHT)
    lower = api.group(in_line(shared, (last, 4e3)), estimation=LIGHT)
    (towards,), (back,) = (api.cycle(group)["command_sets"] for group in (upper, lower))
    api.approve(towards)
    api.approve(back)
    api.act(towards, "in-doubt", {"claim_id": api.claim(towards)["claim_id"], "reason": "the link dropped"})
    assert claim(api, back).status_code == 204
    assert "separation" in api.ok("GET", f"/v1/command-sets/{back['id']}")["withheld"]
    assert outlook(api, lower)["status"] == "at_risk"
    api.act(towards, "resolve", {"uplinked": False, "reason": "it never arrived"})
    assert claim(api, back).status_code == 200


def test_a_plan_keeps_clear_of_the_other_groups_that_its_spacecraft_is_in(api):
    first, shared, last = string_of_pearls(api, 0, 10e3, 13e3)
    api.group(in_line(shared, (last, 3e3)), estimation=LIGHT)
    cycle = api.cycle(api.group(in_line(first, (shared, 13e3)), estimation=LIGHT))
    assert cycle["status"] == "rejected"
    assert f"its station is within the separation of 1000 m from {last.id}" in cycle["reason"]
    assert [check["passed"] for check in cycle["checks"] if check["subjects"] == [shared.id, last.id]] == [True]


def test_a_held_group_is_neither_planned_for_nor_handed_over(api):
    group, _ = geo(api)
    command_set = api.approve(api.cycle(group)["command_sets"][0])
    assert api.ok("POST", f"/v1/groups/{group}/hold", {"reason": "safe mode"})["hold"]["reason"] == "safe mode"
    assert claim(api, command_set).status_code == 204
    assert "safe mode" in api.cycle(group)["reason"]
    found = outlook(api, group)
    assert (found["status"], "safe mode" in found["reason"]) == ("at_risk", True)
    assert api.ok("POST", f"/v1/groups/{group}/release", {"reason": "recovered"})["hold"] is None
    assert claim(api, command_set, wait=False).status_code == 200
    assert {"held", "released"} <= trail(api, f"group:{group}").keys()
