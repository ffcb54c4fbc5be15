"""When a cycle should end early: before the drift that the errors of its orbits and burns may start does harm."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import MU_EARTH
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing
from services.commands.planning import Member
from services.commands.spacecraft import BurnErrors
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
    drifts = {id: _drift_m(member, firings.get(id, ()), epochs) for id, member in situation.members.items()}
    harm = np.zeros(len(epochs), bool)
    for deputy in filter(reference.on_station, reference.formation.deputies):
        radial, along, normal = reference.deviation(deputy, flown[deputy.id], epochs).T
        drift, limit = np.hypot(drifts[deputy.id], drifts[reference.formation.chief]), reference.reach_m(deputy)
        harm |= (np.hypot(np.hypot(radial, normal), np.abs(along) + drift) > limit) & (drift > _HARMLESS_SHARE * limit)
    for one, other in combinations(flown, 2):
        apart = observable("relative_curvilinear", flown[one].states(epochs), flown[other].positions(epochs))
        drift, limit = np.hypot(drifts[one], drifts[other]), situation.min_separation_m
        apart[:, 1] = np.maximum(np.abs(apart[:, 1]) - drift, 0.0)
        harm |= (norm(apart) < limit) & (drift > _HARMLESS_SHARE * limit)
    if not harm.any():
        return reference.end
    every = sorted((firing for own in firings.values() for firing in own), key=lambda firing: firing.start)
    end = max(
        Epoch(int(epochs[harm][0])) + -_ACTING_ORBITS * orbit_s,
        every[0].burn.end + (_SEEN_ORBITS * orbit_s + situation.lead_time_s),
        situation.start + _SHORTEST_ORBITS * orbit_s,
    )
    for firing in every:
        end = max(end, firing.burn.end + 1) if firing.start <= end else end
    return end.rounded_up(1) if reference.end - end > orbit_s else reference.end


def _drift_m(member: Member, firings: Sequence[Firing], epochs: Ints) -> Floats:
    """Along the track."""
    size, angle = (member.spacecraft.burn_errors or BurnErrors()).sigmas
    variances = _drift_variance_m2_s2(member) * member.state.epoch.until(epochs) ** 2
    for burn in (firing.burn for firing in firings):
        radial, along, normal = burn.delta_v_rtn(member.dynamics.mass_at(burn.start))
        since = np.maximum(burn.start.until(epochs) - burn.duration_s / 2, 0.0)
        variances += (3 * since) ** 2 * ((size * along) ** 2 + angle**2 * (radial**2 + normal**2))
    return _SIGMAS * np.sqrt(variances)


def _drift_variance_m2_s2(member: Member) -> float:
    """Of the speed along the track that the fit's error of the semi-major axis gives."""
    if member.covariance is None:
        return 0.0
    position, velocity = np.split(member.state.array, 2)
    a = float(elements.semi_major_axis(member.state.array))
    slopes = 3 * elements.mean_motion(a) * a**2 * np.append(position / norm(position) ** 3, velocity / MU_EARTH)
    return float(slopes @ member.covariance @ slopes)
