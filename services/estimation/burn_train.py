"""Many unreported burns in one arc, as electric thrusters and momentum dumps make them.

No one or two of them explain much, so they are sought together. Reweighted least squares over a grid of times gives
a sparse start (Gorodnitsky and Rao, "Sparse signal reconstruction from limited data using FOCUSS"). Then each burn's
time and length are refined, and burns are added and dropped until every one is needed and no other is.
"""

from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import least_squares

from services.astro import elements
from services.astro.arrays import Bools, Floats, norm
from services.astro.time import Epoch
from services.estimation import batch, burn_timing, unmodelled
from services.estimation.burn_problem import LinearProblem
from services.estimation.parameters import Impulse

_MOST_BURNS, _MOST_ROWS, _ROUNDS = 14, 150, 3
_KNOTS_AN_ORBIT, _CANDIDATES, _REWEIGHTINGS = 48, 144, 25
_SHORTEST_S, _LONGEST_ORBITS = 10.0, 0.2
# A burn must lower the cost by so many variances. The best of all the candidates in white noise gives about 20.
_NEEDED = 36.0
# What is smooth along the track, up to this degree, is put down to drag and not to burns.
_SMOOTH_DEGREE = 5
_PRIOR_M_S = 10.0


def with_a_train(found: batch.Fit, smooth: list[Bools]) -> batch.Fit | None:
    """None unless it explains most of what noise does not."""
    better, burns = found, None
    for _ in range(_ROUNDS):
        train = _Train(LinearProblem.of(better, smooth, _MOST_ROWS))
        if burns is None and found.parameters.known.forces.drag != "none" and train.is_smooth():
            return None
        burns = train.settled(train.sparse_start() if burns is None else burns)
        if not len(burns) or train.cost(burns) * unmodelled.IMPROVEMENT**2 > train.cost(burns[:0]):
            return None
        better = train.fitted(burns, smooth)
    before, after = (unmodelled.unexplained(one, smooth, better) for one in (found, better))
    return better if after * unmodelled.IMPROVEMENT < before else None


