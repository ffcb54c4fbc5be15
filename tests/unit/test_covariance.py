"""The covariance of a prediction: against satkit's flights of drawn errors, and the judge's quick form against it."""

from dataclasses import replace

import numpy as np
import pytest

from services.astro.atmosphere import mean_dynamic_pressure
from services.astro.constants import DAY
from services.astro.covariance import predicted_covariance
from services.astro.dynamics import Burn
from services.astro.frames import rtn_axes
from services.astro.process_noise import DENSITY_MEMORY_S, Disturbances, FitErrors, NoiseScales, ProcessNoise
from services.astro.propagator import propagate
from services.astro.state import State
from services.commands.uncertainty import position_covariance, shared_covariance
from tests import fleet
from tests.fleet import EPOCH
from tests.satkit_truth import Truth

EXACT, KNOWN = ProcessNoise(0, 0, 0, 0, 0, 1e-3), FitErrors(0, 0, 0)
LOW = fleet.leo_pair(altitude_m=420e3)[0]
TRANSFER = State(EPOCH, (7.2e6, 0, 0), (0, 9200.0, 3000.0))


def flight(environment, config, state, span_s, burns=()):
    member = fleet.member("a", config, state).loaded_with(burns)
    return member, propagate(state, member.dynamics, environment, EPOCH + span_s, with_partials=True)


@pytest.mark.parametrize("state", [LOW, TRANSFER], ids=["low", "transfer"])
def test_errors_of_the_state_and_of_a_long_burn_spread_as_satkit_flies_them(environment, state):
    span, burn, sigmas = DAY / 2, Burn(EPOCH + 3000, 2000.0, 0.1, 220.0, (0.0, 0.6, 0.8)), np.repeat([3.0, 3e-3], 3)
    _, flown = flight(environment, fleet.LEO, state, span, [burn])
    (ours,) = predicted_covariance(flown, EPOCH, EPOCH.plus([span]), np.diag(sigmas**2), EXACT, KNOWN, (0.01, 0.0))

    def end(offset, share):
        truth = Truth(State.from_array(EPOCH, state.array + offset), fleet.LEO, 4, 0, 0.0)
        truth.load({"commands": [{"kind": "burn", **vars(burn), "start": str(burn.start), "thrust_n": 0.1 * share}]})
        return truth.fly(EPOCH + span, span)[1][-1]

    moved = np.array([*(end(offset, 1) for offset in np.diag(sigmas)), end(0, 1.01)]) - end(0, 1)
    assert np.sqrt(np.diag(ours)) == pytest.approx(np.linalg.norm(moved, axis=0), rel=0.05)


@pytest.mark.slow
def test_a_wandering_density_spreads_as_satkit_flies_it(environment):
    random, steps, kept = np.random.default_rng(0), 12, np.exp(-DAY / 12 / DENSITY_MEMORY_S)
    _, flown = flight(environment, fleet.LEO, LOW, DAY)
    (ours,) = predicted_covariance(
        flown, EPOCH, EPOCH.plus([DAY]), np.zeros((6, 6)), replace(EXACT, density=0.1), KNOWN, (0, 0)
    )
    ends = []
    for _ in range(80):
        truth, error = Truth(LOW, fleet.LEO, 4, 0), random.normal(0, 0.1)
        for step in range(steps):
            truth.areas.append((EPOCH + step * DAY / steps, 1 + error))
            error = kept * error + random.normal(0, 0.1 * np.sqrt(1 - kept**2))
        ends.append(truth.fly(EPOCH + DAY, DAY)[1][-1, :3])
    assert np.sqrt(np.trace(ours[:3, :3])) == pytest.approx(np.sqrt(np.trace(np.cov(np.transpose(ends)))), rel=0.25)


@pytest.mark.parametrize("geo", [True, False])
def test_the_judge_allows_for_the_same_errors(environment, geo):
    config, state, span = (
        (fleet.GEO, fleet.geo_states(fleet.slot_strategy("a"))["a"], 6 * DAY) if geo else (fleet.LEO, LOW, DAY)
    )
    member, flown = flight(environment, config, state, span)
    known = Disturbances(
        ProcessNoise.usual(state.array).scaled(NoiseScales(3, 3)),
        FitErrors(0.01, 0.01),
        mean_dynamic_pressure(flown, EPOCH),
    )
    epochs = EPOCH.plus(np.linspace(0.85, 1, 50) * span)
    full = predicted_covariance(flown, EPOCH, epochs, np.zeros((6, 6)), known.noise, known.fit, (0, 0))[:, :3, :3]
    axes, member = rtn_axes(flown.states(epochs)), replace(member, disturbances=known)
    quick = position_covariance(member, flown, EPOCH + span, epochs)
    assert np.einsum("nii->i", quick) ** 0.5 == pytest.approx(
        np.einsum("nii->i", axes @ full @ axes.mT) ** 0.5, rel=0.35
    )
    assert not shared_covariance([(member, flown)] * 2, EPOCH, epochs).any(), "twins feel the same air"


def test_a_year_back_and_forth_stays_positive_definite(environment):
    state, epochs = fleet.geo_states(fleet.slot_strategy("a"))["a"], EPOCH.plus(np.linspace(-60, 300, 37) * DAY)
    dynamics = fleet.member("a", fleet.GEO, state).dynamics
    flown = propagate(state, dynamics, environment, EPOCH + 300 * DAY, EPOCH + -60 * DAY, with_partials=True)
    found = predicted_covariance(
        flown, EPOCH, epochs, np.zeros((6, 6)), ProcessNoise.usual(state.array), FitErrors(), (0, 0)
    )
    assert (np.einsum("nii->ni", np.linalg.cholesky(found)) > 0).all()
    assert np.argmin(np.trace(found, axis1=1, axis2=2)) == 6
