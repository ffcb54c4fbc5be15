"""Where automatic approval stops."""

import pytest

from tests import fleet
from tests.fleet import EPOCH, launch_pair

pytestmark = pytest.mark.core


def test_automatic_approval_stops_at_its_limit_and_at_stale_telemetry(api):
    small = launch_pair(api, approval={"mode": "auto", "max_delta_v_m_s": 0.001})[0]
    assert api.cycle(small)["command_sets"][0]["status"] == "proposed"
    stale = api.cycle(launch_pair(api, approval={"mode": "auto", "max_delta_v_m_s": 9})[0], EPOCH + 90000)
    assert stale["command_sets"][0]["status"] == "proposed"
    assert "stale" in stale["warnings"][0]


def test_a_plan_from_coarse_fixes_is_left_to_a_person(api):
    ids = [api.register(name, fleet.LEO) for name in ("chief", "deputy")]
    for id, state in zip(ids, fleet.leo_pair(), strict=True):
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, fleet.LEO, 43200, 60, 1000))
    cycle = api.cycle(api.group(fleet.pair_strategy(*ids), approval={"mode": "auto", "max_delta_v_m_s": 100}))
    assert any("low accuracy" in warning for warning in cycle["warnings"])
    assert cycle["command_sets"][0]["status"] == "proposed"
