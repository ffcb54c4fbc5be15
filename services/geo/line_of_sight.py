"""The line of sight between members that are offset in longitude (Rausch, chapter 5).

One member must see the other within a cone about the nominal direction. Restoring it means bringing the
mover's element differences back to nominal; the options trade the time that takes against delta-v.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import linprog

from services.astro.arrays import Bools, Floats, Ints
from services.astro.constants import DAY, EARTH_RATE, SIDEREAL_DAY
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.estimation.relative import observable
from services.geo.burn_scheduler import EAST, NORTH, SMALLEST_BURN_M_S, BurnScheduler
from services.geo.slot import LineOfSight
from services.geo.track import SPEED, angle_of, heading
from services.shapes import Answer

Plane = Literal["in_plane", "out_of_plane", "both"]

_STEP_S = 300.0
# The differences are read once any burns of the cycle's first day are over.
_SETTLED_S, _LONGEST_S = 2 * DAY, 2 * DAY
_INSIDE = 0.97
_MOST_OPTIONS = 16
_PHASES = heading(np.linspace(0, 2 * np.pi, 48, endpoint=False))


class Violation(Answer):
    between: tuple[str, str]
    start: Epoch
    end: Epoch
    worst_deg: float


@dataclass(frozen=True)
class Impulse:
    at: Epoch
    axis: int
    delta_v_m_s: float


@dataclass(frozen=True)
class Option:
    """`restored_at` is the burn from which the pair stays in the cone all day round."""

    impulses: tuple[Impulse, ...]
    restored_at: Epoch
    fuel_optimal: bool = False

    @property
    def delta_v_m_s(self) -> float:
        return sum(abs(impulse.delta_v_m_s) for impulse in self.impulses)

    @property
    def plane(self) -> Plane:
        axes = {impulse.axis for impulse in self.impulses}
        return "both" if len(axes) > 1 else "in_plane" if EAST in axes else "out_of_plane"


def angles_deg(one: Trajectory, other: Trajectory, epochs: Ints) -> Floats:
    radial, along, normal = observable("relative_curvilinear", one.states(epochs), other.positions(epochs)).T
    return np.degrees(np.arctan2(np.hypot(radial, normal), np.abs(along)))


def violations(line: LineOfSight, one: Trajectory, other: Trajectory, start: Epoch, end: Epoch) -> list[Violation]:
    epochs = spaced(start, end, _STEP_S)
    angles = angles_deg(one, other, epochs)
    edges = np.flatnonzero(np.diff(angles > line.half_angle_deg, prepend=False, append=False)).reshape(-1, 2)
    return [
        Violation(
            between=line.between,
            start=Epoch(int(epochs[first])),
            end=Epoch(int(epochs[last - 1])),
            worst_deg=float(angles[first:last].max()),
        )
        for first, last in edges
    ]


@dataclass(frozen=True, eq=False)
class Restorer:
    """Options for one pair, of which `mover` burns. Differences are its elements less the other's."""

    line: LineOfSight
    mover: BurnScheduler
    other: BurnScheduler

    def options(self) -> list[Option]:
        """The front: by time to restore, each cheaper than the one before. The paper's sequence is among them."""
        error = self._differences() - self._nominal()
        in_plane, out_of_plane = error * [1, 1, 1, 1, 0, 0], error * [0, 0, 0, 0, 1, 1]
        if self._in_cone(self._nominal() + in_plane):
            found, reference = self._out_of_plane(error), self._reference(error, (NORTH,))
        else:
            axes = (EAST,) if self._in_cone(self._nominal() + out_of_plane) else (EAST, NORTH)
            ends = np.arange(7200.0, _LONGEST_S, 1800.0)
            found, reference = (
                [o for end in ends if (o := self._cheapest_by(error, end, axes))],
                self._reference(error, axes),
            )
        front = list[Option]()
        for option in sorted(found, key=lambda option: (option.restored_at, option.delta_v_m_s)):
            affordable = option.delta_v_m_s < 10 * reference.delta_v_m_s
            if affordable and option.impulses and (not front or option.delta_v_m_s < 0.99 * front[-1].delta_v_m_s):
                front.append(option)
        kept = np.unique(np.linspace(0, len(front) - 1, min(len(front), _MOST_OPTIONS)).round().astype(int))
        return sorted([*(front[k] for k in kept), reference], key=lambda option: option.restored_at)

    @property
    def _read_at(self) -> Epoch:
        return self.mover.start + _SETTLED_S

    def _differences(self) -> Floats:
        """Longitude at `_read_at`, drift, and the two vectors."""
        at = self._read_at
        mine, theirs = (
            np.hstack([t.mean_longitude(at), t.mean_drift(at), t.mean_eccentricity(at), t.mean_inclination(at)])
            for t in (self.mover.coast, self.other.coast)
        )
        return mine - theirs

    def _nominal(self) -> Floats:
        mine, theirs = (
            np.hstack(
                [np.radians(p.longitude_offset_deg), 0, p.eccentricity_centre, np.radians(p.inclination_centre_deg)]
            )
            for p in (self.mover.place, self.other.place)
        )
        return mine - theirs

    def _in_cone(self, differences: Floats) -> Bools:
        """All day round, and with the drift carried on for as long as the differences were read ahead."""
        longitude, drift, e, i = (
            differences[..., :1],
            differences[..., 1:2],
            differences[..., 2:4],
            differences[..., 4:],
        )
        radial = -2 * drift / (3 * EARTH_RATE) - e @ _PHASES.T
        across = np.hypot(radial, i[..., :1] * _PHASES[:, 1] - i[..., 1:] * _PHASES[:, 0])
        along = np.minimum(np.abs(longitude), np.abs(longitude + drift * _SETTLED_S))
        along = along + np.sign(longitude) * 2 * (e[..., :1] * _PHASES[:, 1] - e[..., 1:] * _PHASES[:, 0])
        return np.all(across <= _INSIDE * np.tan(np.radians(self.line.half_angle_deg)) * along, axis=-1)

    def _times(self, axis: int, size_m_s: float, until_s: float, step_s: float) -> list[Epoch]:
        """Those that the windows and the burns on board leave open."""
        scheduler, notice = self.mover, self.mover.notice_s(axis, size_m_s)
        grid = (scheduler.start + at for at in np.arange(notice, until_s, step_s))
        return [at for at in grid if scheduler.is_open(at, notice / 2)]

    def _effects(self, times: list[Epoch], axis: int) -> Floats:
        """[element, burn] for each m/s."""
        line = heading(np.array([self.mover.coast.right_ascension(at) for at in times])).reshape(-1, 2).T
        effects = np.zeros((6, len(times)))
        if axis == NORTH:
            effects[4:] = line
        else:
            effects[0], effects[1] = [-3 * EARTH_RATE * (self._read_at - at) for at in times], -3 * EARTH_RATE
            effects[2:4] = 2 * line
        return effects / SPEED

    def _out_of_plane(self, error: Floats) -> list[Option]:
        """Every pair of times. The first burn alone may be enough to restore the line."""
        times = self._times(NORTH, SPEED * float(np.hypot(*error[4:])), 0.7 * DAY, _STEP_S)
        effects, (first, second) = self._effects(times, NORTH), np.triu_indices(len(times), 6)
        matrices = np.stack([effects[4:, first].T, effects[4:, second].T], axis=-1)
        usable = np.abs(np.linalg.det(matrices)) * SPEED**2 > 0.05
        first, second = first[usable], second[usable]
        sizes = np.linalg.solve(matrices[usable], -error[4:])
        early = self._in_cone(self._nominal() + error + effects[:, first].T * sizes[:, :1])
        restored, costs = np.where(early, first, second), np.abs(sizes).sum(axis=1)
        best = [np.flatnonzero(restored == k)[np.argmin(costs[restored == k])] for k in np.unique(restored)]
        return [_option([times[first[k]], times[second[k]]], [NORTH] * 2, sizes[k], times[restored[k]]) for k in best]

    def _cheapest_by(self, error: Floats, until_s: float, axes: tuple[int, ...]) -> Option | None:
        """A linear programme over all burn times, whose solution has no more burns than conditions."""
        grids = {axis: self._times(axis, 0.3, until_s, 1800.0)[k :: len(axes)] for k, axis in enumerate(axes)}
        rows = [row for axis in axes for row in ((0, 1, 2, 3) if axis == EAST else (4, 5))]
        scale = SPEED * np.array([1, 1 / EARTH_RATE, 1, 1, 1, 1])[rows]
        effects = np.hstack([self._effects(times, axis) for axis, times in grids.items()])[rows] * scale[:, None]
        count = effects.shape[1]
        if count < len(rows):
            return None
        answer = linprog(np.ones(2 * count), A_eq=np.hstack([effects, -effects]), b_eq=-error[rows] * scale)
        if not answer.success:
            return None
        times, each = zip(*((at, axis) for axis, times in grids.items() for at in times), strict=True)
        return _option(list(times), list(each), answer.x[:count] - answer.x[count:])

    def _reference(self, error: Floats, axes: tuple[int, ...]) -> Option:
        """The paper's fuel-optimal sequence: one burn at the node, three on the eccentricity's line."""
        times, each, sizes = list[Epoch](), list[int](), list[float]()
        for axis in axes:
            vector, count = (error[2:4], 3) if axis == EAST else (error[4:], 1)
            after = self.mover.start + self.mover.notice_s(axis, SPEED * float(np.hypot(*vector)))
            first = min(self.mover.coast.next_passage(angle_of(sign * vector), after) for sign in (1, -1))
            own = [first + k * SIDEREAL_DAY / 2 for k in range(count)]
            rows, scale = (slice(0, 4), [1, 1 / EARTH_RATE, 1, 1]) if axis == EAST else (slice(4, 6), [1, 1])
            system = self._effects(own, axis)[rows] * np.array(scale)[:, None]
            sizes += np.linalg.lstsq(system, -error[rows] * scale)[0].tolist()
            times, each = times + own, each + [axis] * count
        return _option(times, each, np.array(sizes), fuel_optimal=True)


def _option(
    times: list[Epoch], axes: list[int], sizes: Floats, restored_at: Epoch | None = None, fuel_optimal: bool = False
) -> Option:
    burns = (
        Impulse(at.rounded_up(1e-3), axis, size) for at, axis, size in zip(times, axes, sizes.tolist(), strict=True)
    )
    impulses = tuple(
        sorted((one for one in burns if abs(one.delta_v_m_s) >= SMALLEST_BURN_M_S), key=lambda one: one.at)
    )
    last = impulses[-1].at if impulses else times[0]
    return Option(impulses, (restored_at or last).rounded_up(1e-3), fuel_optimal)
