"""The outlook follows what happens, and says so."""

import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from services.operations.platform import now
from tests import fleet
from tests.service.helpers import cycles_of
from tests.service.outlook.world import geo, open_alerts, outlook
from tests.stack import eventually

pytestmark = pytest.mark.core


def test_rejecting_the_only_set_opens_an_alert_that_closes_when_a_plan_is_on_board(api):
    group, satellite = geo(api)
    cycle = api.cycle(group)
    assert outlook(api, group)["status"] == "pending"
    api.act(cycle["command_sets"][0], "reject", {"reason": "not today"})
    alert = eventually(lambda: open_alerts(api, group).get("outlook_at_risk"))
    found = outlook(api, group)
    assert (found["status"], found["until"]) == ("at_risk", str(Epoch.parse(cycle["next_as_of"]) + 1800))
    assert found["first_violation_at"] in alert["message"]
    assert "Run a cycle" in alert["message"]
    (status,) = (one for one in api.ok("GET", "/v1/fleet", params={"limit": 1000})["items"] if one["id"] == group)
    assert status["outlook"]["status"] == "at_risk"
    assert 'stationkeeper_outlooks{status="at_risk"} 0' not in api.get("/metrics").text

    api.uplink(api.cycle(group)["command_sets"][0])
    assert outlook(api, group)["status"] == "ok"
    assert open_alerts(api, group) == {}
    events = api.get("/v1/events", params={"seconds": 0}, headers={"Last-Event-ID": "0"}).text
    assert any('"outlook.at_risk"' in line and group in line for line in events.splitlines())

    breaks = Epoch.parse(found["first_violation_at"])
    assert satellite.widest(str(breaks))[0] < 0.1 < satellite.widest(str(breaks + DAY))[0]


def test_a_group_with_a_schedule_plans_again_by_itself_and_only_once(api):
    group, _ = geo(api, schedule={"every_s": 14 * DAY})
    (first,) = eventually(lambda: cycles_of(api, group))
    api.act(first["command_sets"][0], "reject", {"reason": "not that one"})
    again = eventually(lambda: [one for one in cycles_of(api, group) if one["id"] != first["id"]])
    assert [(one["status"], one["requested_by"]) for one in again] == [("planned", "scheduler")]
    assert outlook(api, group)["status"] == "pending"
    assert len(cycles_of(api, group)) == 2


def test_without_an_orbit_it_is_unknown_until_telemetry_comes(api):
    strategy = fleet.slot_strategy(id := api.register("silent", fleet.GEO))
    group = api.group(strategy)
    assert outlook(api, group)["status"] == "unknown"
    assert "Post newer telemetry" in open_alerts(api, group)["outlook_unknown"]["message"]
    api.ok(
        "POST",
        f"/v1/spacecraft/{id}/telemetry",
        fleet.fixes_until(fleet.geo_states(strategy)[id], fleet.GEO, DAY, 1800),
    )
    found = outlook(api, group)
    assert (found["status"], found["as_of"], found["until"]) == ("ok", str(fleet.EPOCH), str(fleet.EPOCH + DAY))
    assert open_alerts(api, group) == {}


def test_on_the_wall_clock_old_telemetry_is_no_orbit(api):
    assert "stale" in outlook(api, fleet.launch_pair(api, now() + -8 * DAY, clock="wall")[0])["reason"]


def test_fixes_that_agree_cost_no_fit_and_a_burn_in_them_is_found(api):
    group, satellite = geo(api)
    cycle = api.cycle(group)
    satellite.truth.load(api.uplink(cycle["command_sets"][0]))
    satellite.report(3600)
    found = outlook(api, group)
    assert (found["status"], found["as_of"]) == ("ok", str(satellite.truth.epoch))
    assert found["orbits_fitted_until"] == {satellite.id: cycle["as_of"]}
    assert all(0 < check["margin"] < check["limit"] - check["value"] for check in found["checks"])

    satellite.burn(3600, 0.3)
    satellite.report(DAY)
    found = outlook(api, group)
    assert found["status"] == "at_risk"
    assert "unreported_burn" in open_alerts(api, group)
    assert satellite.widest(found["until"])[0] == pytest.approx(found["checks"][0]["value"], rel=0.05)
