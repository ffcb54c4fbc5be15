"""Groups whose spacecraft satkit flies, and what an operator asks about them."""

import numpy as np

from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import fleet
from tests.flight_data import telemetry_body
from tests.satkit_truth import Truth
from tests.service.closed_loop import box_reach

WAIT = {"Prefer": "wait=120"}
LIGHT = {"force_model": {"gravity_degree": 8}}


def outlook(api, group):
    found = api.ok("GET", f"/v1/groups/{group}/outlook", headers=WAIT)
    assert found["up_to_date"]
    return found


def claim(api, command_set, wait=True):
    wanted = {name: command_set[name] for name in ("group_id", "spacecraft_id")}
    return api.post("/v1/uplink/claims", json=wanted, headers=WAIT if wait else {})


def open_alerts(api, group):
    found = api.ok("GET", "/v1/alerts", params={"group_id": group, "open": True})["items"]
    return {alert["kind"]: alert for alert in found}


def trail(api, chain):
    return {entry["action"]: entry for entry in api.ok("GET", "/v1/audit", params={"chain": chain})["items"]}


class Flown:
    """A registered spacecraft, with its truth."""

    def __init__(self, api, id, state, config, step_s):
        self.api, self.id, self.truth, self.step_s = api, id, Truth(state, config, 8, 1, 0.0), step_s

    def report(self, seconds):
        """Flies on, and posts the fixes."""
        epochs, states = self.truth.fly(self.truth.epoch + seconds, self.step_s)
        body = telemetry_body(epochs, self.truth.noisy(states), "GCRF", sigma_position_m=5.0)
        return self.api.ok("POST", f"/v1/spacecraft/{self.id}/telemetry", body)

    def burn(self, after_s, delta_v, thrust_n=10.0):
        """Loads an along-track burn that no cycle planned, and returns its report."""
        burn = {
            "start": str(self.truth.epoch + after_s), "duration_s": abs(delta_v) * self.truth.mass / thrust_n,
            "thrust_n": thrust_n, "isp_s": 290.0, "direction_rtn": [0, float(np.sign(delta_v)), 0],
        }  # fmt: skip
        self.truth.load({"commands": [{"kind": "burn", **burn}]})
        return burn

    def widest(self, until):
        return box_reach(self.truth, *self.truth.fly(Epoch.parse(until), 1800), 19.2)


def geo(api, config=fleet.GEO, strategy=None, **group):
    """One satellite with two days of fixes. Left alone it leaves its box within the cycle."""
    id = api.register("geo", config)
    strategy = fleet.slot_strategy(id, **strategy or {})
    satellite = Flown(api, id, fleet.geo_states(strategy)[id], config, 1800)
    satellite.burn(600, -0.015)
    satellite.truth.fly(satellite.truth.epoch + 1800, 1800)
    satellite.report(2 * DAY)
    return api.group(strategy, **group), satellite


def string_of_pearls(api, *places_m, config=fleet.LEO):
    """Spacecraft on one low orbit, with three hours of fixes."""
    found = []
    for place in places_m:
        state = fleet.leo_pair(place)[1] if place else fleet.leo_pair()[0]
        found.append(Flown(api, api.register("leo", config), state, config, 60))
        found[-1].report(10800)
    return found


def least_distance(one, other, until):
    (_, first), (_, second) = (flown.truth.fly(Epoch.parse(until), 20) for flown in (one, other))
    return np.linalg.norm(first[:, :3] - second[:, :3], axis=1).min()
