"""Electric keeping, a relocation and a graveyard orbit through HTTP, with satkit as truth."""

import numpy as np
import psycopg
import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from services.operations.platform import now
from tests import fleet
from tests.fleet import EPOCH, GEO
from tests.satkit_truth import Truth
from tests.service.closed_loop import box_reach, keep
from tests.service.helpers import cycles_of
from tests.service.outlook.world import claim, geo
from tests.stack import eventually

TIGHT = {"longitude_half_width_deg": 0.05, "latitude_half_width_deg": 0.05, "eccentricity_radius": 2e-4}
OUT_OF_PLANE = 0.7
ELECTRIC = {
    "mass_kg": 3500, "dry_mass_kg": 3200, "drag_area_m2": 90, "cd": 2.2, "srp_area_m2": 90, "cr": 1.3,
    "thrusters": [
        {"id": ns + ew, "thrust_n": 0.25, "isp_s": 1800, "min_on_s": 60, "direction_rtn": [-0.6936, t, n]}
        for ns, n in (("n", OUT_OF_PLANE), ("s", -OUT_OF_PLANE))
        for ew, t in (("e", 0.17), ("w", -0.17))
    ],
}  # fmt: skip
RING_M = 42164.7e3


def launched(api, config, member=None, from_deg=19.2, thrust_error=0.015, **settings):
    id = api.register("geo", config)
    strategy = fleet.slot_strategy({"id": id} | (member or {}), **TIGHT, **settings)
    state = fleet.geo_states(strategy | {"longitude_deg": from_deg}, config=config)[id]
    return id, api.group(strategy), Truth(state, config, 8, 0, thrust_error)


def pole(state):
    momentum = np.cross(state[:3], state[3:])
    return momentum / np.linalg.norm(momentum)


@pytest.mark.parametrize("weeks", [2, pytest.param(26, marks=pytest.mark.campaign)])
def test_four_canted_thrusters_keep_a_tight_box_for_little_more_than_the_floor(api, weeks):
    id, group, truth = launched(api, ELECTRIC, cycle_days=7)
    coasting = Truth(fleet.geo_states(fleet.slot_strategy(id, **TIGHT), config=ELECTRIC)[id], ELECTRIC, 8, 0)
    kept = list(keep(api, group, {id: truth}, 2 * DAY, 900, weeks, sigma_m=10))
    reach = max(max(box_reach(truth, *flown[id], 19.2)) for _, flown in kept)
    first, last = (pole(coasting.fly(at, DAY)[1][-1]) for at in (EPOCH + 2 * DAY, truth.epoch))
    floor = 3074.7 * np.linalg.norm(last - first) / OUT_OF_PLANE
    print(f"within {reach:.3f} deg for {truth.delta_v:.1f} m/s, which is {truth.delta_v / floor:.2f} times the floor")
    assert reach < 0.05
    assert truth.delta_v < 1.15 * floor
    about_burns = [warning for cycle, _ in kept for warning in cycle["warnings"] if "burn" in warning]
    assert all("next_as_of" in warning for warning in about_burns)
    assert len(about_burns) <= weeks / 10


def test_a_set_that_needs_a_failed_thruster_is_not_handed_over_and_the_next_does_without(api):
    group, satellite = geo(api)
    (proposed,) = api.cycle(group)["command_sets"]
    api.approve(proposed)
    broken = proposed["commands"][-1]["thruster_id"]
    thrusters = [one | {"failed": one["id"] == broken} for one in GEO["thrusters"]]
    api.ok("PUT", f"/v1/spacecraft/{satellite.id}", GEO | {"thrusters": thrusters})
    assert claim(api, proposed).status_code == 204
    (again,) = api.cycle(group)["command_sets"]
    assert broken not in {command["thruster_id"] for command in again["commands"]}


def test_reported_burns_may_overlap_only_if_their_thrusters_may_fire_together(api):
    id = api.register("pairs", ELECTRIC | {"fire_together": [["ne", "nw"]]})
    burn = {"start": str(EPOCH), "duration_s": 600, "thrust_n": 0.25, "isp_s": 1800}
    answers = [
        api.post(
            f"/v1/spacecraft/{id}/burns", json=burn | {"thruster_id": one["id"], "direction_rtn": one["direction_rtn"]}
        )
        for one in (ELECTRIC["thrusters"][k] for k in (0, 1, 1, 2))
    ]
    assert [answer.is_success for answer in answers] == [True, True, True, False]
    assert len(api.ok("GET", f"/v1/spacecraft/{id}/burns")["items"]) == 2


