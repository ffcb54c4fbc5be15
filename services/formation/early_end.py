"""When a cycle should end early: before the drift that errors of the orbits, forces and burns may start does harm."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing
from services.control.separation import pair_covariance
from services.estimation.relative import observable
from services.formation.keeping import Reference

_SIGMAS, _SAMPLES_AN_ORBIT = 3.5, 12
# Telemetry must show a burn for an orbit, and the next cycle needs one to act in.
_SEEN_ORBITS, _ACTING_ORBITS, _SHORTEST_ORBITS = 1.0, 1.0, 3.0
# A drift under this share of a limit is no reason, however little room the plan itself leaves.
_HARMLESS_SHARE = 0.15


def safe_end(reference: Reference, firings: Mapping[str, Sequence[Firing]], flown: Mapping[str, Trajectory]) -> Epoch:
    """The cycle's own end, unless errors could take a deputy off its station or too near another before then."""
    situation, orbit_s = reference.situation, reference.motion.period_s
    epochs = spaced(situation.start, reference.end, orbit_s / _SAMPLES_AN_ORBIT)

    def drift_m(one: str, other: str) -> Floats:
        return _SIGMAS * np.sqrt(pair_covariance(situation, flown, (one, other), reference.end, epochs)[:, 1, 1])

    harm = np.zeros(len(epochs), bool)
    for deputy in filter(reference.held, reference.formation.deputies):
        radial, along, normal = reference.deviation(deputy, flown[deputy.id], epochs).T
        drift, limit = drift_m(reference.formation.chief, deputy.id), reference.reach_m(deputy)
        harm |= (np.hypot(np.hypot(radial, normal), np.abs(along) + drift) > limit) & (drift > _HARMLESS_SHARE * limit)
    for one, other in combinations(flown, 2):
        apart = observable("relative_curvilinear", flown[one].states(epochs), flown[other].positions(epochs))
        drift, limit = drift_m(one, other), situation.min_separation_m
        apart[:, 1] = np.maximum(np.abs(apart[:, 1]) - drift, 0.0)
        harm |= (norm(apart) < limit) & (drift > _HARMLESS_SHARE * limit)
    if not harm.any():
        return reference.end
    every = sorted((firing for own in firings.values() for firing in own), key=lambda firing: firing.start)
    end = max(Epoch(int(epochs[harm][0])) + -_ACTING_ORBITS * orbit_s, situation.start + _SHORTEST_ORBITS * orbit_s)
    if every[0].start <= end:
        end = max(end, every[0].burn.end + (_SEEN_ORBITS * orbit_s + situation.lead_time_s))
    for firing in every:
        end = max(end, firing.burn.end + 1) if firing.start <= end else end
    return end.rounded_up(1) if reference.end - end > orbit_s else reference.end
