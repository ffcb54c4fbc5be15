"""Orbits unlike those of the flight data. satkit flies each from its catalogued elements, and fits its TLEs."""

import csv

import numpy as np
import pytest

from services.astro.constants import DAY
from services.astro.state import State
from services.astro.time import Epoch
from tests import fleet
from tests.flight_data import telemetry_body
from tests.satkit_truth import Truth, satkit_time
from tests.service.helpers import fit, post_file

pytestmark = pytest.mark.campaign
BODY = fleet.LEO | {"mass_kg": 500, "dry_mass_kg": 450, "drag_area_m2": 4, "srp_area_m2": 5}
STEP_S = 300
ORBITS = ["ISS (ZARYA)", "IXPE", "VANGUARD 1", "O3B FM5", "NAVSTAR 65 (USA 213)", "MERIDIAN 7", "QZS-2 (MICHIBIKI-2)"]


def flown(data, name, days):
    """The flyer, and its epochs and states. The flight is moved to a date whose space weather satkit has."""
    with (data / "catalogue/celestrak_on_orbit_20241101.csv").open() as file:
        row = next(row for row in csv.DictReader(file) if row["OBJECT_NAME"] == name)
    start = Epoch.parse("2024-03-01T00:00:00")
    truth = Truth(State.from_array(start, np.ones(6)), BODY, 70, 0)
    elements = truth.satkit.TLE.from_omm(row)
    truth.state = np.concatenate(truth.satkit.sgp4(elements, elements.epoch))
    return truth, *truth.fly(start + days * DAY, STEP_S)


def fitted_sets(truth, epochs, states):
    """One a day, each from the two days before it."""
    times, a_day = [satkit_time(Epoch(int(ns))) for ns in epochs], round(DAY / STEP_S)
    for last in range(2 * a_day, len(epochs), a_day):
        span = slice(last - 2 * a_day, last + 1, 4)
        elements, _ = truth.satkit.TLE.fit_from_states(list(states[span]), times[span], times[last])
        yield "\n".join(elements.to_2line()) + "\n"


def next_day(api, orbit, epochs, states):
    """The errors in metres, and in units of the stated covariance."""
    span = {"start": str(Epoch(int(epochs[0]))), "end": str(Epoch(int(epochs[-1]))), "step_s": STEP_S, "frame": "GCRF"}
    found = api.result("/v1/propagations", {"orbit_determination_id": orbit["id"], "covariance": True, **span})[
        "states"
    ]
    errors = np.array([one["position_m"] for one in found]) - states[:, :3]
    spread = np.array([one["covariance"] for one in found])[:, :3, :3]
    distances = np.sqrt(np.einsum("ni,nij,nj->n", errors, np.linalg.inv(spread), errors))
    return np.linalg.norm(errors, axis=1), distances


def check(api, name, id, epochs, states):
    orbit = fit(api, id)
    metres, distances = next_day(api, orbit, epochs, states)
    print(f"{name}: {orbit['quality']}, {metres.max():.0f} m in a day, distance {np.median(distances):.2f}")
    assert (orbit["quality"], orbit["maneuvers"]) == ("good", []), orbit["warnings"]
    assert np.median(distances) < 3.37, "the 99% ellipsoid"


@pytest.mark.parametrize("name", ORBITS)
def test_two_weeks_of_element_sets(api, data, name):
    truth, epochs, states = flown(data, name, 16)
    id, known = api.register("sets", BODY), 14 * round(DAY / STEP_S) + 1
    post_file(api, id, "".join(fitted_sets(truth, epochs[:known], states[:known])))
    check(api, name, id, epochs[known : known + 288], states[known : known + 288])


@pytest.mark.parametrize("name", ORBITS)
def test_a_fix_every_hour_and_a_half(api, data, name):
    truth, epochs, states = flown(data, name, 7)
    id, known = api.register("sparse", BODY), 6 * round(DAY / STEP_S)
    body = telemetry_body(epochs[17:known:18], truth.noisy(states[17:known:18], 10), "GCRF")
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry", body)
    check(api, name, id, epochs[known:], states[known:])
