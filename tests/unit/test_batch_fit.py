from dataclasses import replace

import numpy as np
import pytest

from services.astro.dynamics import Burn, Dynamics, ForceModel
from services.astro.propagator import propagate
from services.errors import EstimationError
from services.estimation import determination
from services.estimation.measurements import Fixes
from tests.fleet import EPOCH
from tests.unit.test_propagator import BODY, orbit

LEO, GEO, GTO = orbit(6.85e6, 0.001), orbit(42.16e6, 1e-4, 0), orbit(6.7e6, 0.73)


def observed(environment, state, times, body=BODY, burns=(), seed=1):
    truth = propagate(state, Dynamics(ForceModel.suited_to(state.array), body, burns), environment, EPOCH + times[-1])
    epochs = EPOCH.plus(times)
    return truth, epochs, truth.positions(epochs) + np.random.default_rng(seed).normal(0, 5, (len(times), 3))


def determine(fixes, body, burns, environment, **options):
    observations = determination.Observations(fixes)
    return determination.determine(observations, body, burns, environment, determination.FitOptions(**options))


def miss(solution, truth):
    return np.linalg.norm(np.subtract(solution.state.position_m, truth.state(solution.state.epoch).position_m))


@pytest.mark.parametrize(
    ("state", "times"),
    [
        pytest.param(LEO, np.arange(0, 1800, 1.0), id="a-fix-a-second"),
        pytest.param(LEO, np.arange(0, 86400, 4000.0), id="over-half-an-orbit-apart"),
        pytest.param(LEO, np.arange(0, 172800, 7200.0), id="over-an-orbit-apart"),
        pytest.param(LEO, np.add.outer([0, 23000, 47000, 80000], np.arange(0, 480, 20.0)).ravel(), id="four-passes"),
        pytest.param(orbit(6.9e6, 0, 1e4), np.arange(0, 9000, 60.0), id="retrograde-equatorial"),
        pytest.param(GEO, np.arange(0, 172800, 3600.0), id="geo"),
        pytest.param(GTO, np.arange(0, 86400, 600.0), id="transfer-orbit"),
    ],
)
def test_positions_alone_with_a_bad_first_fix_are_enough(environment, state, times):
    truth, epochs, positions = observed(environment, state, times)
    positions[0] += 300e3
    solution = determine(Fixes.of(epochs, positions), BODY, (), environment)
    assert solution.doubts == []
    assert miss(solution, truth) < 12
    assert not solution.residuals[0].used[0]


@pytest.mark.parametrize("seed", range(6))
def test_outliers_of_all_sizes_are_rejected_and_nothing_else(environment, seed):
    truth, epochs, positions = observed(environment, LEO, np.arange(0, 20000, 60.0), seed=seed)
    random = np.random.default_rng(seed)
    bad = random.choice(len(epochs) - 3, 45, replace=False)
    positions[bad] += random.choice([-1, 1], (45, 3)) * 10 ** random.uniform(1.7, 6, (45, 1))
    solution = determine(Fixes.of(epochs, positions), BODY, (), environment)
    assert set(np.flatnonzero(~solution.residuals[0].used)) == set(bad)
    assert miss(solution, truth) < 4


def test_coefficients_are_estimated_only_where_they_show(environment):
    real = replace(BODY, cd=3.0, cr=1.7)

    def coefficients(state, times):
        return determine(
            Fixes.of(*observed(environment, state, times, real)[1:], 5), BODY, (), environment
        ).coefficients

    assert coefficients(LEO, np.arange(0, 86400, 60.0))["cd"].value == pytest.approx(3.0, abs=0.01)
    assert {name: round(e.value, 1) for name, e in coefficients(GEO, np.arange(0, 172800, 600.0)).items()} == {
        "cr": 1.7
    }
    assert coefficients(LEO, np.arange(0, 600, 10.0)) == {}


@pytest.mark.parametrize("gap_s", [0, 12000])
def test_a_reported_burn_is_modelled_and_its_error_found(environment, gap_s):
    reported = Burn(EPOCH + 60000, 300, 1.0, 220, (0, 0.6, 0.8))
    times = np.arange(0, 86400, 60.0)
    times = times[np.abs(times - 60000) >= gap_s]
    truth, epochs, positions = observed(environment, LEO, times, burns=(replace(reported, thrust_n=0.95),))
    solution = determine(Fixes.of(epochs, positions, 5), BODY, (reported,), environment)
    assert solution.doubts == []
    assert solution.maneuvers[0].delta_v_rtn_m_s == pytest.approx([0, 1.711, 2.281], abs=0.005)
    assert miss(solution, truth) < 3


