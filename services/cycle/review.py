"""Looking for burns in the telemetry that lies between one cycle and the next one's arc.

A slot's cycle is several arcs long, so its own fits never see most of its burns. A review plays no part in the plan.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from services.astro.environment import Environment
from services.astro.events import Window
from services.astro.time import Epoch
from services.cycle.evidence import Evidence, fits
from services.estimation.determination import FitOptions
from services.estimation.solution import Maneuver, Solution

# In lengths of the usual arc. A stretch is fitted with a margin at each end, since a burn shows only between data.
MARGIN_ARCS, _STRETCH_ARCS, _SEAM_ARCS = 1 / 8, 3 / 4, 1 / 50
_MOST_STRETCHES, _MOST_FIXES = 16, 500


@dataclass(frozen=True)
class Review:
    """One member's stretch. Without a solution, `failure` says why."""

    member_id: str
    start: Epoch
    end: Epoch
    solution: Solution | None
    failure: str | None = None

    @property
    def maneuvers(self) -> list[Maneuver]:
        """Those in the margins are another fit's to judge."""
        return [one for one in self.solution.maneuvers if self.start <= one.start < self.end] if self.solution else []

    @property
    def doubts(self) -> list[str]:
        return [f"{self.member_id}: {one.notice}" for one in self.maneuvers if one.notice]

    @property
    def warning(self) -> str | None:
        cause = (self.solution and next(iter(self.solution.doubts), None)) or self.failure
        span = f"from {self.start.rounded_up(1)} to {self.end.rounded_up(1)}"
        return cause and f"{self.member_id}'s burns {span} could not be checked: {cause}"


def stretches(since: Epoch, until: Epoch, arc_s: float) -> list[Window]:
    """Equal parts of the time between. Of a long pause, only the end is reviewed."""
    span = min(until - since, _MOST_STRETCHES * _STRETCH_ARCS * arc_s)
    if span < _SEAM_ARCS * arc_s:
        return []
    count = min(math.ceil(span / (_STRETCH_ARCS * arc_s)), _MOST_STRETCHES)
    return list(pairwise(until + before for before in np.linspace(-span, 0, count + 1).tolist()))


def review(
    stretch: Window,
    evidence: Mapping[str, Evidence],
    arc_starts: Mapping[str, Epoch],
    options: FitOptions,
    environment: Environment,
) -> Iterator[Review]:
    """`arc_starts` has where each member's own fit in the cycle takes over."""
    for id, found in fits(evidence, replace(options, method="batch"), environment):
        start, end = stretch[0], min(stretch[1], arc_starts[id])
        if start < end:
            yield Review(id, start, end, found) if isinstance(found, Solution) else Review(id, start, end, None, found)


def thinned(known: Evidence) -> Evidence:
    """A burn shows as kilometres, so more fixes would add time and nothing else."""
    return replace(known, observations=replace(known.observations, fixes=known.observations.fixes.thinned(_MOST_FIXES)))
