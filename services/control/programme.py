"""The linear programme: on-times for each actuator in each slot, at least propellant, under soft limits.

Two things keep it small. Each spacecraft's change of state is an unknown once an orbit, so a row holds only the slots
since then. And a row joins the programme only when an answer breaks it; HiGHS goes on from the basis that it has.
Inside, on-times are counted as delta-v, and lengths are multiplied by the mean motion, so that all is in m/s.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import highspy
import numpy as np
from scipy.sparse import csr_array

from services.astro.arrays import Floats, Ints, dot, norm
from services.astro.dynamics import Burn
from services.control.limits import Rows
from services.control.response import Response, summed_until
from services.errors import PlanningError

_MOST_ROUNDS, _ROWS_AN_ORBIT = 60, 4
# A row counts as broken beyond this share of its spare.
_TOLERANCE, _DUST_M_S = 0.1, 1e-9

# Strategy 0 takes the primal simplex method after a change of prices, and the dual after new rows.
_OPTIONS: dict[str, int | str] = {
    "output_flag": False,
    "presolve": "off",
    "threads": 1,
    "solver": "simplex",
    "simplex_strategy": 0,
}

_Row = tuple[Ints, Floats, float]


@dataclass(frozen=True, eq=False)
class _Part:
    """One spacecraft. `rows` are those that it bears on, and `weights` their slopes by an effect."""

    response: Response
    first_column: int
    first_knot: int
    m_s2: Floats
    effects: Floats
    knots_s: Floats
    from_knots: Floats
    rows: Ints
    weights: Floats

    @property
    def columns(self) -> Ints:
        return self.first_column + np.arange(len(self.m_s2))

    def knot(self, index: int) -> Ints:
        return self.first_knot + 6 * index + np.arange(6)


def orbit_numbers(rows: Rows, origin_ns: int, period_s: float) -> Ints:
    """A limit pays for its worst miss in each orbit."""
    return np.unique((rows.epochs - origin_ns) // round(period_s * 1e9), return_inverse=True)[1]


class Programme:
    """The rows were measured with `flown_burns`, which the answer replaces."""

    def __init__(
        self,
        responses: Mapping[str, Response],
        flown_burns: Mapping[str, Sequence[Burn]],
        limits: Sequence[Rows],
        period_s: float,
    ) -> None:
        self._highs, self._period_s, self._rate = highspy.Highs(), period_s, 2 * np.pi / period_s
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        origin = next(iter(responses.values())).timetable.origin
        self._times = origin.until(np.concatenate([one.epochs for one in limits]))
        self._excess = self._rate * np.concatenate([one.excess_m for one in limits])
        self._tolerances = (
            self._rate * _TOLERANCE * np.concatenate([np.full(len(one.epochs), one.spare_m) for one in limits])
        )
        self._slacks = np.concatenate([self._slacks_of(one, origin.ns) for one in limits])
        self._taken = np.zeros(len(self._times), bool)
        self._shared: list[_Row] = []
        self._parts = {id: self._part(id, one, flown_burns[id], limits) for id, one in responses.items()}
        columns, values, starts, self._most_shared = _packed(self._shared)
        self._sharing = csr_array((values, columns, starts), shape=(len(self._shared), self._highs.getNumCol()))

    def price(self, id: str, prices: Floats) -> None:
        """Of each m/s in each column."""
        columns = self._parts[id].columns
        self._highs.changeColsCost(len(columns), columns, prices)

    def bound(self, id: str, least_s: Floats, most_s: Floats) -> None:
        part = self._parts[id]
        self._highs.changeColsBounds(len(part.m_s2), part.columns, least_s * part.m_s2, most_s * part.m_s2)

    def solve(self) -> dict[str, Floats]:
        """Each spacecraft's on-times."""
        for _ in range(_MOST_ROUNDS):
            values = self._run()
            broken, full = self._broken(values), np.flatnonzero(self._sharing @ values > self._most_shared + _DUST_M_S)
            if not (len(broken) or len(full)):
                break
            self._taken[broken], self._most_shared[full] = True, np.inf
            self._add_rows([*map(self._row, broken), *(self._shared[row] for row in full)])
        return {id: np.maximum(values[part.columns], 0.0) / part.m_s2 for id, part in self._parts.items()}

    def misses(self) -> float:
        """The price that the last answer pays for them."""
        count = int(self._slacks.max(initial=-1)) + 1
        return float(np.dot(self._highs.getSolution().col_value[:count], self._highs.getLp().col_cost_[:count]))

    def _run(self) -> Floats:
        for _ in range(2):
            self._highs.run()
            if (status := self._highs.getModelStatus()) == highspy.HighsModelStatus.kOptimal:
                return np.array(self._highs.getSolution().col_value)
            self._highs.clearSolver()
        raise PlanningError(f"the linear programme was not solved: {self._highs.modelStatusToString(status)}")

    def _broken(self, values: Floats) -> Ints:
        """The worst row of each limit in each part of an orbit."""
        over = self._excess - values[self._slacks]
        for part in self._parts.values():
            effects, table = part.effects * values[part.columns, None], part.response.timetable
            over[part.rows] += dot(part.weights, summed_until(table.middles, effects, self._times[part.rows]))
        rows = np.flatnonzero((over > self._tolerances) & ~self._taken)
        rows = rows[np.argsort(-over[rows], kind="stable")]
        places = (self._times[rows] * _ROWS_AN_ORBIT / self._period_s).astype(int) % _ROWS_AN_ORBIT
        return np.asarray(rows[np.unique(self._slacks[rows] * _ROWS_AN_ORBIT + places, return_index=True)[1]])

    def _row(self, row: int) -> _Row:
        columns, values, time = [self._slacks[row : row + 1]], [np.array([-1.0])], self._times[row]
        for part in self._parts.values():
            if (at := np.searchsorted(part.rows, row)) < len(part.rows) and part.rows[at] == row:
                knot, middles = max(int(time // self._period_s), 0), part.response.timetable.middles
                since = slice(*np.searchsorted(middles, [part.knots_s[knot], time]))
                columns += [part.knot(knot), part.columns[since]]
                values += [part.weights[at] @ part.from_knots[knot], part.effects[since] @ part.weights[at]]
        return np.concatenate(columns), np.concatenate(values), -self._excess[row]

    def _slacks_of(self, limit: Rows, origin_ns: int) -> Ints:
        orbits = orbit_numbers(limit, origin_ns, self._period_s)
        count = int(orbits.max(initial=-1)) + 1
        return self._add_columns(np.full(count, float(limit.rank)), np.zeros(count), np.full(count, np.inf)) + orbits

    def _part(self, id: str, response: Response, burns: Sequence[Burn], limits: Sequence[Rows]) -> _Part:
        table, firsts = response.timetable, np.cumsum([0, *(len(one.epochs) for one in limits)])
        own = [(first, one) for first, one in zip(firsts, limits, strict=False) if id in one.slopes]
        rows = np.concatenate([first + np.arange(len(one.epochs)) for first, one in own])
        epochs, slopes = np.concatenate([one.epochs for _, one in own]), np.vstack([one.slopes[id] for _, one in own])
        weights = self._rate * np.einsum("ri,rij->rj", slopes, response.transitions(epochs))
        self._excess[rows] -= dot(weights, summed_until(*response.of_burns(burns), self._times[rows]))

        m_s2 = norm(table.accelerations)
        knots_s = self._period_s * np.arange(self._times[rows].max() // self._period_s + 1)
        to_knots = np.repeat([self._rate, 1.0], 3)[:, None] * response.transitions(table.origin.plus(knots_s))
        free = np.repeat(np.where(knots_s > 0, np.inf, 0.0), 6)
        part = _Part(
            response,
            self._add_columns(np.ones(len(table)), np.zeros(len(table)), table.capacities_s * m_s2),
            self._add_columns(np.zeros(len(free)), -free, free),
            m_s2,
            response.of_columns() / m_s2[:, None],
            knots_s,
            np.linalg.inv(to_knots),
            rows,
            weights,
        )
        self._add_rows(_carried(part, to_knots), equal=True)
        self._shared += [
            (part.columns[at], shares * (scale := m_s2[at].min()) / m_s2[at], most_s * scale)
            for at, shares, most_s in table.shared_limits()
            if shares @ table.capacities_s[at] > most_s
        ]
        return part

    def _add_columns(self, prices: Floats, least: Floats, most: Floats) -> int:
        first, none = int(self._highs.getNumCol()), np.empty(0, np.int32)
        self._highs.addCols(len(prices), prices, least, most, 0, none, none, np.empty(0))
        return first

    def _add_rows(self, rows: Iterable[_Row], equal: bool = False) -> None:
        if listed := list(rows):
            columns, values, starts, most = _packed(listed)
            least = most if equal else np.full(len(most), -np.inf)
            self._highs.addRows(len(most), least, most, len(values), starts[:-1], columns, values)


def _packed(rows: Sequence[_Row]) -> tuple[Ints, Floats, Ints, Floats]:
    """Their columns and values, where each starts, and their bounds."""
    columns, values = (np.concatenate([np.empty(0, int), *(row[part] for row in rows)]) for part in (0, 1))
    return columns, values, np.cumsum([0, *(len(row[0]) for row in rows)]), np.array([row[2] for row in rows], float)


def _carried(part: _Part, to_knots: Floats) -> Iterable[_Row]:
    """The state at each knot is that at the one before, carried on, and what the slots between them add."""
    edges = np.searchsorted(part.response.timetable.middles, part.knots_s)
    for knot in range(1, len(part.knots_s)):
        between = slice(edges[knot - 1], edges[knot])
        columns = np.concatenate([part.knot(knot - 1), part.columns[between]])
        added = to_knots[knot] @ np.hstack([part.from_knots[knot - 1], part.effects[between].T])
        for own, values in zip(part.knot(knot), added, strict=True):
            yield np.append(columns, own), np.append(values, -1.0), 0.0