class _Train:
    """Burns are rows of their middle and their length, in seconds from the first measurement."""

    def __init__(self, problem: LinearProblem) -> None:
        self.problem, self.origin = problem, Epoch(int(problem.epochs.min()))
        self.times, self.places = np.unique(self.origin.until(problem.epochs), return_inverse=True)
        self.period_s = elements.period(problem.found.values[:6])
        self.span = self.origin.until(np.array(problem.span))
        knots = np.linspace(0, self.times[-1], int(_KNOTS_AN_ORBIT * self.times[-1] / self.period_s) + 8)
        epochs = np.minimum(self.origin.plus(knots), problem.epochs.max())
        self.kicks = CubicSpline(knots, burn_timing.kicks(problem.found.trajectory, epochs))
        self.pushed = self.kicks.antiderivative()
        self.candidates = np.column_stack(
            [np.linspace(self.span[0], self.span[1], _CANDIDATES), np.full(_CANDIDATES, _SHORTEST_S)]
        )
        self.of_candidates = self.columns(self.candidates)

    def _seen(self, effects: Floats) -> Floats:
        """From changes of the first state [time, 6, column] to what the fit's other parameters leave of them."""
        columns = np.zeros((len(self.problem.residual), effects.shape[-1]))
        columns[: len(self.places)] = np.einsum("rs,rsc->rc", self.problem.by_first_state, effects[self.places])
        return np.asarray(columns - self.problem.basis @ (self.problem.basis.T @ columns))

    def columns(self, burns: Floats) -> Floats:
        starts, lengths = burns[:, 0] - burns[:, 1] / 2, burns[:, 1]
        so_far = self.pushed(np.clip(self.times[:, None], starts, starts + lengths)) - self.pushed(starts)
        return self._seen((so_far / lengths[:, None, None]).swapaxes(1, 2).reshape(len(self.times), 6, -1))

    def _solved(self, columns: Floats) -> tuple[Floats, Floats]:
        """The sizes, and the residuals with the prior's."""
        gram = columns.T @ columns + np.eye(columns.shape[1]) / _PRIOR_M_S**2
        sizes = np.asarray(np.linalg.solve(gram, columns.T @ self.problem.residual), float)
        return sizes, np.append(self.problem.residual - columns @ sizes, sizes / _PRIOR_M_S)

    def cost(self, burns: Floats) -> float:
        left = self._solved(self.columns(burns))[1] if len(burns) else self.problem.residual
        return float(left @ left)

    def is_smooth(self) -> bool:
        knots = self.kicks.x
        shapes = np.polynomial.legendre.legvander(2 * knots / knots[-1] - 1, _SMOOTH_DEGREE) / knots[-1]
        pushed = CubicSpline(knots, self.kicks(knots)[:, :, 1:2] * shapes[:, None]).antiderivative()
        left = self._solved(self._seen(pushed(self.times)))[1]
        return bool(left @ left * 3**2 < self.cost(self.candidates[:0]))

    def sparse_start(self) -> Floats:
        columns, weights = self.of_candidates, np.ones(_CANDIDATES)
        for step in range(_REWEIGHTINGS):
            spread = columns * np.repeat(weights, 3)
            gram = spread @ columns.T
            gram[np.diag_indices_from(gram)] += 1 + 1e-12 * np.trace(gram)
            sizes = norm((spread.T @ np.linalg.solve(gram, self.problem.residual)).reshape(-1, 3))
            weights = sizes * (sizes if step > _REWEIGHTINGS / 2 else sizes.max()) + 1e-16
        padded = np.pad(sizes, 1)
        peaks = np.flatnonzero((sizes >= padded[:-2]) & (sizes > padded[2:]) & (sizes > 0.05 * sizes.max()))
        return self.candidates[peaks[np.argsort(-sizes[peaks])][: _MOST_BURNS // 2 + 1]]

    def _refined(self, burns: Floats) -> Floats:
        """Lengths are tried coarsely first, since one shows only where a measurement falls within the burn."""
        longest = _LONGEST_ORBITS * self.period_s
        low, high = (np.tile(ends, len(burns)) for ends in zip(self.span, (_SHORTEST_S, longest), strict=True))

        def best(start: Floats) -> Floats:
            def left(flat: Floats) -> Floats:
                return self._solved(self.columns(flat.reshape(-1, 2)))[1]

            first, scale = np.clip(start.ravel(), low, high), self.period_s / 100
            found = least_squares(
                left, first, bounds=(low, high), x_scale=scale, ftol=1e-2, diff_step=1e-5, max_nfev=12
            )
            return np.asarray(found.x.reshape(-1, 2))

        burns = best(burns)
        for k in range(len(burns)):
            trials = np.repeat(burns[None], 6, axis=0)
            trials[1:, k, 1] = [_SHORTEST_S, *(longest / 2 ** np.arange(1, 5))]
            costs = np.array([self.cost(one) for one in trials])
            burns = trials[1 if costs[1] < costs.min() + 4 else np.argmin(costs)]
        return best(burns)

    def _worth(self, burns: Floats) -> float:
        """The least fall of the cost that one burn must give."""
        return _NEEDED * max(self.cost(burns) / max(len(self.places) - 5 * len(burns), 1), 1.0)

    def _pruned(self, burns: Floats) -> Floats:
        while len(burns):
            fewer = min((np.delete(burns, k, axis=0) for k in range(len(burns))), key=self.cost)
            fewer = self._refined(fewer) if len(fewer) else fewer
            if self.cost(fewer) > self.cost(burns) + self._worth(burns):
                break
            burns = fewer
        return burns

    def settled(self, burns: Floats) -> Floats:
        burns = self._refined(burns) if len(burns) else burns
        while len(burns) < min(_MOST_BURNS, len(self.places) // 10):
            taken = np.linalg.qr(self.columns(burns))[0] if len(burns) else self.of_candidates[:, :0]
            columns = (self.of_candidates - taken @ (taken.T @ self.of_candidates)).T.reshape(_CANDIDATES, 3, -1)
            pulls = columns @ self.problem.residual
            sizes = np.linalg.solve(columns @ columns.mT + np.eye(3) / _PRIOR_M_S**2, pulls[..., None])[..., 0]
            more = self._refined(np.vstack([burns, self.candidates[np.argmax((sizes * pulls).sum(axis=1))]]))
            if self.cost(more) > self.cost(burns) - self._worth(more):
                break
            burns = more
        return self._pruned(burns)

    def fitted(self, burns: Floats, smooth: list[Bools]) -> batch.Fit:
        found, sizes = self.problem.found, self._solved(self.columns(burns))[0].reshape(-1, 3)
        new = [
            Impulse((self.origin + (at - long / 2)).rounded_up(1e-3), round(long, 3), True)
            for at, long in burns.tolist()
        ]
        given = (impulse for impulse in found.parameters.impulses if not impulse.detected)
        parameters = replace(found.parameters, impulses=(*given, *dict.fromkeys(new)))
        values = parameters.carried_over(found.parameters, found.values)
        for impulse, size in zip(new, sizes, strict=True):
            values[parameters.columns[impulse]] = size / impulse.duration_s
        return batch.refit(found, parameters, smooth, values)
