"""Propagations, their events and their exports."""

import csv
import io

import ccsds_ndm
import numpy as np
import pytest

from services.astro.time import Epoch
from services.shapes import dump
from tests import fleet
from tests.fleet import EPOCH
from tests.satkit_truth import Truth
from tests.service.helpers import request_for
from tests.stack import unique


@pytest.mark.parametrize("case", fleet.OREKIT_CASES, ids=lambda case: case["name"])
@pytest.mark.parametrize(("frame", "field"), [("GCRF", "position_m"), ("ITRF", "itrf_position_m")])
def test_propagation_meets_orekit(api, case, frame, field):
    result = api.result("/v1/propagations", request_for(case, frame=frame))
    assert result["warnings"] == []
    assert result["end_mass_kg"] == pytest.approx(case["expected"][-1]["mass_kg"], abs=1e-9)
    for state, expected in zip(result["states"][1:], case["expected"], strict=True):
        assert state["epoch"] == expected["epoch"] + "Z"
        assert np.linalg.norm(np.subtract(state["position_m"], expected[field])) < case["tolerance_m"]


def test_exports_hold_the_same_states(api):
    url = api.job("/v1/propagations", request_for(fleet.OREKIT_CASES[0], frame="EME2000"))["result_url"]
    positions = [state["position_m"] for state in api.ok("GET", url)["states"]]
    (segment,) = ccsds_ndm.from_str(api.get(url, params={"format": "oem"}).text).segments
    assert segment.metadata.ref_frame == "EME2000"
    assert np.allclose([[s.x, s.y, s.z] for s in segment.data.state_vector], np.divide(positions, 1e3), 0, 1e-6)
    rows = csv.DictReader(io.StringIO(api.get(url, params={"format": "csv"}).text))
    assert [[float(row[f"{axis}_m"]) for axis in "xyz"] for row in rows] == positions


def test_missing_and_stale_environment_data_are_warnings(api):
    request = request_for(fleet.OREKIT_CASES[1], duration_s=600)
    request["state"]["epoch"] = "2039-01-01T00:00:00"
    warnings = " ".join(api.result("/v1/propagations", request)["warnings"])
    assert "Earth-orientation data is missing" in warnings
    assert "space-weather data is stale" in warnings


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"step_s": 0.01}, "states, over the limit"),
        ({"duration_s": 1e8, "step_s": 1e6}, "days"),
        ({"end": "2024-03-02T00:00:00Z"}, "one of end and duration_s"),
        ({"force_model": {"gravity_degree": 71}}, "gravity_degree"),
        ({"spacecraft_id": "other"}, "exactly one"),
    ],
)
def test_impossible_propagations_are_refused_at_once(api, change, cause):
    response = api.post("/v1/propagations", json=request_for(fleet.OREKIT_CASES[0], **change))
    assert response.status_code == 422
    assert cause in response.json()["detail"]


def test_a_re_entry_fails_the_job_in_words(api):
    request = request_for(fleet.OREKIT_CASES[2])
    request["state"]["velocity_m_s"] = [0, 7000, 0]
    job = api.job("/v1/propagations", request)
    assert job["status"] == "failed"
    assert "re-enters" in job["error"]


def test_events_agree_with_satkits_geometry(api):
    station, other = unique("station"), fleet.launch_pair(api)[1]
    api.ok("PUT", f"/v1/stations/{station}", {"latitude_deg": 5, "longitude_deg": 30, "altitude_m": 100})
    state = fleet.leo_pair()[0]
    request = {"state": dump(state), "spacecraft": fleet.LEO, "duration_s": 20000, "step_s": 20000}
    events = api.result("/v1/propagations", request | {"stations": [station], "closest_approach_to": other})["events"]
    truth = Truth(state, fleet.LEO, 20, 0)
    satkit, (epochs, states) = truth.satkit, truth.fly(EPOCH + 20000, 2)
    fixed, site = truth.earth_fixed(epochs, states), satkit.itrfcoord(latitude_deg=5, longitude_deg=30, altitude=100)
    sight = np.array([site.qenu2itrf.conj() * line for line in fixed - site.vector])
    sun = satkit.jplephem.geocentric_pos(satkit.solarsystem.Sun, satkit.time(2024, 3, 1, 3, 0, 0))
    for kind, inside in {
        "pass_start": sight[:, 2] > np.sin(np.radians(5)) * np.linalg.norm(sight, axis=1),
        "ascending_node": fixed[:, 2] > 0,
        "perigee": np.sum(states[:, :3] * states[:, 3:], axis=1) > 0,
        "umbra_entry": np.array([satkit.sun.shadowfunc(sun, row[:3]) == 0 for row in states]),
    }.items():
        expected = EPOCH.until(epochs[1:][inside[1:] & ~inside[:-1]])
        found = [at for e in events if e["kind"] == kind and (at := Epoch.parse(e["epoch"]) - EPOCH) > 2]
        assert len(found) >= 2
        assert found == pytest.approx(expected, abs=6), kind
    assert next(e["distance_m"] for e in events if e["kind"] == "closest_approach") == pytest.approx(209.7e3, abs=500)
