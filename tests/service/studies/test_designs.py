"""Designs of slots and formations."""

import numpy as np
import pytest

from services.astro.state import State
from services.shapes import load
from tests import fleet
from tests.fleet import EPOCH
from tests.satkit_truth import Truth
from tests.service.closed_loop import curvilinear


def test_designs(api):
    slot = {"member_count": 5, "longitude_deg": 19.2, "longitude_half_width_deg": 0.1, "latitude_half_width_deg": 0.1}
    assert len(api.ok("POST", "/v1/slot-designs", slot | {"min_separation_m": 5000})["members"]) == 5
    assert api.post("/v1/slot-designs", json=slot | {"min_separation_m": 50000}).status_code == 422

    geometry = {"kind": "relative_ei", "eccentricity_m": [0, 300], "inclination_m": [0, 400]}
    wish = {"chief_orbit": {"altitude_m": 514e3, "inclination_deg": 97.4}, "epoch": str(EPOCH)}
    design = api.result("/v1/formation-designs", wish | {"deputies": [{"id": "x", "geometry": geometry}]})
    (deputy,) = design["deputies"]
    assert deputy["passive_separation_m"] == pytest.approx(300)
    assert abs(deputy["drift_m_an_orbit"]["along_track"]) < 0.05
    still = fleet.LEO | {"cd": 0, "cr": 0}
    chief, other = (
        Truth(load(State, one), still, 70, 0).fly(EPOCH + 12000, 60)[1] for one in (design["chief"], deputy)
    )
    assert np.linalg.norm(curvilinear(chief, other)[:, ::2], axis=1).min() == pytest.approx(300, abs=6)
