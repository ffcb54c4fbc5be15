"""The one judge. A cycle, a what-if, the outlook and the gate all ask it, and nothing else says that commands are safe.

It flies the commands in the full force model, on top of what is on board, and checks every limit with an allowance
for the errors of the orbits, the forces and the burns.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from services.astro.approach import closest_approach, sampling_step
from services.astro.frames import rtn_axes
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check, failures, in_words
from services.commands.flyability import flyability_checks
from services.commands.planning import Plan, Situation, Strategy
from services.commands.uncertainty import least_distances, own_covariance, shared_covariance

_MOST_CASES = 32


@dataclass(frozen=True)
class Verdict:
    """`flown` has the members' trajectories without the commands that are in doubt."""

    checks: list[Check]
    flown: dict[str, Trajectory]

    @property
    def failure(self) -> str | None:
        return in_words(failures(self.checks)) or None


def judge(strategy: Strategy, situation: Situation, plan: Plan) -> Verdict:
    """Each check is the worst over whatever may have become of the commands that are in doubt."""
    verdict = _judged(strategy, situation, plan)
    worst = {(check.key, check.unit): check for check in verdict.checks}
    for case in _cases(situation):
        for check in _judged(strategy, case, plan).checks:
            if (known := worst.get((check.key, check.unit))) is None or check.margin < known.margin:
                worst[check.key, check.unit] = check
    return replace(verdict, checks=list(worst.values())) if _doubted(situation) else verdict


def _doubted(situation: Situation) -> list[str]:
    return [id for id, member in situation.everyone.items() if member.in_doubt]


def _cases(situation: Situation) -> Iterator[Situation]:
    """Every mix of first parts. Where those are too many, each spacecraft's with the others' all or none."""
    members = [situation.everyone[id] for id in _doubted(situation)]
    lengths = [len(member.in_doubt) for member in members]
    if math.prod(length + 1 for length in lengths) <= _MOST_CASES:
        mixes = set(product(*(range(length + 1) for length in lengths)))
    else:
        mixes = {
            (*others[:k], count, *others[k + 1 :])
            for others in (lengths, [0] * len(lengths))
            for k, length in enumerate(lengths)
            for count in range(length + 1)
        }
    for mix in sorted(filter(any, mixes)):
        yield situation.with_members(m.loaded_with(m.in_doubt[:count]) for m, count in zip(members, mix, strict=True))


def _judged(strategy: Strategy, situation: Situation, plan: Plan) -> Verdict:
    def fly(id: str) -> Trajectory:
        return situation.fly(id, plan.firings.get(id, ()), plan.look_until, plan.areas.get(id, ()), keep=True)

    flown = {id: fly(id) for id in situation.members}
    ours = strategy.commanded_ids
    pairs = [
        (one, other, situation.min_separation_m)
        for one, other in combinations(flown, 2)
        if one in ours or other in ours
    ]
    pairs += [
        (one.member_id, one.neighbour_id, one.separation_m)
        for one in situation.keep_clear
        if one.member_id in plan.commanded and one.neighbour_id in situation.everyone
    ]
    # Two members that share another group too keep the wider of the two separations.
    limits: dict[tuple[str, str], float] = {}
    for one, other, limit in pairs:
        pair = (other, one) if (other, one) in limits else (one, other)
        limits[pair] = max(limits.get(pair, 0.0), limit)
    everyone = flown | {id: fly(id) for pair in limits for id in pair if id not in flown}
    apart = _separation_checks(situation, plan.end, everyone, limits)
    return Verdict(
        [*strategy.checks(situation, plan, flown), *apart, *flyability_checks(situation, plan, flown)], flown
    )


def _separation_checks(
    situation: Situation, end: Epoch, flown: Mapping[str, Trajectory], limits: Mapping[tuple[str, str], float]
) -> list[Check]:
    if not limits:
        return []
    closest = {(a, b): closest_approach(flown[a], flown[b], situation.start, end) for a, b in limits}
    grid = spaced(situation.start, end, min(map(sampling_step, flown.values())))
    epochs = np.union1d(grid, [approach.epoch.ns for approach in closest.values()])
    positions, axes, covariances = {}, {}, {}
    for id, trajectory in flown.items():
        states = trajectory.states(epochs)
        own, axes[id] = own_covariance(situation.everyone[id], trajectory, situation.as_of, epochs), rtn_axes(states)
        positions[id], covariances[id] = states[:, :3], axes[id].mT @ own @ axes[id]
    checks = []
    for (one, other), limit in limits.items():
        approach = closest[one, other]
        detail = (
            f"{one} and {other} come within {approach.distance_m:.0f} m at {approach.epoch.rounded_up(1)}; "
            f"the least allowed is {limit:.0f} m"
        )
        spread = covariances[one] + covariances[other]
        if flown[one].dynamics.forces.drag != "none":
            shared = shared_covariance(
                [(situation.everyone[id], flown[id]) for id in (one, other)], situation.as_of, epochs
            )
            spread = spread + axes[one].mT @ shared @ axes[one]
        least = least_distances(positions[one] - positions[other], spread)
        nominal = Check.at_least("separation", (one, other), approach.distance_m, limit, "m", detail)
        checks.append(nominal.allowing(epochs, least - limit))
    return checks
