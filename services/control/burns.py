"""From the programme's on-times to burns that thrusters can fly.

Neighbouring slots of one actuator merge into a burn. What is not linear (a least on-time, a slew, a rest, one
actuator at a time) is met by diving: the larger of two burns that clash stays, the slots that clash with it are
closed, and the programme is solved again.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Bools, Floats, Ints, norm
from services.astro.dynamics import Burn
from services.commands.firing import Firing, fire
from services.control.actuators import Actuator
from services.control.programme import Programme
from services.control.timetable import PAD_S, Timetable

Purpose = Callable[[Floats], str]

_OPEN_DIVES, _MOST_DIVES = 6, 12
# Of equally cheap plans, the one that burns late is taken, since its errors have less time to grow; but in time for
# telemetry to show the burns, and before the next cycle. A plan keeps to the slots of the one that it corrects.
_PATIENCE, _BEST_SHARE_OF_CYCLE, _LATER, _NEW_SLOT = 0.01, 0.85, 0.02, 0.01
# A burn that is this small against the mean one costs half of so much more, which thins the burns out.
_SMALL_SHARE, _THINNING = 0.15, 0.5


@dataclass(frozen=True, eq=False)
class _Run:
    """Neighbouring columns of one actuator, with their on-times."""

    actuator: Actuator
    kind: int
    columns: Ints
    on_s: Floats
    start: float
    end: float

    @property
    def total_s(self) -> float:
        return float(self.on_s.sum())

    @property
    def impulse(self) -> float:
        return self.total_s * self.actuator.thrust_n


class Diver:
    """One spacecraft's columns as the dive narrows them. A burn under `smallest_m_s` is not worth commanding."""

    def __init__(self, table: Timetable, smallest_m_s: float, earlier: Sequence[Burn]) -> None:
        self.table, self.smallest_m_s = table, smallest_m_s
        self.least_s, self.most_s = np.zeros(len(table)), table.capacities_s.copy()
        thirst = np.array([one.flow_kg_s / one.thrust_n for one in table.actuators])
        early = np.abs(table.middles / table.end_s - _BEST_SHARE_OF_CYCLE)
        spans = np.array([[one.start - table.origin, one.end - table.origin] for one in earlier]).reshape(-1, 2)
        known = ((table.starts[:, None] < spans[:, 1]) & (table.ends[:, None] > spans[:, 0])).any(axis=1)
        extra = np.where(table.commanded, _PATIENCE * early, _LATER) + _NEW_SLOT * ~known
        self.prices = (thirst / thirst.max(initial=1e-30))[table.kinds] * (1 + extra)

    def thinning_prices(self, on_s: Floats) -> Floats:
        runs, sizes = self._runs(on_s), np.zeros(len(on_s))
        for run in runs:
            near = (self.table.ends > run.start - 1) & (self.table.starts < run.end + 1)
            sizes[near & (self.table.kinds == run.kind)] += run.impulse
        small = _SMALL_SHARE * np.mean([run.impulse for run in runs] or [1.0])
        return np.asarray(self.prices * (1 + _THINNING / (1 + sizes / small)))

    def narrowed(self, on_s: Floats, closing: bool) -> bool:
        """Whether some burn cannot be flown. With `closing`, no slot but those of the other burns stays open."""
        kept, raised = self._flyable(on_s)
        own = np.zeros(len(on_s), bool)
        for run in kept:
            own[run.columns] = True
        dropped = self.table.commanded & (on_s > self._dust_s) & ~own
        if not (dropped.any() or raised):
            return False
        shut = self.table.commanded if closing else dropped | np.any([self._clashes(run) for run in kept], axis=0)
        self.most_s[shut & ~own] = self.least_s[shut & ~own] = 0.0
        for run in raised:
            room = self.table.capacities_s[run.columns]
            self.least_s[run.columns] = (
                run.on_s + (room - run.on_s) * (self._shortest_s(run.actuator) - run.total_s) / (room - run.on_s).sum()
            )
        return True

    def spent(self, on_s: Floats) -> float:
        """The propellant, as delta-v of the thirstiest actuator."""
        return float(self.prices @ (on_s * norm(self.table.accelerations)))

    def firings(self, on_s: Floats, purpose: Purpose) -> list[Firing]:
        runs = sorted(self._flyable(on_s)[0], key=lambda run: run.start)
        return [firing for run in runs for firing in self._fired(run, purpose(run.actuator.force_n))]

    def later(self, on_s: Floats) -> list[Firing]:
        """These are never commanded, so each is simply spread over its slot."""
        table, firings = self.table, []
        for at in np.flatnonzero(~table.commanded & (on_s > self._dust_s)):
            start, length = table.origin + float(table.starts[at]), float(table.ends[at] - table.starts[at])
            for one, direction in table.actuators[table.kinds[at]].parts:
                burn = Burn(start, length, one.thrust_n * float(on_s[at]) / length, one.isp_s, direction)
                firings.append(Firing(one, burn, "later"))
        return firings

    @property
    def _dust_s(self) -> Floats:
        return 1e-3 * self.smallest_m_s / norm(self.table.accelerations)

    def _shortest_s(self, actuator: Actuator) -> float:
        worth_s = min(
            self.smallest_m_s * self.table.mass_kg / actuator.thrust_n, self.table.step_s / 2, actuator.max_on_s
        )
        return max(actuator.min_on_s, worth_s)

    def _runs(self, on_s: Floats) -> list[_Run]:
        table, runs, used = self.table, [], self.table.commanded & (on_s > self._dust_s)
        for kind, actuator in enumerate(table.actuators):
            own = np.flatnonzero(used & (table.kinds == kind))
            for columns in np.split(own, np.flatnonzero(table.starts[own[1:]] > table.ends[own[:-1]]) + 1) * bool(
                len(own)
            ):
                if table.rests_long(actuator):
                    columns = _heaviest_part(columns, on_s, actuator.max_on_s)
                span = float(table.starts[columns[0]]), float(table.ends[columns[-1]])
                runs.append(_Run(actuator, kind, columns, on_s[columns], *span))
        return runs

    def _flyable(self, on_s: Floats) -> tuple[list[_Run], list[_Run]]:
        """The runs that stay, and those of them that must be made longer."""
        kept, raised, taken = list[_Run](), list[_Run](), np.zeros(len(on_s), bool)
        for run in sorted(self._runs(on_s), key=lambda run: -run.impulse):
            shortest = self._shortest_s(run.actuator)
            fits = self.table.capacities_s[run.columns].sum() >= shortest
            if fits and run.total_s >= shortest / 2 and not taken[run.columns].any():
                kept.append(run)
                raised += [run] * (run.total_s < 0.999 * shortest)
                taken |= self._clashes(run, own_too=True)
        return kept, raised

    def _clashes(self, run: _Run, own_too: bool = False) -> Bools:
        """The columns that are too near it. Its own actuator's would lengthen it, unless that rests long."""
        table = self.table
        after, before = np.array(
            [(one.gap_after(run.actuator), run.actuator.gap_after(one)) for one in table.actuators]
        ).T
        near = (table.starts < run.end + after[table.kinds]) & (table.ends > run.start - before[table.kinds])
        return near if own_too or table.rests_long(run.actuator) else near & (table.kinds != run.kind)

    def _fired(self, run: _Run, purpose: str) -> Iterator[Firing]:
        """In equal pieces about the slots' centre of effect."""
        actuator, gap = run.actuator, run.actuator.rest_s + PAD_S
        count = 1 if self.table.rests_long(actuator) else max(math.ceil(run.total_s / actuator.max_on_s), 1)
        if run.total_s / count < actuator.min_on_s:
            count = max(count - 1, 1)
        length = float(np.clip(run.total_s / count, actuator.min_on_s, actuator.max_on_s))
        half = (count * (length + gap) - gap + PAD_S) / 2
        centre = min(
            max(float(run.on_s @ self.table.middles[run.columns]) / run.total_s, run.start + half), run.end - half
        )
        for piece in range(count):
            at = self.table.origin + (centre + (piece - (count - 1) / 2) * (length + gap))
            yield from filter(None, (fire(one, at, length, np.array(way), purpose) for one, way in actuator.parts))


def _heaviest_part(columns: Ints, on_s: Floats, most_s: float) -> Ints:
    """The neighbours that hold most, without going over."""
    while len(columns) > 1 and on_s[columns].sum() > most_s * (1 + 1e-6):
        columns = columns[1:] if on_s[columns[0]] < on_s[columns[-1]] else columns[:-1]
    return columns


def dive(programme: Programme, divers: Mapping[str, Diver]) -> dict[str, Floats]:
    """On-times whose runs can be flown."""
    for id, diver in divers.items():
        programme.price(id, diver.prices)
    for id, on_s in programme.solve().items():
        programme.price(id, divers[id].thinning_prices(on_s))
    for depth in range(_MOST_DIVES):
        on_times = programme.solve()
        narrowed = [id for id, diver in divers.items() if diver.narrowed(on_times[id], depth >= _OPEN_DIVES)]
        if not narrowed:
            break
        for id in narrowed:
            programme.bound(id, divers[id].least_s, divers[id].most_s)
    return on_times
