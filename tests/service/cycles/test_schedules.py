"""Cycles that start by themselves."""

import time

import pytest

from tests import fleet
from tests.fleet import launch_pair
from tests.service.helpers import cycles_of
from tests.stack import eventually

pytestmark = pytest.mark.core


def test_telemetry_starts_one_cycle_for_all_members(api):
    group, deputy = launch_pair(api, schedule={"on_telemetry": True})
    for id, state in zip(
        (api.ok("GET", f"/v1/groups/{group}")["strategy"]["chief"], deputy), fleet.leo_pair(), strict=True
    ):
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, fleet.LEO, 605, 55))
    eventually(lambda: cycles_of(api, group))
    time.sleep(3)
    assert [cycle["requested_by"] for cycle in cycles_of(api, group)] == ["scheduler"]
