"""Every strategy through groups and cycles, with satkit as truth."""

import numpy as np
import pytest

from benchmarks import cases
from services.astro.constants import DAY
from tests import fleet
from tests.fleet import EPOCH
from tests.satkit_truth import Truth
from tests.service.closed_loop import box_reach, curvilinear, keep
from tests.service.slots import registered_slot


def pair_errors(api, config, true_config, states, strategy, cycles, separation_m):
    ids = api.register("chief", config), api.register("deputy", config)
    truths = {id: Truth(state, true_config, 20, seed) for seed, (id, state) in enumerate(zip(ids, states, strict=True))}
    group = api.group(
        fleet.pair_strategy(*ids, separation_m, **strategy), estimation={"force_model": {"gravity_degree": 20}}
    )
    kept = list(keep(api, group, truths, DAY / 2, 60, cycles))
    errors = [
        np.linalg.norm(curvilinear(f[ids[0]][1], f[ids[1]][1]) - [0, separation_m, 0], axis=1).max() for _, f in kept
    ]
    print(f"{strategy['kind']}: largest error each cycle, m: {np.round(errors)}")
    return errors, kept[0][0]


def least_distance(flown):
    positions = np.array([states[:, :3] for _, states in flown.values()])
    return np.linalg.norm(positions[:, None] - positions, axis=3)[~np.eye(len(flown), dtype=bool)].min()


def test_formation_optimal_holds_against_satkit(api):
    strategy = {"kind": "formation_optimal", "arrive_by": str(EPOCH + 3.5 * DAY)}
    errors, _ = pair_errors(api, fleet.LEO, fleet.LEO, fleet.leo_pair(230e3), strategy, 5, 200e3)
    assert max(errors[-2:]) < 1000


def test_differential_drag_holds_against_satkit_and_commands_the_chief_too(api):
    config = fleet.LEO | {"drag_area_m2": 2, "drag_area_range_m2": [1, 3], "thrusters": []}
    states, strategy = (
        fleet.leo_pair(12e3, altitude_m=450e3, inclination_deg=97),
        {"kind": "differential_drag", "tolerance_m": 250},
    )
    errors, first = pair_errors(api, config, config | {"cd": 2.2 * 1.3}, states, strategy, 8, 10e3)
    assert max(errors[3:]) < 250
    assert [{c["kind"] for c in one["commands"]} for one in first["command_sets"]] == [{"drag_area"}] * 2
    assert all(figures["altitude_spent_m"] > 0 for figures in first["plan"].values())
    assert (
        "do not fit an OPM" in api.get(f"/v1/command-sets/{first['command_sets'][0]['id']}?format=opm").json()["detail"]
    )


@pytest.mark.slow
@pytest.mark.parametrize("cycles", [2, pytest.param(26, marks=pytest.mark.campaign)])
def test_seven_collocated_satellites_hold_against_satkit(api, cycles):
    strategy, truths = registered_slot(api, cases.scenario("rausch-case-5"), 0.01)
    reach, closest = 0, np.inf
    for _, flown in keep(api, api.group(strategy, min_separation_m=5000), truths, 2 * DAY, 1800, cycles, sigma_m=10):
        reach = max(reach, *(max(box_reach(truths[id], *flown[id], 19.2)) for id in flown))
        closest = min(closest, least_distance(flown))
    print(f"{cycles} cycles of case 5: box {reach:.3f} deg, {closest / 1e3:.1f} km apart")
    assert reach < 0.1
    assert closest > 5000


@pytest.mark.slow
@pytest.mark.parametrize(
    "planner", [*(pytest.param(name, marks=pytest.mark.campaign) for name in ("classical", "relative")), "optimal"]
)
def test_a_slot_left_coasting_recovers_against_satkit(api, planner):
    strategy, truths = registered_slot(api, cases.scenario("rausch-case-5", {"planner": planner}), 0.01)
    group = api.group(strategy, min_separation_m=5000)
    (first, during), (_, after) = keep(api, group, truths, 16 * DAY, 900, 2, sigma_m=10)
    purposes = [command["purpose"] for one in first["command_sets"] for command in one["commands"]]
    reach = max(max(box_reach(truths[id], *after[id], 19.2)) for id in after)
    closest = min(least_distance(during), least_distance(after))
    evasions = sum(purpose.startswith("evasion") for purpose in purposes)
    print(f"{planner}: {evasions} evasion burns, {closest / 1e3:.1f} km apart, then box {reach:.3f} deg")
    assert first["recovery"]
    assert evasions
    assert closest > 5000
    assert reach < 0.1


def test_deadband_burns_only_for_a_deputy_that_leaves_its_band(api):
    ids = api.register("chief", fleet.LEO), api.register("deputy", fleet.LEO)
    for seed, (id, state) in enumerate(zip(ids, fleet.leo_pair(1020), strict=True)):
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, fleet.LEO, 10800, 120, 0.5, seed))
    for tolerance_m, status in ((200, "no_action"), (10, "planned")):
        group = api.group(fleet.pair_strategy(*ids, 1000, kind="deadband", tolerance_m=tolerance_m))
        cycle = api.cycle(group)
        assert cycle["status"] == status, cycle["reason"]
        assert all(check["passed"] for check in cycle["checks"])
        api.ok("DELETE", f"/v1/groups/{group}")
