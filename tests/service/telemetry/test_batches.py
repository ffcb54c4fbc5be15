"""Withdrawing a batch."""

import pytest

from tests import fleet

pytestmark = pytest.mark.core


def test_a_wrong_time_scale_is_noticed_and_its_batch_can_be_withdrawn(api):
    group, id = fleet.launch_pair(api)
    cycle, route = api.cycle(group), f"/v1/spacecraft/{id}/telemetry"
    body = fleet.fixes_until(fleet.leo_pair()[1], fleet.LEO, 3600, 60)
    receipt = api.ok("POST", route, body | {"time_scale": "GPS" if body.get("time_scale", "UTC") == "UTC" else "UTC"})
    assert "known orbit" in receipt["warnings"][0]
    assert api.ok("POST", f"{route}/batches/{receipt['batch_id']}/withdraw", {"reason": "wrong"})["withdrawal"]
    assert api.status(cycle["command_sets"][0]) == "superseded"
    assert api.result(f"/v1/spacecraft/{id}/orbit-determinations")["telemetry"]["count"] == 181
    assert (
        api.ok("GET", "/v1/audit", params={"chain": f"spacecraft:{id}"})["items"][-1]["action"] == "telemetry_withdrawn"
    )
    first = api.ok("GET", f"{route}/batches")["items"][-1]
    api.ok("POST", f"{route}/batches/{first['id']}/withdraw", {"reason": "all of it"})
    assert api.result(f"/v1/cycles/{cycle['id']}/replays")["same"]
    assert api.ok("POST", route, body)["accepted"] == 61