@pytest.mark.slow
@pytest.mark.parametrize("at_s", [30000, 70000, 85000])
@pytest.mark.parametrize("sigma", [5.0, np.nan])
def test_a_burn_that_nobody_reported_is_found_or_makes_the_orbit_suspect(environment, at_s, sigma):
    burn = Burn(EPOCH + at_s, 10, 1.0, 220, (0, 1, 0))
    truth, epochs, positions = observed(environment, LEO, np.arange(0, 86400, 60.0), burns=(burn,))
    fixes = Fixes.of(epochs, positions, sigma)
    assert determine(fixes, BODY, (), environment, detect_burns=False).quality == "suspect"
    solution = determine(fixes, BODY, (), environment)
    (found,) = solution.maneuvers
    assert (found.status, solution.doubts) == ("unreported", [])
    assert found.start - burn.start == pytest.approx(0, abs=120)
    assert found.delta_v_rtn_m_s == pytest.approx([0, 0.1, 0], abs=0.015)
    assert miss(solution, truth) < 6


def test_the_one_of_several_burns_that_did_not_fire_is_named(environment):
    burns = tuple(Burn(EPOCH + 7200 * k, 5, 1.0, 220, (0, 1, 0)) for k in range(1, 8))
    _, epochs, positions = observed(environment, LEO, np.arange(0, 64800, 60.0), burns=burns[:3] + burns[4:])
    solution = determine(Fixes.of(epochs, positions, 5), BODY, burns, environment)
    assert [one.status for one in solution.maneuvers] == ["as_reported"] * 3 + ["did_not_fire"] + ["as_reported"] * 3


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["missed", "overshot", "dead-thruster", "missed-and-unreported"])
@pytest.mark.parametrize("seed", range(6))
def test_burns_that_went_wrong_are_told_from_their_neighbours_wherever_they_fall(environment, fault, seed):
    random = np.random.default_rng(seed)
    state, arc_s, count = (GEO, 259200, 3) if seed % 3 else (LEO, 43200, 4)
    starts = np.sort(random.choice(np.arange(2, 23), count, replace=False)) * arc_s / 24
    directions = (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0.6, 0.8)
    burns = [Burn(EPOCH + at, 10 ** random.uniform(1, 2.4), 1.0, 220, directions[random.integers(4)]) for at in starts]
    bad, flown, expected = random.integers(count), list(burns), ["as_reported"] * count
    if fault == "overshot":
        flown[bad], expected[bad] = replace(burns[bad], thrust_n=random.choice([0.5, 1.35, 4.5])), "anomalous"
    else:
        lost = slice(bad, None if fault == "dead-thruster" else bad + 1)
        flown[lost], expected[lost] = [], ["did_not_fire"] * len(expected[lost])
    if fault == "missed-and-unreported":
        flown.append(Burn(EPOCH + (random.integers(3, 21) + 0.6) * arc_s / 24, 8, 1.0, 220, (0, 1, 0)))
        expected.append("unreported")
    truth, epochs, positions = observed(environment, state, np.arange(0, arc_s, arc_s / 288), burns=tuple(flown))
    solution = determine(Fixes.of(epochs, positions, 5), BODY, tuple(burns), environment)
    assert [one.status for one in sorted(solution.maneuvers, key=lambda one: one.burn is None)] == expected
    assert solution.doubts == []
    assert miss(solution, truth) < 10


def test_over_editing_and_too_little_data_are_named(environment):
    _, epochs, positions = observed(environment, LEO, np.arange(0, 9000, 60.0))
    assert "too little data" in determine(Fixes.of(epochs[:5], positions[:5]), BODY, (), environment).doubts[0]
    with pytest.raises(EstimationError, match="too little data"):
        determine(Fixes.of(epochs[:2], positions[:2]), BODY, (), environment)
    positions[::3] += np.random.default_rng(0).normal(0, 5000, (50, 3))
    assert "50 of 150" in determine(Fixes.of(epochs, positions), BODY, (), environment).doubts[0]


@pytest.mark.parametrize("fault", ["earth-fixed-as-inertial", "random"])
def test_fixes_that_follow_no_orbit_are_never_good(environment, fault):
    truth, epochs, _ = observed(environment, LEO, np.arange(0, 20000, 60.0))
    positions = truth.positions(epochs, "ITRF")
    if fault == "random":
        positions = np.random.default_rng(0).permutation(positions)
    try:
        cause = determine(Fixes.of(epochs, positions), BODY, (), environment).doubts[0]
    except EstimationError as error:
        cause = str(error)
    assert "frame" in cause
