"""Momentum dumps, declared and learnt, through HTTP with satkit as truth."""

from dataclasses import dataclass, field

import numpy as np
import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import fleet
from tests.flight_data import telemetry_body
from tests.satkit_truth import Truth
from tests.service.closed_loop import box_reach, curvilinear
from tests.service.helpers import alerts_of, fit

AUTO = {"mode": "auto", "max_delta_v_m_s": 10}
TIGHT = {"longitude_half_width_deg": 0.05, "latitude_half_width_deg": 0.05, "cycle_days": 7}
SATELLITE = fleet.GEO | {"drag_area_m2": 60, "srp_area_m2": 60}
USUAL = (0.001, 0.002, 0.002)
DECLARED = {"interval_s": DAY / 2, "delta_v_rtn_m_s": USUAL}


@dataclass
class Flight:
    """A group whose rule approves. A person approves what it leaves, and `held` has when."""

    api: object
    group: str
    truths: dict
    step_s: float = 1800
    sigma_m: float = 10
    held: list = field(default_factory=list)
    outlooks: list = field(default_factory=list)

    def fly(self, end):
        flown = {id: truth.fly(end, self.step_s) for id, truth in self.truths.items()}
        for id, (epochs, states) in flown.items():
            fixes = self.truths[id].noisy(states, self.sigma_m)
            body = telemetry_body(epochs, fixes, "GCRF", sigma_position_m=self.sigma_m)
            self.api.ok("POST", f"/v1/spacecraft/{id}/telemetry", body)
        return flown

    def outlook(self):
        return self.api.ok("GET", f"/v1/groups/{self.group}/outlook", headers={"Prefer": "wait=100"})

    def cycle(self):
        cycle = self.api.cycle(self.group)
        assert cycle["status"] in ("planned", "no_action"), cycle["reason"]
        if any(one["status"] != "approved" for one in cycle["command_sets"]):
            self.held.append(cycle["as_of"])
        for one in cycle["command_sets"]:
            self.truths[one["spacecraft_id"]].load(self.api.uplink(one))
        flown = self.fly(Epoch.parse(cycle["next_as_of"]))
        for one in cycle["command_sets"]:
            self.api.act(one, "executed")
        self.outlooks.append(self.outlook()["status"])
        return cycle, flown


def satellite(api, config=SATELLITE, delta_v=USUAL, interval_s=DAY / 2, regular=True, **group):
    """In a box of 0.05 deg, with three days of fixes."""
    id = api.register("dumping", config)
    strategy = fleet.slot_strategy(id, **TIGHT, eccentricity_radius=1.5e-4)
    truth = Truth(fleet.geo_states(strategy, config=config)[id], config, 8, 0, thrust_error=0.01)
    truth.dump_momentum(delta_v, interval_s, 500, regular)
    flight = Flight(api, api.group(strategy, approval=AUTO, **group), {id: truth})
    flight.fly(truth.epoch + 3 * DAY)
    return flight, id, truth


def kept(flight, id, truth, days):
    end, reaches = truth.epoch + days * DAY, []
    while truth.epoch < end:
        cycle, flown = flight.cycle()
        reaches.append(box_reach(truth, *flown[id], 19.2))
    longitude, latitude = np.max(reaches, axis=0)
    print(f"{len(reaches)} cycles, {len(flight.held)} held: {longitude:.4f} deg east-west, {latitude:.4f} north-south")
    return max(longitude, latitude), cycle


@pytest.mark.slow
@pytest.mark.parametrize("days", [21, pytest.param(182, marks=pytest.mark.campaign)])
def test_undeclared_dumps_are_learnt_and_the_box_is_kept(api, days):
    flight, id, truth = satellite(api, delta_v=(0.0005, 0.0028, 0.001))
    reach, last = kept(flight, id, truth, days)
    assert reach < 0.05
    assert len(flight.held) == 1
    assert "unknown" not in flight.outlooks

    learnt = api.ok("GET", f"/v1/orbit-determinations/{last['orbit_determination_ids'][id]}")["momentum_dumps"]
    assert learnt["interval_s"] == pytest.approx(DAY / 2, rel=0.05)
    assert learnt["delta_v_rtn_m_s"] == pytest.approx((0.0005, 0.0028, 0.001), abs=7e-4)
    assert all(burn["command_set_id"] for burn in api.ok("GET", f"/v1/spacecraft/{id}/burns")["items"])
    assert api.result(f"/v1/cycles/{last['id']}/replays")["same"]


