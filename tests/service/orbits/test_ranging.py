"""Orbits from ground tracking alone: unlogged burns, first guesses, and what a station cannot see."""

import json

import numpy as np
import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import fleet, flight_data
from tests.service.helpers import CASES, fit, post_file

TELSTAR = fleet.GEO | {"mass_kg": 2500, "drag_area_m2": 60, "srp_area_m2": 60}
FIRST_DAY = Epoch.parse("2023-01-03T00:00:00")


def tracked(api, data, days, only=None, change=lambda row: row):
    stations, rows = flight_data.telstar(data)
    for name, station in stations.items():
        api.ok("PUT", f"/v1/stations/{name}", station)
    first, last = (str(FIRST_DAY + day * DAY) for day in days)
    rows = [change(row) for row in rows if first < row["epoch"] < last and row["station"] in (only or stations)]
    id = api.register("telstar", TELSTAR)
    api.ok("POST", f"/v1/spacecraft/{id}/tracking", {"measurements": rows})
    return id


def fit_until(api, data, id, day, **options):
    end = FIRST_DAY + day * DAY
    sets = flight_data.element_sets(data / "telstar-2023/telstar-11n.tle")
    return fit(api, id, end=str(end), first_guess=[text for epoch, text in sets if epoch < end][-1], **options)


@pytest.mark.parametrize("days", [[16], pytest.param(range(4, 90, 4), marks=pytest.mark.campaign)], ids=len)
def test_telstars_arcs_are_good_only_with_its_burns(api, data, days):
    id = tracked(api, data, (days[0] - 3, days[-1]))
    orbits = [fit_until(api, data, id, day) for day in days]
    good = [orbit["residual_rms_m"] for orbit in orbits if orbit["quality"] == "good"]
    print(f"Telstar 11N: {len(good)} of {len(orbits)} good, median {np.median(good):.1f} m, worst {max(good):.1f} m")
    assert len(good) >= 0.75 * len(orbits)
    assert max(good) < 10
    twice_a_day = [one for one in orbits[days.index(16)]["maneuvers"] if abs(one["delta_v_rtn_m_s"][2]) > 0.15]
    assert np.diff([Epoch.parse(one["start"]).ns / 1e9 for one in twice_a_day]) == pytest.approx(DAY / 2, rel=0.15)
    assert len(twice_a_day) >= 5


def test_without_the_search_the_pattern_of_the_residuals_makes_it_suspect(api, data):
    orbit = fit_until(api, data, tracked(api, data, (13, 16)), 16, detect_burns=False)
    assert orbit["quality"] == "suspect"
    assert any("follow a pattern" in warning for warning in orbit["warnings"])


def test_a_station_that_has_become_noisy_is_judged_by_its_past(api, data):
    random = np.random.default_rng(0)

    def noisy_later(row):
        broken = row["station"] == "ptb" and row["epoch"] > str(FIRST_DAY + 24 * DAY)
        return row | {"range_m": row["range_m"] + broken * random.normal(0, 40)}

    id = tracked(api, data, (20, 26.4), change=noisy_later)
    assert fit_until(api, data, id, 24)["quality"] == "good"
    later = fit_until(api, data, id, 26.4, start=str(FIRST_DAY + 24 * DAY))
    assert later["quality"] == "suspect"
    assert any("ptb range residuals" in one and "has given before" in one for one in later["warnings"])


def test_one_stations_ranges_do_not_show_the_plane(api, data):
    orbit = fit_until(api, data, tracked(api, data, (35.6, 37.8), only=["op"]), 37.8)
    assert orbit["quality"] == "suspect"
    assert "plane" in orbit["unseen"]
    assert any("does not show the orbit's plane" in warning for warning in orbit["warnings"])


@pytest.mark.parametrize(
    "offsets_km", [[1, 500], pytest.param([3, 10, 30, 100, 300], marks=pytest.mark.campaign)], ids=len
)
def test_the_answer_does_not_depend_on_the_first_guess(api, offsets_km):
    case, id = json.loads((CASES / "tdm-first-guess.json").read_text()), api.register("guessed", fleet.GEO)
    for name, station in case["stations"].items():
        api.ok("PUT", f"/v1/stations/{name}", station)
    post_file(api, id, (CASES / "tdm-first-guess.tdm").read_bytes())
    guess, random = case["request"]["first_guess"], np.random.default_rng(0)
    for km in offsets_km:
        way = random.normal(size=3)
        position = np.add(guess["position_m"], 1e3 * km * way / np.linalg.norm(way)).tolist()
        orbit = fit(api, id, first_guess=guess | {"position_m": position})
        error = np.subtract(orbit["position_m"], case["true_gcrf_position_m_at_end"])
        print(f"from {km} km off: {np.linalg.norm(error):.0f} m")
        assert orbit["quality"] == "good"
        assert np.linalg.norm(error) < 50
        assert error @ np.linalg.solve(np.array(orbit["covariance"])[:3, :3], error) < 11.34
