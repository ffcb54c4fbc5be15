"""Putting and retiring groups."""

import pytest

from tests import fleet
from tests.stack import unique

pytestmark = pytest.mark.core


def test_a_spacecraft_is_commanded_by_one_group_until_that_is_retired(api):
    strategy = fleet.slot_strategy(api.register("geo", fleet.GEO))
    first = api.group(strategy)
    assert first in api.put(f"/v1/groups/{unique('second')}", json={"strategy": strategy}).json()["detail"]
    api.ok("DELETE", f"/v1/groups/{first}")
    assert api.group(strategy)
