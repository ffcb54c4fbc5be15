"""The GEO spacecraft that the laws alone lose: electric, in tight boxes, inclined, among neighbours, or on the move."""

import re
from copy import deepcopy
from itertools import combinations
from random import Random

import numpy as np
import pytest

from benchmarks.cases import first_run, worst
from cli.files import read_yaml
from services.astro.constants import DAY, R_GEO
from services.astro.time import Epoch
from services.cycle.run import decide
from tests import fleet
from tests.conftest import ROOT
from tests.fleet import EPOCH, GEO
from tests.unit.test_geo_slots import planned
from tests.unit.test_planners import situation, slot

NOISY = {"navigation": {"sigma_position_m": 10}, "execution": {"sigma_magnitude": 0.02, "sigma_pointing_deg": 0.1}}
TIGHT = {"longitude_half_width_deg": 0.05, "latitude_half_width_deg": 0.05, "eccentricity_radius": 2e-4}
ELECTRIC = {"electric-four-canted": 2.3, "electric-north-south": 2.3, "electric-90-minutes": 1.74}


def case(name, strategy=None, member=None, **changes):
    document = read_yaml(ROOT / f"tests/cases/missions/{name}.yaml") | changes
    document["group"]["strategy"] |= strategy or {}
    document["group"]["strategy"]["members"][0] |= member or {}
    return document


def kept(document):
    result = first_run(document)
    assert result["runs"][0]["reasons"] == []
    assert worst(result, "share_outside_box") == 0
    return result


def canted(each=None, **more):
    craft = case("electric-four-canted")["spacecraft"]["sat"]
    return craft | {"thrusters": [one | (each or {}) for one in craft["thrusters"]]} | more


@pytest.mark.parametrize(("name", "most_m_s"), ELECTRIC.items())
def test_the_first_fortnight_of_an_electric_satellite(name, most_m_s):
    result = kept(case(name, cycles=1, execution={}))
    assert max(worst(result, "widest_longitude_deg"), worst(result, "widest_latitude_deg")) <= 0.04
    assert worst(result, "delta_v_m_s") <= most_m_s


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.campaign if name in ELECTRIC else pytest.mark.slow)
        for name in ("tight-box", *ELECTRIC)
    ],
)
def test_a_noisy_year_stays_in_the_box(name):
    result = kept(case(name, cycles=26, **NOISY))
    reach = max(worst(result, "widest_longitude_deg"), worst(result, "widest_latitude_deg"))
    print(f"{name}: within {reach:.3f} deg, for {worst(result, 'delta_v_m_s'):.1f} m/s")
    assert reach < 0.05


def test_a_box_inside_the_figure_eight_is_refused_with_the_way_on():
    (reason,) = first_run(case("inclined", cycles=1))["runs"][0]["reasons"]
    assert re.search(r"figure eight alone is 0\.1(09|10) deg.*longitude_limit: mean", reason)


@pytest.mark.parametrize("cycles", [2, pytest.param(26, marks=pytest.mark.slow)])
def test_inclined_operation_keeps_the_mean_longitude(cycles):
    result = kept(case("inclined", {"longitude_limit": "mean"}, cycles=cycles, **NOISY))
    print(
        f"inclined: within {worst(result, 'widest_longitude_deg'):.3f} deg, for {worst(result, 'delta_v_m_s'):.1f} m/s"
    )
    assert worst(result, "widest_latitude_deg") > 4.9
    assert worst(result, "delta_v_m_s") < 0.2 * cycles


def test_an_orbit_that_has_grown_too_inclined_is_offered_its_mean_longitude(environment):
    inclined = {"members": [{"id": "a", "inclination_centre_deg": [0, 6]}]}
    outcome = decide(*slot(environment, start_in=inclined, north_south=False))
    assert outcome.status == "rejected"
    assert "longitude_limit: mean" in outcome.reason
    assert not outcome.best_effort.objections
    assert sum(np.linalg.norm(command.delta_v_rtn_m_s) for command in outcome.commands["a"]) < 0.5


def test_the_cycle_says_which_planner_took_over_and_why(environment):
    outcome = decide(*slot(environment, canted(), **TIGHT))
    assert outcome.plan.details["a"]["planner"] == "linear_programme"
    assert "the classical planner cannot keep a, since no working thruster pushes straight east" in outcome.warnings[0]
    asked = decide(*slot(environment, canted(), planner="linear_programme", **TIGHT))
    assert not any("cannot keep" in warning for warning in asked.warnings)


def test_daily_and_eclipse_limits_hold(environment):
    config = canted({"max_on_s_a_day": 1500, "fires_in_eclipse": False}, max_firing_s_a_day=3000)
    outcome = decide(*slot(environment, config, **TIGHT))
    days = {}
    for firing in planned(outcome)["a"]:
        assert str(firing.burn.start)[:10] == str(firing.burn.end)[:10]
        days.setdefault(str(firing.burn.start)[:10], []).append(firing)
    assert 2900 < max(sum(one.burn.duration_s for one in day) for day in days.values()) <= 3000
    for day in days.values():
        assert all(sum(one.burn.duration_s for one in day if one.thruster == first.thruster) <= 1500 for first in day)
    assert {"firing_time", "windows"} <= {check.name for check in outcome.verdict.checks}


def test_only_thrusters_that_may_fire_together_do(environment):
    def overlaps(config):
        firings = planned(decide(*slot(environment, config, **TIGHT)))["a"]
        pairs = ((a, b) for a, b in combinations(firings, 2) if a.burn.start < b.burn.end and b.burn.start < a.burn.end)
        return {frozenset((a.thruster.id, b.thruster.id)) for a, b in pairs}

    assert not overlaps(canted({"thrust_n": 0.02}))
    assert overlaps(canted({"thrust_n": 0.02}, fire_together=[["ne", "nw"]])) == {frozenset(("ne", "nw"))}


