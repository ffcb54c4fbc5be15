"""Long jobs beside short ones."""

import pytest

from benchmarks import cases
from services.astro.constants import DAY
from tests.fleet import launch_pair

pytestmark = pytest.mark.core


@pytest.mark.parametrize("kind", ["propagation", "simulation"])
def test_long_work_holds_up_no_cycle_and_can_be_cancelled(api, kind):
    group = launch_pair(api)[0]
    if kind == "simulation":
        job = api.ok("POST", "/v1/simulations", cases.scenario("rausch-case-5", runs=50))
    else:
        job = api.ok(
            "POST", "/v1/propagations", {"spacecraft_id": launch_pair(api)[1], "duration_s": 399 * DAY, "step_s": DAY}
        )
    assert api.cycle(group)["status"] == "planned"
    assert api.ok("POST", f"/v1/jobs/{job['id']}/cancel")["error"] == "cancelled by admin"
    assert api.ok("GET", f"/v1/jobs/{job['id']}")["status"] == "failed"
    assert api.post(f"/v1/jobs/{job['id']}/cancel").status_code == 409
    assert 'stationkeeper_jobs{status="running"} 0.0' in api.get("/metrics").text
