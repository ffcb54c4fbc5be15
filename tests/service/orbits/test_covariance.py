"""Covariances of predictions against real errors, and the scores that scale them."""

import numpy as np
import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import fleet, flight_data
from tests.fleet import EPOCH
from tests.satkit_truth import Truth
from tests.service.helpers import fit

INSIDE_99_PERCENT = 3.368
LOW = {"cd": 2.3, "srp_area_m2": 3}


def swarm(data):
    track = [array[::6] for array in flight_data.sp3_states(sorted(data.glob("swarm-2018/*.gz")))]
    return [(fleet.LEO | LOW | {"mass_kg": 440}, track, track, [1, 1.5, 2, 2.5, 3])]


def spot(data):
    epochs, states = flight_data.sp3_states(sorted(data.glob("spot5-2010/*.gz")))
    track = [array[epochs < Epoch.parse("2010-06-28T18:00:00").ns] for array in (epochs, states)]
    return [(fleet.LEO | {"mass_kg": 3000, "drag_area_m2": 40, "srp_area_m2": 30}, track, track, [1, 3, 5])]


def grace(data):
    config = fleet.LEO | LOW | {"mass_kg": 487}
    return [(config, flight_data.grace_fixes(data, one), flight_data.grace_truth(data, one), [0.5]) for one in "AB"]


def beidou(data):
    config, files = (
        fleet.GEO | {"mass_kg": 1550, "dry_mass_kg": 1200, "srp_area_m2": 30},
        sorted(data.glob("beidou-2019/*.sp3")),
    )
    tracks = [flight_data.sp3_states(files[:9], name) for name in ("C01", "C02", "C03", "C05")]
    return [(config, track, track, [2, 4]) for track in tracks]


def distances(api, orbit, epochs, truth):
    """Mahalanobis distances every quarter of an hour, from six hours to seven days ahead."""
    ahead = Epoch.parse(orbit["epoch"]).until(epochs)
    first = int(np.argmax(ahead >= DAY / 4))
    end = Epoch(int(epochs[ahead <= 7 * DAY][-1]))
    span = {"start": str(Epoch(int(epochs[first]))), "end": str(end), "step_s": 900, "frame": "ITRF", "events": []}
    states = api.result("/v1/propagations", {"orbit_determination_id": orbit["id"], "covariance": True, **span})[
        "states"
    ]
    known = dict(zip(epochs.tolist(), truth[:, :3], strict=True))
    errors = [(known[Epoch.parse(one["epoch"]).ns] - one["position_m"], np.array(one["covariance"])) for one in states]
    assert all(np.linalg.eigvalsh(covariance).min() > -1e-9 for _, covariance in errors)
    return [np.sqrt(error @ np.linalg.solve(covariance[:3, :3], error)) for error, covariance in errors]


@pytest.mark.parametrize("keeps_score", [False, pytest.param(True, marks=pytest.mark.campaign)])
@pytest.mark.parametrize(
    "mission", [swarm, grace, pytest.param(spot, marks=pytest.mark.slow), pytest.param(beidou, marks=pytest.mark.slow)]
)
def test_real_errors_are_as_large_as_the_covariance_says(api, data, mission, keeps_score):
    """Fitted from the last arc back, each orbit is a first one."""
    found = []
    for config, (epochs, states), truth, days in mission(data):
        id = api.register(mission.__name__, config)
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", flight_data.telemetry_body(epochs, states[:, :3], "ITRF"))
        for day in sorted(days, reverse=not keeps_score):
            orbit = fit(api, id, end=str(Epoch(int(epochs[0])) + day * DAY))
            assert keeps_score or orbit["noise_scales"] == {"surface_forces": 1, "other": 1}
            found += distances(api, orbit, *truth)
    inside = np.mean(np.array(found) < INSIDE_99_PERCENT)
    print(f"{mission.__name__}: {inside:.1%} of {len(found)} inside, median distance {np.median(found):.2f}")
    assert inside >= 0.9
    assert 0.8 <= np.median(found) <= 2.5


def test_a_spacecraft_whose_predictions_miss_gets_wider_ones(api):
    """Its true area for radiation pressure goes up and down by a fifth every three days, as satkit flies it."""
    id = api.register("tumbling", fleet.GEO)
    truth, orbits = Truth(fleet.geo_states(fleet.slot_strategy("a"))["a"], fleet.GEO, 8, 0), []
    for arc in range(1, 6):
        truth.config = fleet.GEO | {"srp_area_m2": 113 * (1 + 0.1 * (-1) ** arc)}
        epochs, states = truth.fly(EPOCH + arc * 3 * DAY + 1800 * arc, 1800)
        api.ok(
            "POST", f"/v1/spacecraft/{id}/telemetry", flight_data.telemetry_body(epochs, truth.noisy(states), "GCRF")
        )
        orbits.append(fit(api, id))
    scores = api.ok("GET", f"/v1/spacecraft/{id}/scores")["items"]
    first, last = scores[-1], next(one for one in scores if one["predicted_by"] == orbits[-2]["id"])
    assert (first["predicted_by"], first["orbit_determination_id"]) == (orbits[0]["id"], orbits[1]["id"])
    flown = api.result(
        "/v1/propagations", {"orbit_determination_id": orbits[0]["id"], "end": first["epoch"], "step_s": 1e6}
    )
    apart = np.linalg.norm(np.subtract(flown["states"][-1]["position_m"], orbits[1]["position_m"]))
    assert first["error_m"] == pytest.approx(apart, abs=0.1)
    assert "covariance" not in flown["states"][-1]
    assert first["mahalanobis"] > 5
    assert orbits[-1]["noise_scales"]["surface_forces"] > 10
    assert last["mahalanobis"] < INSIDE_99_PERCENT

    fit(api, id)
    again = api.ok("GET", f"/v1/spacecraft/{id}/scores")["items"]
    assert sum(one["counted"] for one in again) == sum(one["counted"] for one in scores), "the same data counts once"
