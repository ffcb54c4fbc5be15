"""Closed loop against satkit, with 5 m of noise on the fixes and 2% of error on each burn."""

import numpy as np
import pytest

from services.astro.constants import DAY
from tests import fleet
from tests.satkit_truth import Truth
from tests.service.closed_loop import box_reach, curvilinear, keep


@pytest.mark.slow
def test_deputy_10_km_off_settles_within_1_km_and_stays(api):
    ids = api.register("chief", fleet.LEO), api.register("deputy", fleet.LEO)
    configs = fleet.LEO, fleet.LEO | {"cd": 2.6}
    truths = {
        id: Truth(s, c, 40, seed) for seed, (id, s, c) in enumerate(zip(ids, fleet.leo_pair(), configs, strict=True))
    }
    errors = []
    for cycle, flown in keep(api, api.group(fleet.pair_strategy(*ids)), truths, DAY / 2, 60, cycles=8):
        assert not any("suspect" in warning for warning in cycle["warnings"])
        offsets = curvilinear(flown[ids[0]][1], flown[ids[1]][1]) - [0, 200e3, 0]
        errors.append(np.linalg.norm(offsets, axis=1).max())
    print(f"largest error each day, m: {np.round(errors)}; delta-v {truths[ids[1]].delta_v:.3f} m/s")
    assert errors[0] > 9e3
    assert max(errors[2:]) < 1e3
    assert truths[ids[1]].delta_v < 0.5


def test_geo_satellite_stays_in_its_box_for_six_cycles(api):
    id = api.register("geo", fleet.GEO)
    strategy = fleet.slot_strategy(id)
    truth = Truth(fleet.geo_states(strategy)[id], fleet.GEO | {"cr": 1.2}, 8, seed=3)
    reaches = []
    for cycle, flown in keep(api, api.group(strategy), {id: truth}, 2 * DAY, 900, cycles=6):
        purposes = [command["purpose"] for command in cycle["command_sets"][0]["commands"]]
        assert purposes == ["east_west", "east_west", "north_south"]
        reaches.append(box_reach(truth, *flown[id], 19.2))
    print(f"widest longitude and latitude, deg: {np.max(reaches, axis=0)}; delta-v {truth.delta_v:.2f} m/s")
    assert np.max(reaches) < 0.1
