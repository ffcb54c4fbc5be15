"""The judge's allowance, against errors that are drawn and flown."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from services.astro.constants import DAY
from services.astro.dynamics import Burn
from services.astro.frames import rotate, rtn_axes
from services.astro.propagator import propagate
from services.astro.state import State
from services.commands.checks import failures
from services.commands.judge import judge
from services.commands.spacecraft import BurnErrors
from services.commands.uncertainty import SIGMAS, least_distances, position_covariance
from services.cycle.run import decide
from tests import fleet
from tests.fleet import EPOCH, GEO
from tests.satkit_truth import Truth

SLOT = fleet.slot_strategy("a")


@pytest.mark.parametrize("geo", [True, False])
def test_the_covariance_is_that_of_drawn_errors_as_satkit_flies_them(environment, geo):
    config, state, span = (
        (GEO, fleet.geo_states(SLOT)["a"], 2.3 * DAY) if geo else (fleet.LEO, fleet.leo_pair()[0], 13000)
    )
    sigmas, burn = (
        np.repeat([20.0, 2e-3 if geo else 0.02], 3),
        Burn(EPOCH + 600, 100.0, 10.0 if geo else 1.0, 290.0, (0.0, 1.0, 0.0)),
    )
    member = replace(fleet.member("a", config, state), covariance=np.diag(sigmas**2)).loaded_with([burn])
    flown = propagate(state, member.dynamics, environment, EPOCH + span)
    predicted = np.sqrt(np.diag(position_covariance(member, flown, EPOCH, EPOCH.plus([span]))[0]))

    def end(offset, thrust_share):
        truth = Truth(State.from_array(EPOCH, state.array + offset), config, 4, 0, 0.0)
        command = {"kind": "burn", **vars(burn), "start": str(burn.start), "thrust_n": burn.thrust_n * thrust_share}
        truth.load({"commands": [command]})
        return truth.fly(EPOCH + span, span)[1][-1]

    nominal = end(0, 1)
    ends = [*(end(offset, 1) for offset in np.diag(sigmas)), end(0, 1.01)]
    moved = rotate(rtn_axes(nominal), np.array(ends)[:, :3] - nominal[:3])
    assert predicted[1] == pytest.approx(np.linalg.norm(moved[:, 1]), rel=0.08)


@given(st.integers(0, 2**32 - 1))
def test_no_point_of_the_ellipsoid_of_errors_is_nearer_than_the_bound_and_the_bound_is_tight(seed):
    random = np.random.default_rng(seed)
    root, apart = random.normal(0, 1, (3, 3)) * random.choice([10, 100, 1000], 3), random.normal(0, 3000, 3)
    surface = random.normal(0, 1, (20000, 3))
    points = apart + SIGMAS * (surface / np.linalg.norm(surface, axis=1)[:, None]) @ root.T
    inside = np.linalg.norm(np.linalg.solve(root, apart)) < SIGMAS
    nearest = 0.0 if inside else np.linalg.norm(points, axis=1).min()
    (bound,) = least_distances(apart[None], (root @ root.T)[None])
    assert nearest - 0.1 * np.linalg.norm(apart) <= bound <= nearest + 1e-6


@pytest.mark.parametrize("doubt", ["orbit", "burns"])
def test_a_plan_that_holds_nominally_fails_for_large_errors(environment, doubt):
    group, sure = fleet.group_of(SLOT), fleet.member("a", GEO, fleet.geo_states(SLOT)["a"])
    outcome = decide(group.strategy, group.situation(EPOCH, {"a": sure}, environment))
    unsure = {
        "orbit": replace(sure, covariance=np.diag(np.repeat([300.0, 0.02], 3) ** 2)),
        "burns": replace(sure, spacecraft=replace(sure.spacecraft, burn_errors=BurnErrors(sigma_pointing_deg=3))),
    }[doubt]
    (check,) = failures(judge(group.strategy, group.situation(EPOCH, {"a": unsure}, environment), outcome.plan).checks)
    assert (outcome.status, check.name) == ("planned", "longitude_box")
    assert check.value == outcome.verdict.checks[0].value < check.limit
    assert check.margin == pytest.approx(check.limit - check.value - check.allowance)
    assert EPOCH < check.first_violation_at < outcome.plan.end