@pytest.mark.slow
def test_a_relocation_passes_clear_of_the_ring_and_arrives_by_its_date(api):
    due = EPOCH + 20 * DAY
    id, group, truth = launched(api, GEO, {"relocation": {"arrive_by": str(due)}}, from_deg=31, cycle_days=7)
    kept = [flown[id] for _, flown in keep(api, group, {id: truth}, 2 * DAY, 900, 5, sigma_m=10)]
    epochs, states = (np.concatenate(parts) for parts in zip(*kept, strict=True))
    x, y, _ = truth.earth_fixed(epochs, states).T
    longitude, height = np.degrees(np.arctan2(y, x)), np.linalg.norm(states[:, :3], axis=1) - RING_M
    assert height[(longitude > 20.2) & (longitude < 30)].min() > 40e3
    assert (epochs > due.ns).any()
    assert max(box_reach(truth, epochs[epochs > due.ns], states[epochs > due.ns], 19.2)) < 0.05


@pytest.mark.slow
def test_a_graveyard_orbit_is_as_high_as_the_guidelines_ask(api):
    id, group, truth = launched(api, GEO, {"graveyard": {}}, cycle_days=4)
    *_, (_, flown) = keep(api, group, {id: truth}, 2 * DAY, 900, 2, sigma_m=10)
    lowest = np.linalg.norm(flown[id][1][-96:, :3], axis=1).min() - RING_M
    asked = 235e3 + 1e6 * GEO["cr"] * GEO["srp_area_m2"] / GEO["dry_mass_kg"]
    assert asked < lowest < asked + 20e3
    assert api.ok("GET", f"/v1/groups/{group}/outlook", headers={"Prefer": "wait=30"})["status"] == "ok"


@pytest.mark.parametrize(
    ("thrusters", "member", "settings", "said"),
    [
        (GEO["thrusters"], {"inclination_centre_deg": [0, 5]}, {"north_south": False}, "figure eight alone is 0.109"),
        (GEO["thrusters"], {"inclination_centre_deg": [0, 0.2]}, {}, "latitude_half_width_deg larger"),
        (GEO["thrusters"], {}, {"longitude_half_width_deg": 0.001}, "must be at least"),
        (fleet.fixed_thrusters(thrust_n=0.002), {}, {}, "at least 0.11 m/s a day"),
        (GEO["thrusters"][1:], {}, {}, "m/s a day eastward"),
        (GEO["thrusters"], {"commanded": False}, {}, "at least one member must be commanded"),
    ],
)
def test_a_setting_that_can_never_work_is_refused_when_it_is_stored(api, thrusters, member, settings, said):
    id = api.register("never", GEO | {"thrusters": thrusters})
    answer = api.request(
        "PUT", f"/v1/groups/{id}", json={"strategy": fleet.slot_strategy({"id": id} | member, **settings)}
    )
    assert answer.status_code == 422
    assert said in answer.text


@pytest.mark.parametrize(("given", "stored"), [(True, "true"), ("true", "true"), ("mean", "mean")])
def test_the_longitude_limit_may_be_given_as_yaml_reads_it(api, given, stored):
    group = api.group(fleet.slot_strategy(api.register("geo", GEO), longitude_limit=given))
    assert api.ok("GET", f"/v1/groups/{group}")["strategy"]["longitude_limit"] == stored


def test_a_cycle_that_ends_early_brings_the_schedule_forward(api, server):
    config = GEO | {"burn_errors": {"sigma_magnitude": 0.08, "sigma_pointing_deg": 1}}
    strategy = fleet.slot_strategy(id := api.register("rough", config), cycle_days=28, **TIGHT)
    state = fleet.geo_states(strategy, now() + -60)[id]
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, GEO, DAY, 1800))
    group = api.group(strategy, clock="wall", schedule={"every_s": 28 * DAY})
    cycle = eventually(lambda: cycles_of(api, group))[0]
    next_as_of = Epoch.parse(cycle["next_as_of"])
    assert next_as_of - Epoch.parse(cycle["as_of"]) < 20 * DAY
    with psycopg.connect(server.database_url) as connection:
        (due_at,) = connection.execute("SELECT due_at FROM groups WHERE id = %s", [group]).fetchone()
    assert abs(Epoch.parse(due_at.isoformat()) - next_as_of) < 60
    api.ok("DELETE", f"/v1/groups/{group}")
