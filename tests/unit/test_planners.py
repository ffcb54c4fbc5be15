from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st

from services.astro.constants import DAY
from services.astro.frames import rtn_axes
from services.astro.propagator import propagate
from services.astro.state import State
from services.commands.firing import burns_of, quantised
from services.commands.judge import judge
from services.commands.spacecraft import Thruster
from services.cycle.run import decide
from services.formation.geometry import Shape
from services.formation.mean_state import mean_error
from services.formation.relative_motion import RelativeMotion
from services.geo.natural_motion import longitude_acceleration
from tests import fleet
from tests.fleet import EPOCH, GEO, LEO, group_of, member


def situation(environment, strategy, states, config, **more):
    members = {id: member(id, config, state) for id, state in states.items()}
    group = group_of(strategy, **more)
    return group.strategy, group.situation(EPOCH, members, environment)


def pair(environment, config=LEO, apart_m=210e3, inclination_deg=10.0, **more):
    states = dict(zip("cd", fleet.leo_pair(apart_m, inclination_deg=inclination_deg), strict=True))
    return situation(environment, fleet.pair_strategy("c", "d", **more), states, config)


def slot(environment, config=GEO, start_in=None, members=("a",), **more):
    strategy = fleet.slot_strategy(*members, **more)
    return situation(environment, strategy, fleet.geo_states(strategy | (start_in or {})), config)


@given(st.floats(0, 300), st.floats(0, 20))
def test_on_times_are_zero_or_within_the_thrusters_limits(wanted, least):
    on = quantised(Thruster(id="t", thrust_n=1, isp_s=220, min_on_s=least, max_on_s=300), wanted)
    assert on == 0 or least - 1e-9 <= on <= 300
    assert abs(on - wanted) <= least / 2 + 2e-3


def test_the_modal_model_is_the_papers_state_space_model():
    motion = RelativeMotion.of(6963e3, np.radians(10))
    n, c, k = motion.n, motion.c, motion.cross_rate
    a = np.eye(6, k=3)
    a[3, 0], a[3, 4], a[4, 3], a[5, 2] = (5 * c**2 - 2) * n**2, 2 * n * c, -2 * n * c, -(k**2)
    ours = motion.to_hill @ motion.transition(7000) @ np.linalg.inv(motion.to_hill)
    assert ours == pytest.approx(scipy.linalg.expm(a * 7000), abs=1e-6)


@pytest.mark.parametrize("inclination_deg", [0, 10, 63.4, 97.7])
def test_the_model_predicts_a_kick_in_the_full_force_model(environment, inclination_deg):
    chief, deputy = fleet.leo_pair(200e3, inclination_deg=inclination_deg)
    kick, dynamics = np.array([0.3, 0.1, -0.2]), member("", LEO, chief).dynamics
    kicked = State.from_array(EPOCH, deputy.array + np.append(np.zeros(3), kick @ rtn_axes(deputy.array)))
    flown = [propagate(state, dynamics, environment, EPOCH + 30000) for state in (chief, deputy, kicked)]
    motion = RelativeMotion.along(flown[0], EPOCH)
    coasting, moved = (mean_error(flown[0], one, motion, Shape(), EPOCH + 9000) for one in flown[1:])
    expected = motion.transition(9000) @ motion.kick @ kick
    assert np.abs(moved - coasting - expected).max() < 0.01 * np.abs(expected).max()


@pytest.mark.parametrize("inclination_deg", [0, 10, 97.7])
def test_no_fuel_goes_to_short_period_motion(environment, inclination_deg):
    """At 200 km the osculating semi-major axes differ by up to 500 m, which would take 0.27 m/s to match."""
    outcome = decide(*pair(environment, apart_m=200e3, inclination_deg=inclination_deg))
    assert outcome.status in ("planned", "no_action")
    assert sum(np.linalg.norm(burn.delta_v_rtn(100)) for burn in burns_of(outcome.plan.firings["d"])) < 0.02


