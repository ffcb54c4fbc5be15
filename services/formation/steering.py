"""A formation's limits, for the linear programme of `services.control`.

It takes any thrusters, and all its deputies at once. Each is brought to its station as soon as a share of its thrust
allows, but not before `arrive_by` or else the cycle's end, and is held there. Separation and passive safety rank above
the station.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product

import numpy as np

from services.astro.arrays import Floats, Ints, dot, norm, unit
from services.astro.constants import DAY
from services.astro.frames import rotate, rtn_axes
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.firing import Firing
from services.commands.uncertainty import SIGMAS
from services.control.limits import Rank, Rows, by_position
from services.control.separation import Pair, kept_apart, pair_covariance
from services.control.steering import Task, steer
from services.control.timetable import Horizon
from services.errors import PlanningError
from services.estimation.relative import observable
from services.formation.authority import Authority
from services.formation.geometry import Deputy, least_distance
from services.formation.keeping import Reference
from services.formation.passive import ACROSS, coasts_after, stops
from services.formation.relative_motion import ALONG

LONGEST_S = 20 * DAY
# The polyhedron's corners are 1.24 times as far out as its faces.
FACES = np.vstack([np.eye(3), -np.eye(3), unit(list(product((1, -1), repeat=3)))])
_FACE_SHARES = {Rank.BOX: 0.75, Rank.MARGIN: 0.4}
_SAMPLES_AN_ORBIT, _SLOTS_AN_ORBIT, _LOOK_ORBITS, _STOPS_AN_ORBIT = 12, 16, 5, 2
_SPARE_SHARE, _SEPARATION_MARGIN = 0.03, 1.2
# An approach counts on this share of the fastest that is passively safe.
_CLOSING_SHARE = 0.7
# A burn that moves a deputy less than this share of its tolerance in a cycle is not worth commanding.
_SMALLEST_SHARE = 0.01
# Later cycles correct the rest, so a distant arrival need only be this share of the present error.
ON_COURSE = 0.02


def arrival_of(near: Reference, deputy: Deputy) -> Epoch:
    situation, date = near.situation, near.formation.arrive_by
    member, error = situation.members[deputy.id], near.first_error(deputy)
    needed_s = Authority.of(member, member.dynamics.mass_at(situation.start)).transfer_s(near.motion, error)
    if near.on_station(deputy):
        return max(near.end, situation.start + min(needed_s, near.formation.horizon_s + DAY))
    safe_s = _safe_approach_s(near, deputy)
    if needed_s > LONGEST_S:
        raise PlanningError(
            f"{deputy.id}'s thrusters would take about {needed_s / DAY:.0f} days to bring it on station; "
            f"transfers of up to {LONGEST_S / DAY:.0f} are planned"
        )
    due = date if date and date - situation.start > 2 * near.motion.period_s else near.end
    return min(max(situation.start + max(needed_s, safe_s), due), situation.start + LONGEST_S + DAY)


def _safe_approach_s(near: Reference, deputy: Deputy) -> float:
    """With no gap to pass by, a deputy may close only so fast that a coast leaves it short of the member ahead."""
    safety, own, along = near.formation.passive_safety, near.shapes[deputy.id], near.first_error(deputy)[ALONG]
    if not (safety and (least_m := safety.separation_m)):
        return 0.0
    spares = [
        max(least_distance(own, other) - least_m, _SPARE_SHARE * least_m)
        for other in near.shapes.values()
        if along * (own.along - other.along) > 0 and least_distance(own, other, radial_normal=True) < least_m
    ]
    return safety.coast_s * math.log1p(abs(along) / min(spares, default=math.inf)) / _CLOSING_SHARE


def arrival_check(near: Reference, deputy: Deputy, firings: Sequence[Firing], arrival: Epoch) -> Check:
    """With the burns that later cycles are to fly, the deputy must stay on station for an orbit in the full model."""
    reference = Reference(near.formation, near.situation, arrival)
    whole = near.situation.fly(deputy.id, firings, reference.look_until)
    distance = reference.farthest_m(deputy, whole, arrival, arrival + near.motion.period_s)
    limit = max(near.reach_m(deputy), ON_COURSE * near.distance(near.first_error(deputy)) * (arrival > near.end))
    detail = f"{deputy.id} is {distance:.1f} m from its station at {arrival.rounded_up(1)}; {limit:.4g} m are allowed"
    if distance > limit:
        detail += "".join(
            f"; its station is within the separation of {least_m:.0f} m from {id}"
            for id, least_m in _in_the_way(reference, deputy, whole, arrival)
        )
    return Check.at_most("geometry", (deputy.id,), distance, limit, "m", detail)


def _in_the_way(reference: Reference, deputy: Deputy, flown: Trajectory, at: Epoch) -> Iterator[tuple[str, float]]:
    """Those that are nearer to the deputy's station than it may come, and how near that is."""
    situation, shapes, orbit_s = reference.situation, reference.shapes, reference.motion.period_s
    for id, shape in shapes.items():
        if id != deputy.id and least_distance(shape, shapes[deputy.id]) < situation.min_separation_m:
            yield id, situation.min_separation_m
    epochs = spaced(at, at + orbit_s, orbit_s / _SAMPLES_AN_ORBIT)
    for one in situation.keep_clear:
        if one.member_id == deputy.id and one.neighbour_id in situation.everyone:
            neighbour = reference.coast(one.neighbour_id).positions(epochs)
            apart = observable("relative_curvilinear", flown.states(epochs), neighbour)
            if norm(apart + reference.deviation(deputy, flown, epochs)).min() < one.separation_m:
                yield one.neighbour_id, one.separation_m


