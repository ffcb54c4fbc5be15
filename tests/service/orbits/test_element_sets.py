"""Orbits from histories of TLEs. The truth is the next set, as the sgp4 package flies it, and the operators' logs."""

import numpy as np
import pytest
from sgp4.api import Satrec

from services.astro.constants import DAY
from services.astro.time import Epoch, julian_dates
from tests import fleet, flight_data
from tests.service.helpers import CASES, LEAD, fit, post_file

MISSIONS = {
    "Sentinel-3A": ("leo-missions", fleet.LEO | {"mass_kg": 1130, "drag_area_m2": 8, "srp_area_m2": 12}),
    "Jason-3": ("leo-missions", fleet.LEO | {"mass_kg": 510, "drag_area_m2": 8, "srp_area_m2": 12}),
    "Fengyun-4A": ("fengyun", fleet.GEO | {"mass_kg": 5400, "drag_area_m2": 40, "srp_area_m2": 40}),
}
EVERY = pytest.mark.campaign


def history(data, name):
    return flight_data.element_sets(data / MISSIONS[name][0] / f"{name}.tle"), flight_data.logged_burns(data, name)


def with_30_days(api, name, sets, last):
    id = api.register("tles", MISSIONS[name][1])
    post_file(api, id, "".join(text for epoch, text in sets[: last + 1] if sets[last][0] - epoch <= 30 * DAY))
    return id


def model_of(one):
    return Satrec.twoline2rv(*one[1].splitlines())


def miss_round_the_orbit_m(api, orbit, one):
    period_s = 2 * np.pi / model_of(one).no_kozai * 60
    span = {"start": str(one[0]), "duration_s": period_s, "step_s": period_s / 24, "frame": "TEME", "events": []}
    states = api.result("/v1/propagations", {"orbit_determination_id": orbit["id"], **span})["states"]
    epochs = np.array([Epoch.parse(state["epoch"]).ns for state in states])
    truth = model_of(one).sgp4_array(*julian_dates(epochs, "UTC"))[1] * 1e3
    return np.linalg.norm(truth - [state["position_m"] for state in states], axis=1).max()


def is_bad(sets, k):
    """Its eccentricity is 700 m from that of both its neighbours."""
    before, own, after = (model_of(one).ecco for one in sets[k - 1 : k + 2])
    return min(abs(own - before), abs(own - after)) > 1e-4


def inclination_deg(orbit):
    pole = np.cross(orbit["position_m"], orbit["velocity_m_s"])
    return np.degrees(np.arccos(pole[2] / np.linalg.norm(pole)))


@pytest.mark.parametrize("options", [{}, {"use_velocity": False}])
def test_sets_at_the_node_give_the_plane(api, options):
    id = api.register("node", fleet.LEO)
    post_file(api, id, (CASES / "tle-history-at-node.tle").read_bytes(), **options)
    orbit = fit(api, id)
    assert inclination_deg(orbit) == pytest.approx(53, abs=0.2)
    assert (orbit["quality"], orbit["used"], orbit["maneuvers"]) == ("good", 12, []), orbit["warnings"]


@pytest.mark.parametrize("spans", [1, pytest.param(20, marks=EVERY)])
@pytest.mark.parametrize("name", ["Sentinel-3A", "Jason-3"])
def test_a_quiet_month_is_good_and_meets_the_next_set(api, data, name, spans):
    sets, burns = history(data, name)
    quiet = [k for k in range(60, len(sets) - 1) if not any(-30 * DAY < at - sets[k][0] < 2 * DAY for at in burns)]
    quiet = [k for k in quiet if not is_bad(sets, k)]
    misses = []
    for last in np.random.default_rng(0).choice(quiet, spans, replace=False):
        orbit = fit(api, with_30_days(api, name, sets, last))
        assert (orbit["quality"], orbit["maneuvers"]) == ("good", []), (orbit["epoch"], orbit["warnings"])
        misses.append(miss_round_the_orbit_m(api, orbit, sets[last + 1]))
    print(f"{name}: the next set within {np.median(misses):.0f} m at the median and {max(misses):.0f} m at worst")
    assert max(misses) < 3000