def rested_burns(environment, thrust_n):
    config = LEO | {"thrusters": [fleet.PULSED | {"thrust_n": thrust_n, "min_interval_s": 9000}]}
    outcome = decide(*pair(environment, config, 300e3, horizon_s=2 * DAY))
    assert outcome.status == "planned", outcome.reason
    return burns_of(outcome.plan.firings["d"])


def test_pulses_fill_the_horizon(environment):
    assert len(rested_burns(environment, thrust_n=1)) >= 14


def test_a_weak_thrusters_pulses_are_as_wide_as_it_allows(environment):
    burns = rested_burns(environment, thrust_n=0.01)
    assert max(burn.duration_s for burn in burns) == pytest.approx(299, abs=1)
    assert min(later.start - burn.end for burn, later in pairwise(burns)) >= 9000


def test_fixed_thrusters_share_a_pulse(environment):
    config = LEO | {"thrusters": fleet.fixed_thrusters(thrust_n=1)}
    outcome = decide(*pair(environment, config))
    assert outcome.status == "planned", outcome.reason
    assert outcome.verdict.checks[0].value < 1000


def test_verification_trusts_no_planner(environment):
    strategy, now = pair(environment)
    plan = strategy.plan(now)
    first, *rest = plan.firings["d"]

    def failed(*firings):
        checks = judge(strategy, now, replace(plan, firings={"d": list(firings)})).checks
        return {check.name for check in checks if not check.passed}

    def changed(**fields):
        return replace(first, burn=replace(first.burn, **fields))

    assert failed(first, *rest) == set()
    assert failed(changed(direction_rtn=(0, -1, 0))) == {"geometry"}
    assert "on_time" in failed(changed(duration_s=301), *rest)
    assert "lead_time" in failed(changed(start=EPOCH + 600), *rest)
    assert "spacing" in failed(first, changed(start=first.burn.end + 10), *rest)


@pytest.mark.parametrize(("longitude", "sign"), [(74, 1), (76, -1), (161, -1), (163, 1), (-106, 1), (-104, -1)])
def test_the_pull_changes_sign_at_the_known_equilibria(longitude, sign):
    assert np.sign(longitude_acceleration(np.radians(longitude))) == sign


@pytest.mark.parametrize("longitude", [19.2, 75.1, 118.0, 180.0, 340.0])
def test_a_classical_cycle_is_two_east_west_burns_and_one_north_south(environment, longitude):
    outcome = decide(*slot(environment, longitude_deg=longitude))
    assert outcome.status == "planned", outcome.reason
    first, second, third = sorted(outcome.plan.firings["a"], key=lambda firing: firing.start)
    assert second.burn.start - first.burn.start == pytest.approx(43082, abs=60)
    assert third.purpose == "north_south"


def test_members_are_kept_around_their_own_centres_and_apart(environment):
    other = {"id": "b", "eccentricity_centre": [-2.25e-4, 0], "inclination_centre_deg": [-0.025, 0]}
    outcome = decide(*slot(environment, members=("a", other)))
    a, b = (outcome.plan.details[id] for id in "ab")
    assert np.subtract(b["mean_eccentricity_at_end"], a["mean_eccentricity_at_end"]) == pytest.approx(
        [-2.25e-4, 0], abs=3e-6
    )
    assert np.subtract(b["mean_inclination_at_end_deg"], a["mean_inclination_at_end_deg"]) == pytest.approx(
        [-0.025, 0], abs=3e-4
    )
    assert next(check.value for check in outcome.verdict.checks if check.name == "separation") > 5000


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        ({"members": ("a", "b")}, "separation"),
        ({"longitude_half_width_deg": 0.001}, "longitude_box"),
        ({"start_in": {"longitude_deg": 60}}, "not geostationary near"),
        ({"config": GEO | {"dry_mass_kg": 2999.9}}, "propellant"),
        ({"config": GEO | {"thrusters": []}}, "no thruster"),
    ],
)
def test_a_slot_that_cannot_be_kept_is_rejected_with_the_reason(environment, case, cause):
    outcome = decide(*slot(environment, **case))
    assert outcome.status == "rejected"
    assert cause in outcome.reason
