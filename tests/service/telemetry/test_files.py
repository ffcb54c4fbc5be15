"""Telemetry files over HTTP."""

import hashlib

import pytest

from tests import fleet
from tests.service.helpers import LEAD

pytestmark = pytest.mark.core
BARE = b"".join(LEAD.read_bytes().splitlines(keepends=True)[2:])


def test_dry_run_form_upload_and_profile(api):
    profile = {"frame": "ITRF", "time_scale": "UTC", "columns": "time,x,y,z"}
    route = f"/v1/spacecraft/{api.register('sat', fleet.LEO | {'telemetry_profile': profile})}/telemetry"
    seen = api.ok("POST", f"{route}/files?dry_run=true", content=BARE)
    assert (seen["accepted"], seen["batch_id"], seen["understood"]["units"]["x"]) == (121, None, "m")
    assert api.ok("GET", f"{route}/batches")["items"] == []
    assert api.ok("POST", f"{route}/files", files={"file": BARE}, data={"sigma_position_m": "5"})["accepted"] == 121
    assert api.ok("GET", f"{route}/batches")["items"][0]["sha256"] == hashlib.sha256(BARE).hexdigest()
    assert "unknown field" in api.post(f"{route}/files?timescale=GPS", content=BARE).json()["detail"]