def test_a_bad_set_leaves_the_orbit_suspect_only_until_the_next(api, data):
    sets, _ = history(data, "Jason-3")
    bad = next(k for k, (epoch, _) in enumerate(sets) if epoch > Epoch.parse("2016-09-06T00:00:00"))
    assert is_bad(sets, bad)
    at_once, later = (fit(api, with_30_days(api, "Jason-3", sets, last)) for last in (bad, bad + 1))
    assert at_once["quality"] == "suspect"
    assert "a burn or a bad set" in at_once["warnings"][0]
    assert (later["quality"], later["maneuvers"]) == ("good", [])
    assert miss_round_the_orbit_m(api, later, sets[bad + 2]) < 3000


@pytest.mark.parametrize("most", [2, pytest.param(100, marks=EVERY)])
@pytest.mark.parametrize(("name", "least_m"), [("Sentinel-3A", 7), ("Jason-3", 7), ("Fengyun-4A", 1500)])
def test_two_sets_after_a_burn_the_orbit_has_it_or_is_suspect(api, data, name, least_m, most):
    """The sets show a burn if their mean semi-major axis changes by `least_m` across it."""
    sets, burns = history(data, name)
    epochs, sizes = np.array([epoch.ns for epoch, _ in sets]), [model_of(one).a * 6378135 for one in sets]
    lasts = {int(np.searchsorted(epochs, at.ns)) + 1: at for at in burns if sets[120][0] < at < sets[-2][0]}
    shown = [last for last in lasts if abs(sizes[last] - sizes[last - 2]) > least_m][-most:]
    found = 0
    for last in shown:
        orbit = fit(api, with_30_days(api, name, sets, last))
        has_it = any(abs(Epoch.parse(one["start"]) - lasts[last]) < 5 * DAY for one in orbit["maneuvers"])
        assert has_it or orbit["quality"] == "suspect", (lasts[last], orbit["warnings"])
        assert orbit["epoch"] == str(sets[last][0])
        found += has_it
    print(f"{name}: of {len(shown)} burns, {found} are found and the rest leave the orbit suspect")
    assert len(shown) >= 2


def test_a_week_after_a_burn_it_is_sized_and_the_orbit_is_good_again(api, data):
    sets, _ = history(data, "Sentinel-3A")
    logged = Epoch.parse("2019-03-13T08:08:35")
    last = next(k for k, (epoch, _) in enumerate(sets) if epoch - logged > 6 * DAY)
    orbit = fit(api, with_30_days(api, "Sentinel-3A", sets, last))
    (burn,) = orbit["maneuvers"]
    assert abs(Epoch.parse(burn["start"]) - logged) < DAY / 2
    assert (burn["delta_v_rtn_m_s"][1], abs(burn["delta_v_rtn_m_s"][2])) == pytest.approx((0.01488, 2.132), rel=0.1)
    assert orbit["quality"] == "good"
    assert miss_round_the_orbit_m(api, orbit, sets[last + 1]) < 3000


def test_a_cycle_does_not_command_again_a_burn_that_the_newest_sets_show(api, data):
    sets, _ = history(data, "Fengyun-4A")
    last = next(k for k, (epoch, _) in enumerate(sets) if epoch > Epoch.parse("2019-12-21T00:00:00"))
    id = with_30_days(api, "Fengyun-4A", sets, last)
    box = {"longitude_deg": 104.7, "longitude_half_width_deg": 0.25, "north_south": False, "eccentricity_radius": 3e-4}
    cycle = api.cycle(api.group(fleet.slot_strategy(id, **box), approval={"mode": "auto", "max_delta_v_m_s": 5}))
    assert any("unreported burn" in warning for warning in cycle["warnings"])
    burns = [one for command_set in cycle["command_sets"] for one in command_set["commands"]]
    westward = -sum(one["delta_v_rtn_m_s"][1] for one in burns)
    assert westward < 0.1, "the sets show 0.2 m/s"
    assert all(command_set["status"] == "proposed" for command_set in cycle["command_sets"])


def test_one_set_gives_a_suspect_orbit_and_one_that_contradicts_the_fixes_says_so(api):
    lone, one = api.register("lone", fleet.LEO), flight_data.element_sets(CASES / "tle-history-at-node.tle")[0]
    post_file(api, lone, one[1])
    orbit = fit(api, lone)
    assert "1 element sets cannot show" in orbit["warnings"][0]
    assert miss_round_the_orbit_m(api, orbit, one) < 2000

    post_file(api, lone, LEAD.read_bytes())
    assert fit(api, lone, end="2024-03-01T00:00:01Z")["quality"] == "good"
    orbit = fit(api, lone)
    assert orbit["quality"] == "suspect", "the set is of another spacecraft"
    assert "element sets along_track residuals" in orbit["warnings"][0]
