"""Thrusters that differ from their rating, with satkit as the real world."""

import numpy as np
import pytest

from services.astro.constants import DAY
from tests import fleet
from tests.satkit_truth import Truth
from tests.service.closed_loop import keep


@pytest.mark.slow
def test_a_weak_thruster_is_calibrated_and_a_missed_burn_is_said_on_the_cycle(api):
    ids = api.register("chief", fleet.LEO), api.register("deputy", fleet.LEO)
    truths = {
        id: Truth(s, fleet.LEO, 40, k, 0.002) for k, (id, s) in enumerate(zip(ids, fleet.leo_pair(500e3), strict=True))
    }
    truths[ids[1]].efficiency = 0.93
    group = api.group(fleet.pair_strategy(*ids, horizon_s=DAY / 2), approval={"mode": "auto", "max_delta_v_m_s": 99})
    for count, (cycle, _) in enumerate(keep(api, group, truths, DAY / 4, 60, cycles=5), 1):
        if count == 3:
            burn = cycle["command_sets"][0]["commands"][1]
            assert burn["thrust_n"] == 1
            assert np.divide(burn["expected_delta_v_rtn_m_s"], burn["delta_v_rtn_m_s"]) == pytest.approx(0.93, abs=0.01)
            truths[ids[1]].misses = 1
    assert "did not fire" in cycle["warnings"][0]
    assert cycle["command_sets"][0]["status"] == "proposed"
    (calibration,) = api.ok("GET", f"/v1/spacecraft/{ids[1]}/calibrations")["items"]
    assert calibration["efficiency"] == pytest.approx(0.93, abs=0.005)
    ledger = api.ok("GET", f"/v1/spacecraft/{ids[1]}/propellant")
    assert ledger["propellant_left_kg"] == pytest.approx(
        20 - sum(entry["propellant_kg"] for entry in ledger["entries"])
    )
