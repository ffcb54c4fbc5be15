"""The formations that the laws alone lose: weak thrusters, few directions, the equator, and passive safety."""

import numpy as np
import pytest

from benchmarks.cases import first_run
from cli.files import checked, read_yaml
from services.astro.approach import closest_approach
from services.astro.constants import DAY
from services.astro.time import Epoch, spaced
from services.cycle.run import decide
from services.errors import InvalidInputError
from services.formats.environment_files import bundled_environment
from services.shapes import parse
from services.simulation.closed_loop import World
from services.simulation.scenario import Scenario
from tests import fleet
from tests.conftest import ROOT
from tests.fleet import LEO
from tests.service.closed_loop import curvilinear
from tests.unit.test_planners import pair

NOISY = {"navigation": {"sigma_position_m": 5}}
# Every case has burn errors of 2% and 1 deg already.
AS_GIVEN_AND_NOISY = [pytest.param({}, id="given"), pytest.param(NOISY, id="noisy", marks=pytest.mark.slow)]
SLOW_AND_CAMPAIGN = [
    pytest.param({}, id="given", marks=pytest.mark.slow),
    pytest.param(NOISY, id="noisy", marks=pytest.mark.campaign),
]
WEAK = LEO | {"thrusters": [fleet.PULSED | {"thrust_n": 0.01}]}


def case(name, strategy=None, **changes):
    document = read_yaml(ROOT / f"tests/cases/missions/{name}.yaml") | changes
    document["group"]["strategy"] |= strategy or {}
    return document


def kept(document):
    """The figures of the group and of its deputy."""
    (run,) = first_run(document)["runs"]
    assert run["reasons"] == []
    figures = run["group"] | run["members"]["d"]
    print({name: round(value, 3) for name, value in figures.items()})
    return figures


def first_cycle(document):
    return World(parse(Scenario, document), 0, bundled_environment()).decide()


def check_of(outcome, name):
    (check,) = (check for check in outcome.verdict.checks if check.name == name)
    return check


@pytest.mark.parametrize("noise", AS_GIVEN_AND_NOISY)
def test_a_low_thrust_rephasing_does_not_overshoot(noise):
    figures = kept(case("low-thrust-rephasing", **noise))
    assert figures["least_separation_m"] > 19e3
    assert figures["final_error_m"] < 1000
    assert figures["delta_v_m_s"] < 1.05 * 0.77


@pytest.mark.parametrize("noise", AS_GIVEN_AND_NOISY)
def test_a_plane_change_costs_little_more_than_the_least(noise):
    figures = kept(case("plane-change", **noise))
    assert figures["final_error_m"] < 1000
    assert figures["delta_v_m_s"] < 1.03 * 13.2


@pytest.mark.parametrize("noise", AS_GIVEN_AND_NOISY)
def test_a_circle_costs_no_more_over_the_equator_than_beside_it(noise):
    figures = kept(case("equatorial-circle", **noise))
    assert figures["share_within_tolerance"] == 1
    assert figures["delta_v_a_day_m_s"] < (0.44 if noise else 1.1 * 0.34)


@pytest.mark.parametrize("noise", SLOW_AND_CAMPAIGN)
def test_thrusters_along_the_track_alone_keep_a_helix(noise):
    figures = kept(case("helix-along-track-thrusters", **noise))
    assert figures["largest_error_m"] < 30
    assert figures["delta_v_m_s"] < 0.1


@pytest.mark.parametrize("noise", SLOW_AND_CAMPAIGN)
def test_parallel_vectors_keep_their_gap_for_a_month_without_being_asked(noise):
    assert kept(case("passive-safety", **noise))["least_radial_normal_separation_m"] > 170


@pytest.mark.parametrize("apart_m", [170e3, 230e3])
def test_a_saturated_regulator_hands_over_and_does_not_overshoot(environment, apart_m):
    strategy, situation = pair(environment, WEAK, apart_m)
    outcome = decide(strategy, situation)
    assert outcome.status == "planned", outcome.reason
    assert outcome.plan.details["d"]["planner"] == "formation_optimal"
    assert any("the regulator asks for a pulse" in warning for warning in outcome.warnings)

    until = Epoch.parse(outcome.plan.details["d"]["arrival"]) + DAY / 2
    epochs = spaced(situation.start, until, 300)
    chief = situation.fly("c", (), until)
    deputy = situation.fly("d", outcome.plan.firings["d"] + outcome.plan.later["d"], until)
    to_go = np.sign(apart_m - 200e3) * (curvilinear(chief.states(epochs), deputy.states(epochs))[:, 1] - 200e3)
    assert to_go.min() > -1000
    assert to_go[-1] < 1000


