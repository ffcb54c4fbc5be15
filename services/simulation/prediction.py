"""A cycle's prediction, with and without its commands, sampled in the terms in which its group is kept."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, Ints, norm
from services.astro.time import spaced
from services.astro.trajectory import Trajectory
from services.commands.planning import Situation, Strategy
from services.cycle.neighbours import without
from services.cycle.run import Outcome
from services.errors import PlanningError, PropagationError
from services.estimation.relative import observable
from services.formation.keeping import Formation, Reference, station_offsets
from services.geo.slot import Slot
from services.geo.track import Track

RELATIVE = ("radial_m", "along_m", "normal_m")
OF_A_SLOT = (*RELATIVE, "longitude_deg", "latitude_deg", "ex", "ey", "ix_deg", "iy_deg")
OF_A_FORMATION = (*RELATIVE, *(f"target_{name}" for name in RELATIVE), "error_m")
_AN_ORBIT, _MOST_SAMPLES = 24, 2000


@dataclass(frozen=True, eq=False)
class Prediction:
    """Values are [member, epoch, column]. Positions are curvilinear, from the first member."""

    members: tuple[str, ...]
    columns: tuple[str, ...]
    epochs: Ints
    planned: Floats
    coasting: Floats


def predict(strategy: Strategy, outcome: Outcome) -> Prediction | None:
    situation, plan, verdict = outcome.situation, outcome.plan, outcome.verdict
    if not (situation and plan and verdict):
        return None
    strategy = without(strategy, set(strategy.member_ids) - situation.members.keys())
    period = elements.period(situation.members[strategy.member_ids[0]].state.array)
    epochs = spaced(
        situation.as_of, plan.end, round(max(period / _AN_ORBIT, (plan.end - situation.as_of) / _MOST_SAMPLES))
    )
    try:
        planned = coasting = _sampled(strategy, situation, verdict.flown, epochs)
        if plan.commanded:
            coasts = {id: situation.fly(id, (), plan.look_until) for id in plan.commanded}
            coasting = _sampled(strategy, situation, verdict.flown | coasts, epochs)
    except (PlanningError, PropagationError):
        return None  # such as a re-entry without the commands, which must not cost the cycle its plan
    return Prediction(
        strategy.member_ids, OF_A_SLOT if isinstance(strategy, Slot) else OF_A_FORMATION, epochs, planned, coasting
    )


def _sampled(strategy: Strategy, situation: Situation, flown: Mapping[str, Trajectory], epochs: Ints) -> Floats:
    first = flown[strategy.member_ids[0]]
    if isinstance(strategy, Slot):
        return np.array([_in_slot(Track(flown[id], strategy.longitude), first, epochs) for id in strategy.member_ids])
    assert isinstance(strategy, Formation)
    motion, members = (
        Reference(strategy, situation, given_chief=first).motion,
        [np.zeros((len(epochs), len(OF_A_FORMATION)))],
    )
    for deputy in strategy.deputies:
        actual, target = station_offsets(first, flown[deputy.id], motion, deputy.geometry.shape(motion), epochs)
        members.append(np.column_stack([actual, target, norm(actual - target)]))
    return np.array(members)


def _in_slot(track: Track, first: Trajectory, epochs: Ints) -> Floats:
    offsets = observable("relative_curvilinear", first.states(epochs), track.trajectory.positions(epochs))
    eccentricity, inclination = track.vectors(epochs)
    return np.column_stack([offsets, *np.degrees(track.angles(epochs)), eccentricity, np.degrees(inclination)])
