"""Alerts, and acknowledging them."""

import pytest

from services.operations.platform import now
from tests import fleet
from tests.fleet import launch_pair
from tests.service.helpers import alerts_of
from tests.stack import eventually

pytestmark = pytest.mark.core


def test_alerts_for_a_deadline_low_propellant_a_failed_cycle_and_a_missed_burn(api):
    low = fleet.LEO | {"low_propellant_kg": 25}
    group = launch_pair(api, now(), low, clock="wall", lead_time_s=200)[0]
    (command_set,) = api.cycle(group)["command_sets"]
    assert (
        eventually(lambda: alerts_of(api, group).get("uplink_deadline"))["spacecraft_id"]
        == command_set["spacecraft_id"]
    )
    api.uplink(command_set)
    assert "already on board" in api.cycle(group, now() + -3600)["reason"]
    api.act(command_set, "executed", {"commands": [{"id": command_set["commands"][1]["id"], "executed": False}]})
    found = alerts_of(api, group)
    assert found.keys() - {"outlook_at_risk"} == {"uplink_deadline", "low_propellant", "cycle_failed", "failed_burn"}
    assert api.ok("POST", f"/v1/alerts/{found['failed_burn']['id']}/acknowledge")["open"] is False
