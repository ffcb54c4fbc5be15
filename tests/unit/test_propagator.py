from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scripts.peers import load_satkit
from services.astro import elements
from services.astro.approach import closest_approach
from services.astro.dynamics import Body, Burn, Dynamics, ForceModel, Push
from services.astro.kernel.density import BANDS
from services.astro.propagator import propagate
from services.astro.state import State
from services.simulation.orbits import circular
from tests.fleet import EPOCH
from tests.satkit_truth import satkit_time

BODY = Body(100, 1, 2.2, 1, 1.3)
BURN = Burn(EPOCH + 3000, 200, 1, 220, (0, 0.6, 0.8))


def orbit(perigee_m, e, tilt=0.3, longitude=1.0):
    return State.from_array(EPOCH, elements.from_equinoctial(perigee_m / (1 - e), e, 0, tilt, 0, longitude))


@given(st.floats(6.7e6, 4.3e7), st.floats(0, 0.85), st.floats(0, 3), st.floats(-3, 3), st.floats(-2e5, 2e5))
def test_two_body_motion_is_keplers(environment, perigee, e, tilt, longitude, elapsed):
    state = orbit(perigee, e, tilt, longitude)
    flown = propagate(state, Dynamics(ForceModel(), BODY), environment, EPOCH + elapsed)
    epochs = EPOCH.plus([elapsed / 3, elapsed])
    assert np.abs(flown.positions(epochs) - elements.two_body_positions(state.array, EPOCH.until(epochs))).max() < 0.02


@pytest.mark.parametrize(("perigee", "e"), [(6.8e6, 0.001), (6.65e6, 0.73), (26e6, 0.01), (42.164e6, 0)])
def test_going_back_through_a_burn_returns_to_the_start(environment, perigee, e):
    state = orbit(perigee, e)
    dynamics = Dynamics(ForceModel.suited_to(state.array), BODY, (BURN,))
    there = propagate(state, dynamics, environment, EPOCH + 50000).state(EPOCH + 50000)
    assert np.abs(propagate(there, dynamics, environment, EPOCH).state(EPOCH).array - state.array).max() < 0.5


@pytest.mark.slow
@pytest.mark.parametrize(("perigee", "e", "tilt"), [(6.8e6, 0.001, 1.0), (6.9e6, 0.7, 0.1), (26e6, 0.01, 0.5)])
def test_gravity_70_sun_moon_and_relativity_agree_with_satkit(environment, perigee, e, tilt):
    satkit, state = load_satkit(), orbit(perigee, e, tilt)
    settings = satkit.propsettings(
        gravity_degree=70, abs_error=1e-13, rel_error=1e-13, tide_model=satkit.tidemodel.none
    )
    theirs = satkit.propagate(state.array, satkit_time(EPOCH), satkit_time(EPOCH + 86400), propsettings=settings)
    ours = propagate(state, Dynamics(ForceModel(70, 70, True, relativity=True), BODY), environment, EPOCH + 86400)
    assert np.linalg.norm(ours.state(ours.end).position_m - theirs.pos) < 0.1


@pytest.mark.parametrize(("perigee", "e"), [(6.8e6, 0.002), (6.7e6, 0.7), (42.164e6, 0)])
def test_partials_match_finite_differences(environment, perigee, e):
    state, end = orbit(perigee, e), EPOCH + 30000
    pushes = (Push(BURN.start, BURN.end, 1), Push(EPOCH, end, 0, 0, "linear"), Push(EPOCH, end, 2, 0, "sine"))
    dynamics = Dynamics(ForceModel.suited_to(state.array), BODY, (BURN,), pushes)
    epochs = EPOCH.plus([3100, 30000])

    def flown(change):
        body = replace(BODY, cd=BODY.cd + change[6], cr=BODY.cr + change[7])
        sized = tuple(replace(push, acceleration_m_s2=size) for push, size in zip(pushes, change[8:], strict=True))
        start = State.from_array(EPOCH, state.array + change[:6])
        return propagate(start, replace(dynamics, body=body, pushes=sized), environment, end).states(epochs)

    partials = propagate(state, dynamics, environment, end, with_partials=True).partials(epochs)
    for column, step in enumerate([10, 10, 10, 0.01, 0.01, 0.01, 0.5, 0.5, 1e-4, 1e-6, 1e-6]):
        change = step * np.eye(11)[column]
        slope = (flown(change) - flown(-change)) / (2 * step)
        assert np.abs(partials[..., column] - slope).max() <= 2e-3 * np.abs(slope).max() + 1e-6


def test_exponential_drag_lowers_a_circular_orbit_as_theory_says(environment):
    state = circular(EPOCH, 425e3, 0)
    flown = propagate(state, Dynamics(ForceModel(drag="exponential"), BODY), environment, EPOCH + 20000)
    a, after = elements.semi_major_axis(flown.states(EPOCH.plus([0, 20000])))
    speed, density = np.linalg.norm(state.velocity_m_s), 3.725e-12 * np.exp(-25 / 58.515)
    assert a - after == pytest.approx(density * 0.022 * (speed - 7.292e-5 * a) ** 2 * a / speed * 20000, rel=3e-3)


def test_the_exponential_table_is_continuous():
    for (base, density, height), (top, next_density, _) in pairwise(BANDS):
        assert density * np.exp((base - top) / height) == pytest.approx(next_density, rel=2e-3, abs=0)


def test_a_fast_crossing_between_samples_is_found(environment):
    meeting, dynamics = EPOCH + 1234.5, Dynamics(ForceModel(2, 0), BODY)
    one, other = (
        propagate(circular(meeting, altitude, tilt), dynamics, environment, EPOCH, EPOCH + 2500)
        for altitude, tilt in ((500e3, 10), (500.04e3, 100))
    )
    closest = closest_approach(one, other, EPOCH, EPOCH + 2500)
    assert closest.distance_m == pytest.approx(40, abs=0.01)
    assert closest.epoch - meeting == pytest.approx(0, abs=1e-3)
