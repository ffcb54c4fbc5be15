"""Momentum dumps in an arc, where their size is known beforehand.

That knowledge lets each be judged by its own evidence, where the general search needs burns that explain most of a
bad fit. It also bounds a dump that only the last measurements show. Times are tried on a grid, and dumps are added,
moved and dropped while the marginal likelihood grows.
"""

from dataclasses import replace

import numpy as np

from services.astro.arrays import Bools, Floats, norm
from services.astro.dumps import Dumps
from services.astro.time import Epoch
from services.estimation import batch, burn_timing
from services.estimation.burn_problem import LinearProblem, detected_burns
from services.estimation.dump_record import largest_alike_m_s
from services.estimation.parameters import Impulse

_CANDIDATES, _MOST_ROWS, _MOST_DUMPS, _SWEEPS, _DURATION_S = 288, 400, 24, 12, 10.0
# The prior's deviation on each axis, in sizes of a dump. It is wide, so that a larger burn is not cut into dumps.
_PRIOR_SIZES = 1.5
# What a dump must add to twice the log likelihood; and the fall of the cost at which one is sure to be found.
_NEEDED, _PLAIN = 8.0, 40.0
# What is under this share of a dump is an error of the forces.
_SMALLEST = 0.15
# How far the dumps of a train differ, on each axis, as a share of their size.
_SCATTER = 0.3


