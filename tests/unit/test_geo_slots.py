"""Collocation: short seeded versions of the campaigns, the operator's constraints, and recovery."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import cases, validate
from benchmarks.cases import first_run, worst
from services.astro.constants import DAY
from services.astro.events import shadow_windows
from services.astro.time import Epoch
from services.commands.judge import judge
from services.cycle.run import decide
from services.errors import PlanningError
from services.geo import classical
from services.geo.burn_scheduler import BurnScheduler
from services.geo.deconfliction import SlotPlan, kept_apart
from services.geo.design import SlotDesignRequest, design_slot
from services.geo.targeting import Choice, EastWestGoal, east_west
from services.geo.track import heading
from services.operations import studies
from services.shapes import dump
from tests import fleet
from tests.fleet import EPOCH, GEO
from tests.unit.test_planners import situation, slot

PLANNERS = ["classical", "relative", "optimal"]
PAIR = ("a", {"id": "b", "eccentricity_centre": [-2.25e-4, 0], "inclination_centre_deg": [-0.025, 0]})
WISH = SlotDesignRequest(
    member_count=7, longitude_deg=19.2, longitude_half_width_deg=0.1, latitude_half_width_deg=0.1, min_separation_m=5000
)


def planned(outcome):
    assert outcome.status == "planned", outcome.reason
    return outcome.plan.firings


@pytest.mark.slow
@pytest.mark.parametrize("planner", PLANNERS)
def test_four_noisy_coupled_cycles_keep_the_box_and_the_separation(planner):
    errors = {"navigation": {"sigma_position_m": 10}, "execution": {"sigma_magnitude": 0.01}}
    result = first_run(
        cases.scenario("rausch-case-4", {"planner": planner}, {"min_separation_m": 5000}, 0.02, cycles=4, **errors)
    )
    assert result["runs"][0]["group"]["cycles_planned"] == 4
    assert result["runs"][0]["group"]["least_separation_m"] > 5000
    assert worst(result, "share_outside_box") == 0
    assert worst(result, "burns") <= 4 * (3 + (planner != "classical"))


@pytest.mark.slow
@pytest.mark.parametrize("planner", PLANNERS)
def test_strong_cross_coupling_is_trimmed_before_it_leaves_the_box(planner):
    alone = {"planner": planner, "members": [{"id": "chief"}]}
    result = first_run(cases.scenario("rausch-case-2", alone, {"lead_time_s": DAY}, 0.1, cycles=10))
    assert result["runs"][0]["group"]["cycles_planned"] == 10
    assert worst(result, "share_outside_box") == 0
    assert worst(result, "burns") <= 10 * 4.5


def test_a_year_costs_no_more_than_the_papers():
    result = first_run(cases.scenario("rausch-case-2", {"members": [{"id": "chief"}]}))
    assert worst(result, "east_west_m_s") <= validate.RAUSCH[2][0]
    assert worst(result, "north_south_m_s") == pytest.approx(44.3, rel=0.03)


def test_a_deputy_with_a_larger_area_keeps_its_place_against_the_chief():
    document = cases.scenario(
        "rausch-case-4", {"planner": "relative", "members": [{"id": "chief"}, PAIR[1] | {"id": "deputy-1"}]}, cycles=6
    )
    document["spacecraft"]["deputy-1"]["srp_area_m2"] *= 1.3
    assert first_run(document)["runs"][0]["group"]["least_radial_normal_separation_m"] > 7500


def test_the_optimal_planner_reports_its_lower_bound(environment):
    outcome = decide(*slot(environment, members=PAIR, planner="optimal"))
    planned(outcome)
    figures = outcome.plan.details["(slot)"]
    assert figures["limits_met"]
    assert 2 * 25 < figures["lower_bound_m_s"] < 2 * 40


@pytest.mark.parametrize("planner", PLANNERS)
def test_no_burn_falls_in_a_forbidden_window_or_an_eclipse(environment, planner):
    strategy = fleet.slot_strategy(*PAIR, planner=planner)
    states = fleet.geo_states(strategy)
    free = planned(decide(*situation(environment, strategy, states, GEO)))["b"]
    windows = [
        {"start": str(f.burn.start + -hours * 3600), "end": str(f.burn.end + hours * 3600)}
        for f, hours in zip(free, (5, 0.5), strict=False)
    ]
    kept, now = situation(
        environment, strategy, states, GEO, constraints={"forbidden_windows": windows, "no_burns_in_eclipse": True}
    )
    outcome = decide(kept, now)
    closed = [
        *(window.span for window in now.constraints.forbidden_windows),
        *shadow_windows(outcome.verdict.flown["b"], now.start, outcome.plan.end),
    ]
    assert len(closed) > 10
    assert not [f for f in planned(outcome)["b"] for start, end in closed if f.burn.start < end and f.burn.end > start]
    assert "windows" in judge(kept, now, replace(outcome.plan, firings={"b": free})).failure


@pytest.mark.parametrize(
    "limits", [{"max_on_s": 100, "min_interval_s": 60}, {"thrust_n": 0.2}, {"max_on_s": 300, "min_interval_s": 20000}]
)
@pytest.mark.parametrize("planner", PLANNERS)
def test_long_burns_are_split_and_still_do_their_work(environment, planner, limits):
    near_the_edge = {"members": [{"id": "a", "inclination_centre_deg": [0, 0.06]}]} if planner == "optimal" else None
    steady = GEO | {"burn_errors": {"sigma_pointing_deg": 0.02}}
    whole, split = (
        decide(*slot(environment, config, near_the_edge, planner=planner))
        for config in (steady, steady | {"thrusters": fleet.fixed_thrusters(**limits)})
    )
    assert len(planned(split)["a"]) > 3
    for figure, near in (("mean_inclination_at_end_deg", 1e-3), ("mean_longitude_offset_at_end_deg", 2e-3)):
        assert split.plan.details["a"][figure] == pytest.approx(whole.plan.details["a"][figure], abs=near)


@pytest.mark.parametrize("planner", PLANNERS)
def test_inclined_operation_has_no_north_south_burn(environment, planner):
    inclined = {"members": [{"id": "a", "inclination_centre_deg": [1.5, 0]}]}
    firings = planned(decide(*slot(environment, start_in=inclined, north_south=False, planner=planner)))
    assert {firing.purpose for firing in firings["a"]} == {"east_west"}


@pytest.mark.parametrize("longitude", [75.1, 161.9, 179.98, -179.98])
@pytest.mark.parametrize("planner", PLANNERS[1:])
def test_the_equilibria_and_the_date_line(environment, planner, longitude):
    outcome = decide(*slot(environment, members=PAIR, planner=planner, longitude_deg=longitude))
    assert outcome.status in ("planned", "no_action"), outcome.reason
    assert max(check.value for check in outcome.verdict.checks if check.name == "longitude_box") < 0.09


@pytest.mark.parametrize(
    "start_in",
    [{"longitude_deg": 19.5}, {"longitude_deg": 18.4}, {"members": [{"id": "a", "inclination_centre_deg": [0, 0.2]}]}],
)
@pytest.mark.parametrize("planner", PLANNERS)
def test_a_satellite_outside_its_box_gets_a_labelled_recovery(environment, planner, start_in):
    outcome = decide(*slot(environment, start_in=start_in, planner=planner))
    assert any(firing.purpose.startswith("recovery") for firing in planned(outcome)["a"])
    assert outcome.plan.back_by["a"] - EPOCH < 10 * DAY
    assert "recovery" in outcome.doubts[0]


@pytest.mark.slow
@pytest.mark.parametrize(("planner", "lost"), [("classical", "chief"), ("relative", "chief"), ("optimal", "slot")])
def test_a_full_slot_recovers_from_lost_commands_by_going_round_each_other(planner, lost):
    outcomes, least_m = cases.after_lost_commands(planner, lost, "2012-01-01T00:00:00Z")
    assert [outcome.reason for outcome in outcomes] == [None, None]
    purposes = {firing.purpose.split("_")[0] for firings in planned(outcomes[0]).values() for firing in firings}
    assert "recovery" in purposes
    assert least_m > 5000


@pytest.mark.slow
def test_a_member_that_recovers_alone_first_falls_in_with_the_others():
    assert cases.after_lost_commands("classical", "chief", "2012-10-01T00:00:00Z")[1] > 6500


def test_members_that_would_burn_half_a_day_apart_are_brought_into_step(environment):
    strategy, now = slot(environment, members=PAIR)
    now = replace(now, min_separation_m=8000)

    def planner(schedulers):
        """The same change for both, along lines that are passed just before and just after they may burn."""
        choices = {}
        for scheduler, after_s in zip(schedulers, (-1800, 1800), strict=True):
            at, line = scheduler.end + DAY / 2, heading(scheduler.coast.right_ascension(scheduler.start + after_s))
            goal = EastWestGoal(at, classical.parabola_start(scheduler), 3e-4 * line)
            choices[scheduler.place.id] = east_west(scheduler, Choice([], scheduler.coast), goal, (0, 1))
        return SlotPlan(choices)

    def lag_s(plan):
        return abs(plan.choices["a"].firings[0].start - plan.choices["b"].firings[0].start)

    schedulers = [BurnScheduler(strategy, place, now) for place in strategy.members]
    assert lag_s(planner(schedulers)) > 0.4 * DAY
    best = kept_apart(schedulers, [planner])
    assert lag_s(best) < 0.1 * DAY
    assert [len(choice.firings) for choice in best.choices.values()] == [2, 2]


def test_a_member_about_to_leave_its_box_keeps_its_inclination_among_the_others(environment):
    tilted = {"members": [{"id": "a", "inclination_centre_deg": [0, 0.05]}]}
    calm, leaving = (
        decide(*slot(environment, start_in=tilted | {"longitude_deg": at}, planner="optimal")) for at in (19.2, 19.29)
    )
    planned(leaving)
    figure = "mean_inclination_at_end_deg"
    assert leaving.plan.details["a"][figure] == pytest.approx(calm.plan.details["a"][figure], abs=0.003)


def test_a_missed_burn_that_would_break_the_separation_is_a_warning(environment):
    strategy = fleet.slot_strategy(*PAIR)
    outcome = decide(*situation(environment, strategy, fleet.geo_states(strategy), GEO, min_separation_m=9000))
    planned(outcome)
    assert "misses its burn" in " ".join(outcome.warnings)


def test_line_of_sight_options_beat_the_papers_ratios():
    assert [row[-1] for row in validate.sight()] == [True, True]


@given(st.integers(2, 9), st.sampled_from(["centred", "polygon"]), st.floats(500, 4000))
def test_designed_centres_give_the_separation_that_was_asked_for(count, layout, separation):
    design = design_slot(replace(WISH, member_count=count, layout=layout, min_separation_m=separation), EPOCH)
    apart = np.linalg.norm(design.eccentricity_centres[:, None] - design.eccentricity_centres, axis=2)
    assert design.guaranteed_separation_m == pytest.approx(separation)
    assert 42164e3 * apart[~np.eye(count, dtype=bool)].min() > separation


@pytest.mark.slow
def test_a_designed_slot_keeps_its_promises_for_a_year():
    design = dump(studies.design_slot(replace(WISH, member_count=3, epoch=Epoch.parse("2012-01-01T00:00:00Z"))))
    members = [
        centres | {"id": id} for id, centres in zip(("chief", "deputy-1", "deputy-2"), design["members"], strict=True)
    ]
    result = first_run(
        cases.scenario("rausch-case-5", {"members": members, "eccentricity_radius": design["eccentricity_radius"]})
    )
    assert result["runs"][0]["group"]["least_radial_normal_separation_m"] >= design["guaranteed_separation_m"]
    assert worst(result, "share_outside_box") == 0
    assert worst(result, "east_west_m_s") == pytest.approx(design["east_west_m_s_a_year"], rel=0.15)
    assert worst(result, "north_south_m_s") == pytest.approx(design["north_south_m_s_a_year"], rel=0.03)


def test_a_slot_that_cannot_fit_says_how_wide_it_must_be():
    with pytest.raises(PlanningError, match="longitude half width of"):
        design_slot(replace(WISH, min_separation_m=30e3), EPOCH)
