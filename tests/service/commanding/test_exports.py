"""Command sets as files."""

import ccsds_ndm
import numpy as np
import pytest

from services.astro.time import Epoch

pytestmark = pytest.mark.core


def test_an_independent_parser_reads_the_opm(api, proposed):
    data = ccsds_ndm.from_str(api.get(f"/v1/command-sets/{proposed['id']}?format=opm").text).segment.data
    burns = [command for command in proposed["commands"] if command["kind"] == "burn"]
    assert data.spacecraft_parameters.mass == 100
    for maneuver, burn in zip(data.maneuver_parameters, burns, strict=True):
        assert Epoch.parse(maneuver.man_epoch_ignition) == Epoch.parse(burn["start"])
        assert maneuver.man_delta_mass == pytest.approx(-burn["propellant_kg"])
        delta_v = [maneuver.man_dv_1, maneuver.man_dv_2, maneuver.man_dv_3]
        assert np.multiply(delta_v, 1e3) == pytest.approx(burn["delta_v_rtn_m_s"], abs=1e-9)
    assert len(api.get(f"/v1/command-sets/{proposed['id']}?format=csv").text.splitlines()) == 1 + 2 * len(burns)
