"""Ephemeris files of a propagation with a burn."""

import ccsds_ndm
import pytest

from services.astro.time import Epoch
from tests import fleet
from tests.service.helpers import LEAD

pytestmark = pytest.mark.core


@pytest.mark.parametrize("format", ["oem", "oem-xml"])
def test_an_oem_is_split_at_burns_and_csv_reads_back(api, format):
    id = api.register("sat", fleet.LEO)
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=LEAD.read_bytes())
    burn = {"start": "2024-03-01T00:10:30Z", "duration_s": 100, "thrust_n": 1, "isp_s": 220, "direction_rtn": [0, 1, 0]}
    asked = {"spacecraft_id": id, "duration_s": 1800, "step_s": 60, "burns": [burn], "frame": "TOD"}
    url = api.job("/v1/propagations", asked)["result_url"]
    segments = ccsds_ndm.from_str(api.get(url, params={"format": format}).text).segments
    assert [Epoch.parse(one.metadata.start_time) - fleet.EPOCH for one in segments] == [0, 630, 730]
    again = api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=api.get(url, params={"format": "csv"}).text)
    assert (again["accepted"], again["understood"]["frame"], again["warnings"]) == (30, "TOD", [])
