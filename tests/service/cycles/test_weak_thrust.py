"""A cubesat whose thruster saturates, through HTTP with satkit as truth."""

import numpy as np
import pytest

from services.astro.constants import DAY
from tests import fleet
from tests.satkit_truth import Truth
from tests.service.closed_loop import curvilinear, keep

CUBESAT = {
    "mass_kg": 12, "dry_mass_kg": 11.5, "drag_area_m2": 0.08, "cd": 2.2, "srp_area_m2": 0.1, "cr": 1.3,
    "thrusters": [{"id": "main", "thrust_n": 0.0004, "isp_s": 1000, "min_on_s": 10, "slew_s": 300}],
}  # fmt: skip


@pytest.mark.slow
def test_a_cubesat_closes_from_180_km_to_15_km_behind_its_chief_without_overshoot(api):
    chief, deputy = api.register("chief", CUBESAT), api.register("cubesat", CUBESAT)
    first = fleet.leo_pair(-180e3, altitude_m=500e3, inclination_deg=97.4)
    truths = {id: Truth(first[k], CUBESAT, 20, k, thrust_error=0.02) for k, id in enumerate((chief, deputy))}
    group = api.group(fleet.pair_strategy(chief, deputy, -15e3), estimation={"force_model": {"gravity_degree": 20}})
    cycles, flights = zip(*keep(api, group, truths, DAY / 2, 60, 12), strict=True)

    offsets = np.vstack([curvilinear(flown[chief][1], flown[deputy][1]) for flown in flights])
    nearest, errors = np.linalg.norm(offsets, axis=1).min(), np.linalg.norm(offsets - [0, -15e3, 0], axis=1)
    print(
        f"never nearer than {nearest / 1e3:.1f} km; on station after {np.flatnonzero(errors > 1000)[-1] / 1440:.1f} "
        f"days; within {errors[-1440:].max():.0f} m on the last day; {truths[deputy].delta_v:.2f} m/s"
    )
    assert offsets[0, 1] == pytest.approx(-180e3, abs=5e3)
    assert nearest > 10e3
    assert errors[-1440:].max() < 1000
    assert any("until the law can take over" in warning for warning in cycles[0]["warnings"])
    assert "planner" not in cycles[-1]["plan"][deputy]