@pytest.mark.slow
@pytest.mark.campaign
@pytest.mark.parametrize(
    "pattern",
    [
        pytest.param({"interval_s": DAY}, id="daily"),
        pytest.param({"interval_s": 3 * DAY}, id="every_three_days"),
        pytest.param({"regular": False}, id="irregular"),
        pytest.param({"delta_v": (0, 0.0003, 0.003)}, id="normal"),
        pytest.param({"delta_v": (0.003, 0.0003, 0)}, id="radial"),
        pytest.param({"delta_v": (0.003, -0.007, 0.006)}, id="large"),
    ],
)
def test_other_patterns_are_learnt_too(api, pattern):
    flight, id, truth = satellite(api, **pattern)
    assert kept(flight, id, truth, 56)[0] < 0.05
    assert len(flight.held) <= 2
    assert "unknown" not in flight.outlooks


@pytest.mark.slow
@pytest.mark.campaign
def test_a_deputy_in_a_low_orbit_learns_its_dumps(api):
    ids = api.register("chief", fleet.LEO), api.register("deputy", fleet.LEO)
    states = fleet.leo_pair(200e3)
    truths = {id: Truth(state, fleet.LEO, 20, k, 0.01) for k, (id, state) in enumerate(zip(ids, states, strict=True))}
    truths[ids[1]].dump_momentum(USUAL, DAY / 2, 50)
    strategy, estimation = fleet.pair_strategy(*ids, kind="formation_optimal"), {"force_model": {"gravity_degree": 20}}
    flight = Flight(api, api.group(strategy, approval=AUTO, estimation=estimation), truths, 120, 3)
    flight.fly(fleet.EPOCH + DAY)
    flights = [flight.cycle()[1] for _ in range(8)]
    errors = [np.linalg.norm(curvilinear(*(f[id][1] for id in ids)) - [0, 200e3, 0], axis=1).max() for f in flights]
    print(f"largest error each cycle, m: {np.round(errors)}; {len(flight.held)} held")
    assert max(errors[3:]) < 1000
    assert len(flight.held) <= 2
    assert "unknown" not in flight.outlooks


def test_declared_dumps_are_no_alarm_and_a_burn_unlike_them_is(api):
    flight, id, truth = satellite(api, SATELLITE | {"momentum_dumps": DECLARED})
    cycle = api.cycle(flight.group)
    orbit = api.ok("GET", f"/v1/orbit-determinations/{cycle['orbit_determination_ids'][id]}")
    assert [one["status"] for one in cycle["command_sets"]] == ["approved"]
    assert {one["status"] for one in orbit["maneuvers"]} == {"routine"}
    assert flight.outlook()["status"] in ("ok", "pending")
    assert "unreported_burn" not in alerts_of(api, flight.group)

    truth.kicks[truth.epoch + DAY / 3] = np.array([0, 0.03, 0])
    flight.fly(truth.epoch + DAY)
    assert [one["status"] for one in api.cycle(flight.group)["command_sets"]] == ["proposed"]
    assert "unreported_burn" in alerts_of(api, flight.group)


@pytest.mark.slow
def test_a_prediction_has_the_dumps_in_its_path_and_its_covariance(api):
    _, id, truth = satellite(api)
    sources = [{"orbit_determination_id": fit(api, id, learn_dumps=learn)["id"]} for learn in (False, True)]
    asked = {"duration_s": 7 * DAY, "step_s": 7 * DAY, "covariance": True, "events": []}
    without, learnt = (api.result("/v1/propagations", source | asked)["states"][-1] for source in sources)
    true = truth.fly(truth.epoch + 7 * DAY, DAY)[1][-1, :3]
    miss, spread = learnt["position_m"] - true, np.array(learnt["covariance"])[:3, :3]
    print(f"a week ahead: {np.linalg.norm(miss):.0f} m, and {np.linalg.norm(without['position_m'] - true):.0f} without")
    assert np.linalg.norm(miss) < np.linalg.norm(without["position_m"] - true) / 3
    assert 0.3 < miss @ np.linalg.solve(spread, miss) < 11.34


@pytest.mark.parametrize(
    ("dumps", "cause"),
    [({"interval_s": DAY}, "need a size"), (DECLARED | {"delta_v_rtn_m_s": (0, 3, 0)}, "delta_v_rtn_m_s")],
)
def test_dumps_without_a_size_or_in_the_wrong_unit_are_refused(api, dumps, cause):
    answer = api.put("/v1/spacecraft/misdeclared", json=SATELLITE | {"momentum_dumps": dumps})
    assert answer.status_code == 422
    assert cause in answer.text
