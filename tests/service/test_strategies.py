"""Every strategy through groups and cycles, with satkit as truth; designs and simulations."""

import numpy as np
import pytest

from benchmarks import cases
from services.astro.constants import DAY
from services.astro.time import Epoch
from services.operations import documents
from tests import fleet, flight_data
from tests.fleet import EPOCH
from tests.satkit_truth import Truth
from tests.service.closed_loop import box_reach, curvilinear, keep
from tests.stack import unique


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


def registered_slot(api, document, thrust_error):
    """A scenario's slot as a group of the service, and its members as satkit flies them."""
    strategy, config, tag = document["group"]["strategy"], document["spacecraft"]["chief"], unique("")
    for place in strategy["members"]:
        place["id"] += tag
        api.ok("PUT", f"/v1/spacecraft/{place['id']}", config)
    strategy["chief"] += tag
    for sight in strategy["line_of_sight"]:
        sight["between"] = [id + tag for id in sight["between"]]
    states = fleet.geo_states(strategy, Epoch.parse(document["start"]), config)
    return strategy, {
        id: Truth(state, config, 8, seed, thrust_error) for seed, (id, state) in enumerate(states.items())
    }


def least_distance(flown):
    positions = np.array([states[:, :3] for _, states in flown.values()])
    return np.linalg.norm(positions[:, None] - positions, axis=3)[~np.eye(len(flown), dtype=bool)].min()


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


def test_a_chosen_line_of_sight_option_is_verified_audited_and_restores_the_sight(api):
    strategy, truths = registered_slot(api, cases.adjacent_boxes(), 0)
    (_, chief), (id, deputy) = truths.items()
    group, start = api.group(strategy), deputy.epoch
    deputy.state[5] += 0.8
    for name, truth in truths.items():
        epochs, states = truth.fly(start + 2 * DAY, 900)
        api.ok(
            "POST", f"/v1/spacecraft/{name}/telemetry", flight_data.telemetry_body(epochs, truth.noisy(states), "GCRF")
        )
    study = api.result(f"/v1/groups/{group}/line-of-sight")
    assert study["violations"][0]["worst_deg"] > cases.CONE_DEG
    front = [option for option in study["options"] if not option["fuel_optimal"]]
    assert len(front) >= 2
    assert [o["delta_v_m_s"] for o in front] == sorted((o["delta_v_m_s"] for o in front), reverse=True)

    cycle = api.result(f"/v1/line-of-sight/{study['id']}/choose", {"option": front[0]["number"]})
    assert (cycle["status"], cycle["recovery"]) == ("planned", True), cycle["reason"]
    (command_set,) = cycle["command_sets"]
    assert command_set["spacecraft_id"] == id
    assert (
        api.ok("GET", f"/v1/cycles/{cycle['id']}/audit")["items"][0]["details"]["line_of_sight"]["study_id"]
        == study["id"]
    )
    deputy.load(command_set)
    (epochs, one), (_, other) = (truth.fly(start + 5 * DAY, 900) for truth in (chief, deputy))
    r, t, n = curvilinear(one, other)[epochs > Epoch.parse(front[0]["restored_at"]).ns + 10**12].T
    assert np.degrees(np.arctan2(np.hypot(r, n), t)).max() < cases.CONE_DEG


def test_a_monte_carlo_runs_over_the_workers_and_matches_a_local_run(api):
    scenario = cases.scenario("tragesser-in-plane", runs=5, duration_s=25220) | {"name": "<b>x</b>"}
    job = api.job("/v1/simulations", scenario)
    result = api.ok("GET", job["result_url"])
    assert [run["seed"] for run in result["runs"]] == [0, 1, 2, 3, 4]
    assert result["runs"][0]["members"] == cases.first_run(scenario)["runs"][0]["members"]
    page = api.get(job["result_url"], params={"format": "html"}).text
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert "Distance from station" in page


def test_a_simulation_that_cannot_run_fails_as_a_whole(api):
    job = api.job(
        "/v1/simulations", cases.scenario("drag-only", runs=3, chief_orbit={"altitude_m": 125e3, "inclination_deg": 5})
    )
    assert job["status"] == "failed"
    assert "re-enters" in job["error"]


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
        Truth(documents.state_from(one), still, 70, 0).fly(EPOCH + 12000, 60)[1] for one in (design["chief"], deputy)
    )
    assert np.linalg.norm(curvilinear(chief, other)[:, ::2], axis=1).min() == pytest.approx(300, abs=6)