@dataclass(frozen=True)
class Steering:
    """`arrivals` has the deputies to steer; `others` the burns that are planned for the rest.

    Deputies that are `unplanned` are not kept clear of: they will be planned round these.
    """

    near: Reference
    arrivals: Mapping[str, Epoch]
    others: Mapping[str, Sequence[Firing]]
    unplanned: frozenset[str] = frozenset()

    def firings(self) -> dict[str, list[Firing]]:
        """Those of later cycles too."""
        near, formation, orbit_s = self.near, self.near.formation, self.near.motion.period_s
        # A deputy that is due on station must be able to coast for a while after the cycle's end.
        resume = near.end + 1.1 * orbit_s * (min(self.arrivals.values()) <= near.end)
        coast_s = formation.passive_safety.coast_s if formation.passive_safety and formation.passive_separation_m else 0
        horizon = Horizon(near.end, resume, self._last, max(self._last, near.end + coast_s), _SLOTS_AN_ORBIT)
        loaded = near.situation.with_members(
            near.situation.members[id].loaded_with([firing.burn for firing in firings])
            for id, firings in self.others.items()
        )
        smallest = _SMALLEST_SHARE * formation.tolerance_m / (3 * formation.horizon_s)
        steered = steer(
            Task(loaded, list(self.arrivals), horizon, self._limits, self._first_limits, _purpose, smallest)
        )
        return {id: steered.firings[id] + steered.later[id] for id in self.arrivals}

    @cached_property
    def _last(self) -> Epoch:
        return max(self.near.end, *self.arrivals.values()) + _LOOK_ORBITS * self.near.motion.period_s

    def _first_limits(self, flown: Mapping[str, Trajectory]) -> list[Rows]:
        """A coast that is far from any good plan says nothing of the side on which to pass."""
        settled = all(self.near.on_station(d) for d in self.near.formation.deputies if d.id not in self.unplanned)
        return [*self._stations(flown), *self._gaps(flown), *self._stops(flown)] + (
            list(self._separations(flown, self.near.situation.start + self.near.motion.period_s)) if settled else []
        )

    def _limits(self, flown: Mapping[str, Trajectory]) -> list[Rows]:
        return [*self._stations(flown), *self._gaps(flown), *self._stops(flown), *self._separations(flown, self._last)]

    def _samples(self, start: Epoch, an_orbit: int = _SAMPLES_AN_ORBIT) -> Ints:
        return spaced(start, self._last, self.near.motion.period_s / an_orbit)

    def _ours(self, pair: Pair) -> bool:
        return any(id in self.arrivals for id in pair) and self.unplanned.isdisjoint(pair)

    def _stations(self, flown: Mapping[str, Trajectory]) -> Iterator[Rows]:
        near, formation = self.near, self.near.formation
        reference = Reference(formation, near.situation, given_chief=flown[formation.chief])
        for deputy in (deputy for deputy in formation.deputies if deputy.id in self.arrivals):
            start, held = near.situation.start, near.held(deputy)
            epochs = self._samples(start if held else self.arrivals[deputy.id])
            reach = reference.deviation(deputy, flown[deputy.id], epochs) @ FACES.T
            slopes = by_position((FACES @ _axes(reference.chief, flown[deputy.id], epochs)).reshape(-1, 3))
            # No burn can mend the first orbit cheaply, but none may make it worse than coasting.
            ripple, first = near.ripple_m(deputy), held & (start.until(epochs) < near.motion.period_s)
            coasting = (near.deviation(deputy, near.coast(deputy.id), epochs[first]) @ FACES.T).max() if held else 0.0
            for rank, share in _FACE_SHARES.items():
                room = ripple + share * (near.reach_m(deputy) - ripple)
                rooms = np.where(first, max(room, coasting), room)
                yield Rows(
                    "geometry",
                    rank,
                    np.repeat(epochs, len(FACES)),
                    (reach - rooms[:, None]).ravel(),
                    {deputy.id: slopes},
                    _SPARE_SHARE * room,
                )

    def _separations(self, flown: Mapping[str, Trajectory], until: Epoch) -> Iterator[Rows]:
        situation = self.near.situation
        pairs = [(pair, situation.min_separation_m) for pair in combinations(situation.members, 2)]
        pairs += [((one.member_id, one.neighbour_id), one.separation_m) for one in situation.keep_clear]
        for pair, least_m in pairs:
            if least_m and self._ours(pair) and pair[1] in flown:
                yield kept_apart(situation, flown, pair, until, least_m, Rank.SEPARATION, SIGMAS, situation.as_of)
                wider_m = self._with_margin(pair, least_m)
                yield kept_apart(situation, flown, pair, until, wider_m, Rank.MARGIN, SIGMAS, situation.as_of)

    def _with_margin(self, pair: Pair, least_m: float) -> float:
        """A margin never pushes members further apart than their geometry has them."""
        shapes = self.near.shapes
        own_m = least_distance(shapes[pair[0]], shapes[pair[1]]) if pair[1] in shapes else math.inf
        return float(np.clip((least_m + own_m) / 2, least_m, _SEPARATION_MARGIN * least_m))

    def _gaps(self, flown: Mapping[str, Trajectory]) -> Iterator[Rows]:
        """The planes face as the geometry lies, or as the pair does while it keeps its gap off station."""
        near, situation = self.near, self.near.situation
        for pair, least_m in near.gap_aims.items():
            if not self._ours(pair):
                continue
            kept = near.keeps_gap(pair) and pair in near.gap_limits
            due = near.end if pair in near.gap_limits else max(self.arrivals.get(id, near.end) for id in pair)
            epochs = self._samples(situation.start if kept else due, 2 * _SAMPLES_AN_ORBIT)
            one, other = (flown[id] for id in pair)
            across = observable("relative_curvilinear", one.states(epochs), other.positions(epochs)) * ACROSS
            u = near.motion.latitude_argument(one.states(epochs), epochs)
            first, second = (near.shapes[id] for id in pair)
            u -= first.along / near.motion.a
            nominal = second.positions(u + second.along / near.motion.a) - first.positions(
                u + first.along / near.motion.a
            )
            normals = unit(nominal * ACROSS)
            if kept:
                normals = np.where(
                    ((dot(normals, across) < least_m) & (norm(across) > least_m))[:, None], unit(across), normals
                )
            spread = pair_covariance(situation, flown, pair, situation.as_of, epochs)
            left = dot(normals, across) - SIGMAS * np.sqrt(np.maximum(dot(normals, rotate(spread, normals)), 0.0))
            slopes = {
                pair[0]: by_position(rotate(_axes(other, one, epochs).mT, normals)),
                pair[1]: -by_position(rotate(_axes(one, other, epochs).mT, normals)),
            }
            spare, own = _SPARE_SHARE * least_m, near.own_gap_m(pair)
            yield Rows("radial_normal_gap", Rank.SEPARATION, epochs, least_m + spare - left, slopes, spare)
            yield Rows("radial_normal_gap", Rank.MARGIN, epochs, (least_m + own) / 2 - left, slopes, spare)

    def _stops(self, flown: Mapping[str, Trajectory]) -> Iterator[Rows]:
        """The planes that keep a coast apart, carried back to the states at which the burns may stop."""
        near, situation, safety = self.near, self.near.situation, self.near.formation.passive_safety
        if not (safety and (least_m := safety.separation_m)):
            return
        grid = spaced(situation.start, near.end, near.motion.period_s / _STOPS_AN_ORBIT)
        for pair in filter(self._ours, combinations(situation.members, 2)):
            parts = []
            for at, last in stops(situation, flown, pair, least_m, near.end):
                coasts = coasts_after(situation, flown, pair, at, near.end + safety.coast_s)
                until, then = last + safety.coast_s, replace(situation, lead_time_s=at - situation.as_of + 1e-3)
                rows = kept_apart(then, coasts, pair, until, least_m, Rank.SEPARATION, SIGMAS, until)
                for stop in {at.ns, *grid[(grid > at.ns) & (grid <= last.ns)].tolist()}:
                    parts.append(self._carried_back(rows, flown, Epoch(stop), safety.coast_s))
            epochs, excess, slopes = zip(*parts, strict=True)
            joined = {id: np.vstack([one[id] for one in slopes]) for id in slopes[0]}
            spare = _SPARE_SHARE * least_m
            yield Rows(
                "passive_separation", Rank.SEPARATION, np.concatenate(epochs), np.concatenate(excess), joined, spare
            )

    def _carried_back(
        self, rows: Rows, flown: Mapping[str, Trajectory], stop: Epoch, coast_s: float
    ) -> tuple[Ints, Floats, dict[str, Floats]]:
        since = stop.until(rows.epochs)
        own = (since >= 0) & (since <= coast_s + self.near.motion.period_s / _STOPS_AN_ORBIT)
        slopes = {}
        for id in rows.slopes.keys() & self.arrivals.keys():
            onward = flown[id].partials(np.append(rows.epochs[own], stop.ns))[..., :6]
            slopes[id] = np.einsum("ri,rij->rj", rows.slopes[id][own], onward[:-1]) @ np.linalg.inv(onward[-1])
        return np.full(own.sum(), stop.ns), rows.excess_m[own], slopes


def _axes(observer: Trajectory, flown: Trajectory, epochs: Ints) -> Floats:
    """[epoch, 3, 3]: how the curvilinear offset from the observer changes with the position."""
    up, pole = unit(flown.positions(epochs)), rtn_axes(observer.states(epochs))[:, 2]
    ahead = unit(np.cross(pole, up))
    return np.stack([up, ahead, np.cross(up, ahead)], axis=1)


def _purpose(_: Floats) -> str:
    return "formation_keeping"
