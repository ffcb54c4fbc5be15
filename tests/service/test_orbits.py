"""Propagations, orbit determinations and jobs."""

import csv
import io

import ccsds_ndm
import numpy as np
import pytest

from tests import fleet
from tests.stack import unique


def request_for(case, **more):
    state = {name: case[name] for name in ("epoch", "frame", "time_scale", "position_m", "velocity_m_s")}
    given = {name: case[name] for name in ("spacecraft", "duration_s", "burns", "force_model")}
    return {"state": state, "step_s": case["duration_s"] / 4, **given, **more}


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


def test_too_little_telemetry_fails_in_words(api):
    job = api.job(f"/v1/spacecraft/{api.register('silent', fleet.LEO)}/orbit-determinations")
    assert job["status"] == "failed"
    assert "too little data" in job["error"]


def test_residuals_mark_the_outliers(api):
    id, fixes = api.register("sat", fleet.LEO), fleet.fixes_until(fleet.leo_pair()[0], fleet.LEO, 7200, 60)
    fixes["states"][7]["position_m"][0] += 900
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fixes)
    orbit = api.result(f"/v1/spacecraft/{id}/orbit-determinations")
    (series,) = api.ok("GET", f"/v1/orbit-determinations/{orbit['id']}/residuals")["series"]
    assert [index for index, point in enumerate(series["points"]) if not point["used"]] == [7]
    assert orbit["residual_rms_m"] == pytest.approx(5 * 3**0.5, rel=0.15)


def test_an_idempotency_key_gives_the_same_job_and_fits_one_request_only(api):
    headers, request = {"Idempotency-Key": unique("key")}, request_for(fleet.OREKIT_CASES[0])
    first, again = (api.ok("POST", "/v1/propagations", request, headers=headers) for _ in range(2))
    assert first["id"] == again["id"]
    assert api.post("/v1/propagations", json=request | {"step_s": 60}, headers=headers).status_code == 409
    assert api.ok("GET", f"/v1/jobs/{first['id']}", headers={"Prefer": "wait=60"})["status"] == "succeeded"
