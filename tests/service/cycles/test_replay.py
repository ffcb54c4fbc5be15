"""Computing a cycle again."""

import pytest

from services.astro.time import Epoch
from tests import fleet
from tests.fleet import launch_pair

pytestmark = pytest.mark.core


def test_a_replay_gives_the_same_commands_after_everything_has_changed(server, api, data):
    group, deputy = launch_pair(api, Epoch.parse("2026-08-01T00:00:00"))
    cycle = api.cycle(group)
    api.uplink(cycle["command_sets"][0])
    late = fleet.fixes_until(fleet.leo_pair(epoch=Epoch.parse("2026-08-01T00:00:00"))[1], fleet.LEO, 3607, 61)
    assert api.ok("POST", f"/v1/spacecraft/{deputy}/telemetry", late | {"states": late["states"][:-1]})["accepted"]
    api.ok("PUT", f"/v1/spacecraft/{deputy}", fleet.LEO | {"mass_kg": 90})
    api.ok("POST", "/v1/environment/files", content=(data / "space-weather/sw19571001.txt.gz").read_bytes())
    assert "the same, bit for bit" in server.cli("replay", cycle["id"]).stdout
