"""Given contacts and predicted passes."""

import pytest

from services.astro.time import Epoch
from tests.fleet import EPOCH, launch_pair
from tests.stack import unique

pytestmark = pytest.mark.core


def test_commands_wait_for_a_given_contact(api):
    group, deputy = launch_pair(api)
    windows = [{"start": str(EPOCH + start), "end": str(EPOCH + (start + 600))} for start in (300, 9000, 50000)]
    api.ok("PUT", f"/v1/spacecraft/{deputy}/contacts", {"windows": windows})
    (command_set,) = api.cycle(group)["command_sets"]
    assert 9120 <= Epoch.parse(command_set["uplink_by"]) - EPOCH <= 9600
    assert Epoch.parse(command_set["commands"][0]["start"]) > Epoch.parse(command_set["uplink_by"])
    api.ok("PUT", f"/v1/spacecraft/{deputy}/contacts", {"windows": windows[:1]})
    assert "no contact" in api.cycle(group)["reason"]


def test_commands_wait_for_a_predicted_pass(api):
    station = api.ok("PUT", f"/v1/stations/{unique('s')}", {"latitude_deg": 5, "longitude_deg": 100, "altitude_m": 0})[
        "id"
    ]
    group, deputy = launch_pair(api, contacts={"stations": [station]})
    (command_set,) = api.cycle(group)["command_sets"]
    request = {"spacecraft_id": deputy, "duration_s": 20000, "step_s": 20000, "stations": [station], "events": []}
    before = [
        e["kind"] for e in api.result("/v1/propagations", request)["events"] if e["epoch"] <= command_set["uplink_by"]
    ]
    assert before[-1] in ("pass_start", "pass_peak")
