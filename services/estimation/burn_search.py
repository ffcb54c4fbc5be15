"""Burns that nobody reported.

An impulse at any time acts on later measurements through the transition matrix, so one linearisation
lets every time, and every pair of times, be tried at once. A candidate stands only if a full fit with
it removes most of what noise does not explain; an error of drag or radiation pressure, which builds
up slowly, does not pass that test.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from services.astro.arrays import Bools, Floats, Ints
from services.astro.frames import rtn_axes
from services.astro.time import Epoch
from services.errors import EstimationError
from services.estimation import batch, unmodelled
from services.estimation.parameters import Impulse

_MOST_BURNS = 4
_DURATION_S = 10.0
_LONGER_S = np.geomspace(200, 6400, 21).round().tolist()
_GRID, _FINE_GRID, _ZOOMS, _ROUNDS = 96, 9, 5, 3
_MOST_ROWS = 1500
_FURTHER_IMPROVEMENT = 3.0


def with_unreported_burns(found: batch.Fit) -> batch.Fit:
    smooth = [unmodelled.not_spikes(row) for row in found.rows]
    while len(_detected(found)) < _MOST_BURNS and unmodelled.worth_a_search(found, smooth):
        try:
            better = _with_more_burns(found, smooth)
        except (EstimationError, np.linalg.LinAlgError):
            break
        if better is None:
            break
        found = better
    for impulse in _detected(found):
        with suppress(EstimationError):
            found = _lengthened(found, impulse, smooth)
    return found


def _lengthened(found: batch.Fit, impulse: Impulse, smooth: list[Bools]) -> batch.Fit:
    """A long burn is found as an impulse at its middle; spread it out while that fits better."""
    middle, delta_v = impulse.start + _DURATION_S / 2, found.values[found.parameters.columns[impulse]] * _DURATION_S
    for duration in _LONGER_S:
        if unmodelled.mean_square(found, smooth) <= 1:
            break
        longer = Impulse(middle + -duration / 2, duration, True)
        others = (other for other in found.parameters.impulses if other != impulse)
        parameters = replace(found.parameters, impulses=(*others, longer))
        values = parameters.carried_over(found.parameters, found.values)
        values[parameters.columns[longer]] = delta_v / duration
        trial = batch.refit(found, parameters, smooth, values)
        if unmodelled.mean_square(trial, smooth) > unmodelled.mean_square(found, smooth):
            break
        found, impulse = trial, longer
    return found


def _detected(found: batch.Fit) -> list[Impulse]:
    return [impulse for impulse in found.parameters.impulses if impulse.detected]


@dataclass(frozen=True, eq=False)
class _Linear:
    """The weighted problem without the detected burns, with all other parameters projected out."""

    found: batch.Fit
    epochs: Ints
    by_first_state: Floats
    basis: Floats
    residual: Floats
    noise_cost: float

    @classmethod
    def of(cls, found: batch.Fit, smooth: list[Bools]) -> "_Linear":
        parameters, detected = found.parameters, np.zeros(len(found.values), bool)
        for impulse in _detected(found):
            detected[parameters.columns[impulse]] = True
        offset = found.values - parameters.nominal
        offset[:6] = 0.0
        epochs, slopes, residuals, noise = [], [], [], 0.0
        for row, keep in unmodelled.searched(found, smooth):
            rows = np.flatnonzero(keep)[:: -(-int(keep.sum()) // _MOST_ROWS)]
            scale = unmodelled.scale(found, row)
            epochs.append(np.repeat(row.series.epochs[rows], row.residuals.shape[1]))
            slopes.append(row.slopes[rows].reshape(-1, len(offset)) / scale)
            residuals.append(row.residuals[rows].ravel() / scale + slopes[-1] @ offset)
            noise += len(epochs[-1]) * (unmodelled.noise(found, row) / scale) ** 2
        design = np.vstack(slopes) @ parameters.root[:, ~detected]
        basis = np.linalg.qr(np.vstack([design, np.eye(design.shape[1])]))[0]
        residual = np.append(np.concatenate(residuals), np.zeros(design.shape[1]))
        return cls(
            found,
            np.concatenate(epochs),
            np.vstack(slopes)[:, :6],
            basis,
            residual - basis @ (basis.T @ residual),
            noise,
        )

    def beyond_noise(self, cost: float) -> float:
        return unmodelled.beyond(cost, self.noise_cost, len(self.epochs))

    def normal_equations(self, times: Ints) -> tuple[Floats, Floats]:
        """For an RTN impulse at each of these times."""
        flown = self.found.trajectory
        kicks = np.linalg.inv(flown.partials(times)[..., :6])[..., 3:] @ rtn_axes(flown.states(times)).mT
        columns = np.zeros((len(self.residual), 3 * len(times)))
        later = np.repeat(self.epochs[:, None] > times, 3, axis=1)
        columns[: len(self.epochs)] = later * (self.by_first_state @ np.hstack(list(kicks)))
        columns -= self.basis @ (self.basis.T @ columns)
        return columns.T @ columns + 1e-2 * np.eye(3 * len(times)), columns.T @ self.residual

    def best(self, times: Ints, choices: Ints) -> tuple[Ints, Floats, float]:
        """Of the rows of indices into `times`, the best: its times, its impulses and the cost left."""
        gram, pull = self.normal_equations(times)
        at = (3 * choices[:, :, None] + np.arange(3)).reshape(len(choices), -1)
        sizes = np.linalg.solve(gram[at[:, :, None], at[:, None, :]], pull[at][..., None])[..., 0]
        gains = (sizes * pull[at]).sum(axis=1)
        k = int(np.argmax(gains))
        return times[choices[k]], sizes[k].reshape(-1, 3), float(self.residual @ self.residual - gains[k])

    @property
    def span(self) -> tuple[int, int]:
        distinct = np.unique(self.epochs)
        return int(distinct[1]), int(distinct[-unmodelled.FEWEST_AFTER])

    def search(self, kept: Ints, count: int) -> tuple[Ints, Floats, float]:
        """One or two more burns beside those that are kept, anywhere in the span."""
        grid = np.linspace(*self.span, _GRID).astype(np.int64)
        new = np.arange(_GRID)[:, None] if count == 1 else np.column_stack(np.triu_indices(_GRID, 1))
        choices = np.hstack([np.broadcast_to(np.arange(len(kept)), (len(new), len(kept))), len(kept) + new])
        return self.refined(self.best(np.append(kept, grid), choices)[0], 2 * (grid[1] - grid[0]))

    def refined(self, times: Ints, reach_ns: float) -> tuple[Ints, Floats, float]:
        for zoom in range(_ZOOMS):
            nudges = (np.linspace(-1, 1, _FINE_GRID) * reach_ns / 3**zoom).astype(np.int64)
            choices = np.indices([_FINE_GRID] * len(times)).reshape(len(times), -1).T
            grid = np.clip(times[:, None] + nudges, *self.span).ravel()
            times, sizes, cost = self.best(grid, choices + _FINE_GRID * np.arange(len(times)))
        return times, sizes, cost


def _with_more_burns(found: batch.Fit, smooth: list[Bools]) -> batch.Fit | None:
    """One more burn; or, as orbits are raised in pairs, two in place of the last one."""
    linear, known = _Linear.of(found, smooth), _detected(found)
    kept = np.array([(impulse.start + _DURATION_S / 2).ns for impulse in known], np.int64)
    needed = _FURTHER_IMPROVEMENT if known else unmodelled.IMPROVEMENT
    tries = [linear.search(kept, 1), linear.search(kept[:-1], 2)]
    for times, sizes, cost in sorted(tries, key=lambda answer: answer[2]) if known else tries:
        if linear.beyond_noise(cost) * needed < linear.beyond_noise(float(linear.residual @ linear.residual)):
            better = _settled(found, times, sizes, smooth)
            if unmodelled.unexplained(better, smooth, better) * needed < unmodelled.unexplained(found, smooth, better):
                return better
    return None


def _settled(found: batch.Fit, times: Ints, sizes: Floats, smooth: list[Bools]) -> batch.Fit:
    for _ in range(_ROUNDS):
        found = _fitted_with(found, times, sizes, smooth)
        linear, before = _Linear.of(found, smooth), times
        times, sizes, _ = linear.refined(times, np.diff(linear.span)[0] / _GRID / 4)
        if np.abs(times - before).max() < 1e9:
            break
    return found


def _fitted_with(found: batch.Fit, times: Ints, sizes: Floats, smooth: list[Bools]) -> batch.Fit:
    new = [Impulse(Epoch(ns).rounded_up(1e-3) + -_DURATION_S / 2, _DURATION_S, True) for ns in times.tolist()]
    if len(set(new)) < len(new):
        raise EstimationError("two burns fall together")
    given = (impulse for impulse in found.parameters.impulses if not impulse.detected)
    parameters = replace(found.parameters, impulses=(*given, *new))
    values = parameters.carried_over(found.parameters, found.values)
    for impulse, size in zip(new, sizes, strict=True):
        values[parameters.columns[impulse]] = size / _DURATION_S
    return batch.refit(found, parameters, smooth, values)