@pytest.mark.slow
def test_three_thrusters_keep_the_box_when_the_fourth_has_failed():
    document = case("electric-four-canted", {"cycle_days": 7}, cycles=5)
    document["spacecraft"]["sat"]["thrusters"][0]["failed"] = True
    assert worst(kept(document), "delta_v_m_s") < 9


def test_the_inclination_is_never_silently_left_out(environment):
    thrusters = [one | {"failed": one["id"] in ("north", "south")} for one in GEO["thrusters"]]
    outcome = decide(*slot(environment, GEO | {"thrusters": thrusters}))
    assert {firing.thruster.id for firing in planned(outcome)["a"]} <= {"east", "west"}
    assert any("its inclination is not corrected" in warning for warning in outcome.warnings)


@pytest.mark.slow
def test_cycles_of_one_day_keep_a_very_tight_box():
    box = {"cycle_days": 1, "longitude_half_width_deg": 0.02, "latitude_half_width_deg": 0.02, "eccentricity_radius": 0}
    assert kept(case("electric-four-canted", box, cycles=8))["runs"][0]["group"]["cycles_planned"] >= 6


def test_a_cycle_that_errors_would_lose_ends_early(environment):
    rough = GEO | {"burn_errors": {"sigma_magnitude": 0.08, "sigma_pointing_deg": 1}}
    outcome = decide(*slot(environment, rough, cycle_days=28, **TIGHT))
    planned(outcome)
    assert DAY <= outcome.terms.next_as_of - EPOCH < 20 * DAY
    assert outcome.plan.end - outcome.terms.next_as_of == 1800
    assert "run the next at its next_as_of" in outcome.warnings[0]


@pytest.mark.parametrize("config", [GEO, canted()])
def test_a_neighbour_in_our_way_is_kept_clear_of_and_never_commanded(environment, config):
    """It has our own centres, and starts 25 km to the east."""
    strategy = fleet.slot_strategy("a", {"id": "b", "commanded": False, "longitude_offset_deg": 0.035})
    outcome = decide(*situation(environment, strategy, fleet.geo_states(strategy), config, min_separation_m=10000))
    assert list(planned(outcome)) == ["a"]
    (apart,) = (check for check in outcome.verdict.checks if check.name == "separation")
    assert apart.value > 10000
    assert not any(check.subjects == ("b",) for check in outcome.verdict.checks)


def relocation(name, off_deg, days, cycle_days):
    arrive_by = str(Epoch.parse(case(name)["start"]) + days * DAY)
    offsets = {"sat": {"position_rtn_m": [0, np.radians(off_deg) * R_GEO, 0]}}
    span = {"cycles": None, "duration_s": (days + 10) * DAY}
    return case(
        name, {"cycle_days": cycle_days}, {"relocation": {"arrive_by": arrive_by}}, offsets=offsets, **span, **NOISY
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "off_deg", "days", "cycle_days"),
    [("tight-box", 25, 12, 14), ("tight-box", -0.4, 20, 7), ("electric-four-canted", -12, 30, 7)],
)
def test_a_relocation_arrives_by_its_date(name, off_deg, days, cycle_days):
    result = first_run(relocation(name, off_deg, days, cycle_days))
    assert result["runs"][0]["reasons"] == []
    assert worst(result, "share_outside_box") < days / (days + 10)


def test_a_date_that_cannot_be_met_is_rejected_with_the_best_effort(environment):
    member = {"id": "a", "relocation": {"arrive_by": str(EPOCH + 5 * DAY)}}
    outcome = decide(*slot(environment, canted(), {"longitude_deg": 60}, members=(member,)))
    assert outcome.status == "rejected"
    assert "Its thrusters cannot bring it there before" in outcome.reason
    assert outcome.best_effort


def test_a_member_far_from_the_slot_is_told_of_relocation(environment):
    assert "give the member a relocation" in decide(*slot(environment, start_in={"longitude_deg": 60})).reason


def test_a_graveyard_orbit_costs_what_hohmann_says_and_then_nothing():
    result = first_run(case("tight-box", member={"graveyard": {"perigee_height_m": 300e3}}, cycles=3))
    assert (result["runs"][0]["group"]["cycles_planned"], result["runs"][0]["group"]["cycles_no_action"]) == (1, 2)
    assert worst(result, "graveyard_m_s") == pytest.approx(10.9, rel=0.08)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_whatever_the_thrusters_the_programmes_burns_can_be_flown(environment, seed):
    random, config = Random(seed), deepcopy(canted())
    for one in config["thrusters"]:
        direction = np.add(one["direction_rtn"], [random.gauss(0, 0.1) for _ in range(3)])
        one |= {
            "thrust_n": 10 ** random.uniform(-1.5, 1.5),
            "direction_rtn": (direction / np.linalg.norm(direction)).tolist(),
        }
        one |= {"min_on_s": random.choice([0, 1, 60]), "max_on_s": random.choice([None, 100, 5400])}
        one |= {"min_interval_s": random.choice([0, 30, 20000]), "max_on_s_a_day": random.choice([None, 4000])}
    config["thrusters"] += [fleet.PULSED] * (seed % 2)
    outcome = decide(*slot(environment, config, cycle_days=random.choice([1, 4, 9]), **TIGHT))
    assert [check.detail for check in outcome.verdict.checks if not check.passed and "box" not in check.name] == []
