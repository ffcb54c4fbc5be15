"""Ephemeris files of a propagation with a burn."""

import brahe
import ccsds_ndm
import numpy as np
import pytest

from services.astro.time import Epoch
from tests import fleet
from tests.service.helpers import LEAD
from tests.unit.test_ephemeris_files import assert_same_ellipsoids, from_rtn, itc_states, oem_covariances, whole

pytestmark = pytest.mark.core
BURN = {"start": "2024-03-01T00:10:30Z", "duration_s": 100, "thrust_n": 1, "isp_s": 220, "direction_rtn": [0, 1, 0]}


@pytest.mark.parametrize("format", ["oem", "oem-xml"])
def test_an_oem_is_split_at_burns_and_csv_reads_back(api, format):
    id = api.register("sat", fleet.LEO)
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=LEAD.read_bytes())
    asked = {"spacecraft_id": id, "duration_s": 1800, "step_s": 60, "burns": [BURN], "frame": "TOD"}
    url = api.job("/v1/propagations", asked)["result_url"]
    segments = ccsds_ndm.from_str(api.get(url, params={"format": format}).text).segments
    assert [Epoch.parse(one.metadata.start_time) - fleet.EPOCH for one in segments] == [0, 630, 730]
    again = api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=api.get(url, params={"format": "csv"}).text)
    assert (again["accepted"], again["understood"]["frame"], again["warnings"]) == (30, "TOD", [])


@pytest.fixture
def sat(api):
    id = api.register("sat", fleet.LEO)
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=LEAD.read_bytes())
    return id


def predicted(api, id, frame, **more):
    """Backwards through the burn."""
    asked = {"spacecraft_id": id, "start": "2024-03-01T00:30:00Z", "duration_s": -1800, "step_s": 60, "burns": [BURN]}
    return api.job("/v1/propagations", asked | {"frame": frame, "covariance": True} | more)["result_url"]


def expected(api, url, seconds):
    """The JSON's states and covariances, so many seconds after midnight."""
    found = api.ok("GET", url)
    points = found["states"] + [event for event in found["events"] if event["kind"].startswith("burn_")]
    by_time = {Epoch.parse(point["epoch"]) - fleet.EPOCH: point for point in points}
    states = np.array([by_time[t]["position_m"] + by_time[t]["velocity_m_s"] for t in seconds])
    return states, np.array([by_time[t]["covariance"] for t in seconds])


GRID = list(range(0, 1801, 60))
WITH_EDGES = sorted([*GRID, 630, 630, 730, 730])


def test_an_oem_has_the_covariance_at_each_state_and_burn_edge_and_reads_back(api, sat):
    url = predicted(api, sat, "ITRF")
    for format in ("oem", "oem-xml"):
        text = api.get(url, params={"format": format}).text
        found = [matrix for segment in ccsds_ndm.from_str(text).segments for matrix in oem_covariances(segment)]
        assert_same_ellipsoids(found, expected(api, url, WITH_EDGES)[1])
        other = api.register(format, fleet.LEO)
        assert api.ok("POST", f"/v1/spacecraft/{other}/telemetry/files", content=text)["accepted"] == 33


@pytest.mark.parametrize("frame", ["GCRF", "ITRF", "TEME"])
def test_ocm_and_itc_ascend_in_eme2000_whatever_was_asked(api, sat, frame):
    url, inertial = predicted(api, sat, frame), predicted(api, sat, "EME2000")
    states, covariances = expected(api, inertial, WITH_EDGES)
    data = ccsds_ndm.from_str(api.get(url, params={"format": "ocm"}).text).segment.data
    assert [Epoch.parse(path.traj_lines[0].epoch) - fleet.EPOCH for path in data.traj] == [0, 630, 730]
    written = np.array([line.values for path in data.traj for line in path.traj_lines]) * 1e3
    assert written == pytest.approx(states, abs=1e-3)
    matrices = [whole(line.values) for block in data.cov for line in block.cov_lines]
    assert_same_ellipsoids(list(map(from_rtn, matrices, states)), covariances)

    states, covariances = expected(api, inertial, GRID)
    theirs = brahe.ITC.from_str(api.get(url, params={"format": "itc"}).text)
    assert itc_states(theirs) == pytest.approx(states, abs=1e-3)
    assert_same_ellipsoids(list(map(from_rtn, theirs.covariances, states)), covariances)


def test_the_query_says_what_a_screening_service_asks_for(api, sat):
    url = predicted(api, sat, "GCRF", covariance=False)
    given = {"purpose": "operational", "catalog_number": 25544, "owner": "ACME"}
    lines = api.get(url, params={"format": "ocm", **given}).text.splitlines()
    assert {"TRAJ_BASIS = OPERATIONAL", "OBJECT_DESIGNATOR = 25544", "OWNER = ACME"} <= set(lines)
    assert (lines.count("TRAJ_START"), lines.count("COV_START")) == (1, 0)
    answer = api.get(url, params={"format": "itc", **given})
    name = brahe.SpaceTrackEphemerisFileName.parse(answer.headers["content-disposition"].split('"')[1])
    assert (name.norad_cat_id, name.day_of_year, name.hour, name.minute) == (25544, 61, 0, 0)
    assert name.category == brahe.SpaceTrackEphemerisFileCategory.OPERATIONAL
    assert not brahe.ITC.from_str(answer.text).has_covariance
    for bad in ({"catalog_number": 0}, {"owner": " "}, {"purpose": "final"}):
        assert api.get(url, params={"format": "ocm", **bad}).status_code == 422


def test_the_command_line_saves_an_ocm_with_covariance(server, sat, tmp_path):
    server.cli("propagate", sat, "--duration-s", 600, "--covariance", "-o", tmp_path / "sat.ocm")
    (block,) = ccsds_ndm.from_file(str(tmp_path / "sat.ocm")).segment.data.cov
    assert len(block.cov_lines) == 2