@pytest.mark.parametrize(("tolerance_m", "status"), [(1000, "no_action"), (400, "planned")])
def test_the_regulator_rests_inside_its_tolerance(tolerance_m, status):
    offsets = {"d": {"position_rtn_m": [0, 300, 100]}}
    assert first_cycle(case("plane-change", {"tolerance_m": tolerance_m}, offsets=offsets)).status == status


def test_the_gap_is_checked_unless_it_is_turned_off():
    check = check_of(first_cycle(case("passive-safety")), "radial_normal_gap")
    assert check.passed
    assert (check.value, check.limit) == pytest.approx((200, 150), rel=0.05)
    off = first_cycle(case("passive-safety", {"passive_safety": {"radial_normal_gap_m": 0}}))
    assert "radial_normal_gap" not in {check.name for check in off.verdict.checks}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["lqr_pwm", "formation_optimal"])
def test_a_gap_that_is_asked_for_holds_through_a_transfer(kind):
    strategy = {"kind": kind, "passive_safety": {"radial_normal_gap_m": 160}}
    figures = kept(case("passive-safety", strategy, cycles=2, offsets={"d": {"position_rtn_m": [0, -8000, 0]}}))
    assert figures["least_radial_normal_separation_m"] > 160
    assert figures["final_error_m"] < 1000


def test_a_gap_that_no_thruster_can_keep_rejects_the_cycle():
    document = case("helix-along-track-thrusters", {"passive_safety": {"radial_normal_gap_m": 250}, "tolerance_m": 500})
    document["offsets"] = {"d": {"position_rtn_m": [0, 0, 300]}}
    outcome = first_cycle(document)
    assert outcome.status == "rejected"
    assert not check_of(outcome, "radial_normal_gap").passed


def test_a_transfer_is_safe_wherever_its_burns_stop():
    """The cheapest way in drifts 20 km in a day, which would take it past the chief if its braking were lost."""

    def least_after_a_stop(outcome):
        situation, firings = outcome.situation, outcome.plan.firings["d"]
        chief, distances = situation.fly("chief", (), outcome.plan.end + DAY), []
        for count, firing in enumerate(firings, 1):
            deputy = situation.fly("d", firings[:count], firing.burn.end + DAY)
            distances.append(closest_approach(chief, deputy, firing.burn.end, deputy.end).distance_m)
        return min(distances)

    def closing(**strategy):
        strategy["deputies"] = [{"id": "d", "geometry": {"kind": "along_track", "separation_m": 10e3}}]
        return first_cycle(case("plane-change", strategy, offsets={"d": {"position_rtn_m": [0, 20e3, 0]}}))

    assert least_after_a_stop(closing()) < 3000
    outcome = closing(passive_safety={"separation_m": 3000})
    assert outcome.status == "planned", outcome.reason
    assert least_after_a_stop(outcome) > 3000
    assert 3000 < check_of(outcome, "passive_separation").value <= least_after_a_stop(outcome)


@pytest.mark.parametrize(
    ("asked", "said"), [({"radial_normal_gap_m": 250}, "leaves chief and d 200 m"), ({"separation_m": 5000}, "5000 m")]
)
def test_safety_that_the_geometry_itself_breaks_is_refused(asked, said):
    with pytest.raises(InvalidInputError, match=said):
        checked(Scenario, case("passive-safety", {"passive_safety": asked}), "the case")


def test_a_deputy_that_cannot_outpush_its_drag_is_told_what_it_needs():
    document = case("low-thrust-rephasing", offsets={}, chief_orbit={"altitude_m": 400e3, "inclination_deg": 51.6})
    document["spacecraft"]["d"] |= {"drag_area_m2": 0.3, "max_firing_s_a_day": 600}
    outcome = first_cycle(document)
    assert outcome.status == "rejected"
    assert "m/s a day forwards, against the difference of drag, and its thrusters give at most 0.015" in outcome.reason