class DumpSearch:
    """Dumps are indices into `times`. Detected burns unlike them stay as they are; the rest are sought anew."""

    def __init__(self, found: batch.Fit, smooth: list[Bools], expected: Dumps) -> None:
        self.found, self.smooth, self.expected = found, smooth, expected
        small = [one for one in detected_burns(found) if size_of(found, one) <= largest_alike_m_s(expected)]
        self.kept = tuple(one for one in found.parameters.impulses if one not in small)
        self.problem = LinearProblem.of(found, smooth, _MOST_ROWS, small)
        self.times = np.linspace(found.parameters.start.ns, found.parameters.end.ns, _CANDIDATES + 2)[1:-1].astype(int)
        self.step_s, self.prior_m_s = float(np.diff(self.times)[0]) / 1e9, _PRIOR_SIZES * expected.size_m_s
        gram, pull = self.problem.normal_equations(self.times)
        self.gram, self.pull = gram * self.prior_m_s**2, pull * self.prior_m_s
        self.own = np.einsum("kikj->kij", self.gram.reshape(_CANDIDATES, 3, _CANDIDATES, 3))
        self.squares = np.square(expected.delta_v_rtn_m_s) + np.square(expected.sigma_rtn_m_s)

    def _solved(self, dumps: list[int]) -> tuple[Floats, float]:
        """Their sizes, and twice the logarithm of their marginal likelihood."""
        at = _columns(dumps)
        gram = self.gram[np.ix_(at, at)] + np.eye(len(at))
        sizes = np.linalg.solve(gram, self.pull[at])
        return sizes.reshape(-1, 3) * self.prior_m_s, float(sizes @ self.pull[at] - np.linalg.slogdet(gram)[1])

    def _beside(self, dumps: list[int]) -> tuple[Floats, Floats]:
        """The normal equations of one more dump at each time."""
        at = _columns(dumps)
        crossed = self.gram[at]
        followed = np.linalg.solve(crossed[:, at] + np.eye(len(at)), crossed)
        left, right = (one.reshape(len(at), _CANDIDATES, 3).swapaxes(0, 1) for one in (crossed, followed))
        return self.own - left.mT @ right, (self.pull - self.pull[at] @ followed).reshape(-1, 3)

    def _with_best(self, dumps: list[int], near: int = 0, reach: float = np.inf) -> list[int]:
        gram, pull = self._beside(dumps)
        gram += np.eye(3)
        gains = (np.linalg.solve(gram, pull[..., None])[..., 0] * pull).sum(axis=1) - np.linalg.slogdet(gram)[1]
        gains[np.abs(np.arange(_CANDIDATES) - near) > reach] = gains[dumps] = -np.inf
        return sorted([*dumps, int(np.argmax(gains))])

    def _worth(self, dumps: list[int]) -> float:
        return self._solved(dumps)[1] - _NEEDED * len(dumps)

    def _worth_as_a_train(self, dumps: list[int]) -> float:
        """If they share a mean and come by the clock, there is less to pay for each."""
        at, shared = _columns(dumps), np.kron(np.ones((len(dumps), len(dumps))), np.eye(3))
        root = (_SCATTER * np.eye(len(at)) + shared / np.sqrt(len(dumps))) / _PRIOR_SIZES
        gram, pull = root @ self.gram[np.ix_(at, at)] @ root + np.eye(len(at)), root @ self.pull[at]
        return float(np.linalg.solve(gram, pull) @ pull - np.linalg.slogdet(gram)[1]) - 2 * _NEEDED - len(dumps)

    def _moved(self, dumps: list[int], reach: float = np.inf) -> list[int]:
        for one in list(dumps):
            dumps = self._with_best([other for other in dumps if other != one], one, reach)
        return dumps

    def _settled(self, dumps: list[int]) -> list[int]:
        for _ in range(_SWEEPS + _MOST_DUMPS):
            fewer = [[other for other in dumps if other != one] for one in dumps]
            tries = [self._moved(dumps)]
            if fewer:
                tries.append(self._moved(max(fewer, key=self._worth)))
            if len(dumps) < _MOST_DUMPS:
                tries.append(self._moved(self._with_best(dumps)))
            if self._worth(best := max(tries, key=self._worth)) < self._worth(dumps) + 0.1:
                break
            dumps = best
        return dumps

    def _best_train(self) -> list[int]:
        """At the expected interval or any other, each dump then being let move a little."""

        def comb(apart: float, phase: float) -> list[int]:
            return np.arange(phase * apart, _CANDIDATES, apart).astype(int).tolist()

        least, most = _CANDIDATES / _MOST_DUMPS, _CANDIDATES / 2
        expected = float(np.clip(self.expected.interval_s / self.step_s, least, most))
        tries = [(expected, k / 24) for k in range(24)]
        tries += [(apart, k / 10) for apart in np.geomspace(least, most, 36).tolist() for k in range(10)]
        apart, phase = max(tries, key=lambda one: self._worth_as_a_train(comb(*one)))
        near = [(apart * (1 + j / 100), (phase + k / 50) % 1) for j in range(-4, 5) for k in range(-5, 6)]
        train = max((comb(*one) for one in near), key=self._worth_as_a_train)
        return max(train, self._moved(train, apart / 8), key=self._worth_as_a_train)

    def best(self) -> list[int]:
        """A regular train is tried whole. Sought one by one, two dumps a day pass for one and an error of sunlight."""
        train = self._best_train()
        dumps = max((self._settled(start) for start in ([], train)), key=self._worth)
        if self._worth_as_a_train(train) > self._worth(dumps):
            dumps = train
        while dumps and (sizes := norm(self._solved(dumps)[0])).min() < _SMALLEST * self.expected.size_m_s:
            dumps = [one for one, size in zip(dumps, sizes, strict=True) if size > sizes.min()]
        return dumps

    def fitted(self, dumps: list[int]) -> batch.Fit:
        found = self.found
        new = [Impulse(Epoch(int(self.times[k])).rounded_up(1e-3), _DURATION_S, True, self.prior_m_s) for k in dumps]
        parameters = replace(found.parameters, impulses=(*self.kept, *new))
        values = parameters.carried_over(found.parameters, found.values)
        for impulse, size in zip(new, self._solved(dumps)[0], strict=True):
            values[parameters.columns[impulse]] = size / _DURATION_S
        return batch.refit(found, parameters, self.smooth, values)

    @property
    def _signals(self) -> Floats:
        """How far a dump at each time would raise the cost."""
        return np.asarray(np.einsum("kii,i->k", self.own, self.squares) / self.prior_m_s**2)

    @property
    def too_faint(self) -> bool:
        """Whether the measurements cannot show them one by one."""
        too_many = _CANDIDATES * self.step_s / self.expected.interval_s > _MOST_DUMPS
        return too_many or float(np.median(self._signals)) < _PLAIN / 2

    def covariance_of_missed(self) -> Floats:
        """Of the state at the end, for a dump so late that the measurements do not show it yet."""
        plain = np.flatnonzero(self._signals > _PLAIN)
        late = self.times[plain[-1] if len(plain) else _CANDIDATES // 2 :]
        flown, chance = self.found.trajectory, self.step_s / self.expected.interval_s
        carry = flown.partials(np.array([self.found.parameters.end.ns]))[0, :, :6]
        roots = carry @ burn_timing.kicks(flown, late) * np.sqrt(self.squares * max(chance, 0.25 / len(late)))
        return np.asarray((roots @ roots.mT).sum(axis=0))


def size_of(found: batch.Fit, impulse: Impulse) -> float:
    return float(norm(found.values[found.parameters.columns[impulse]])) * impulse.duration_s


def _columns(dumps: list[int]) -> list[int]:
    return [3 * one + axis for one in dumps for axis in range(3)]
