"""A fit as a linear problem, in which a burn can be tried at any time.

An impulse acts on later measurements through the transition matrix, so one linearisation serves every time, and
every pair of times, at once.
"""

from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Bools, Floats, Ints
from services.errors import EstimationError
from services.estimation import batch, burn_timing, unmodelled
from services.estimation.parameters import Impulse

GRID, _FINE_GRID, _ZOOMS = 96, 9, 5
_MOST_ROWS, _CLEAR_NS = 1500, 10 * 10**9


def detected_burns(found: batch.Fit) -> list[Impulse]:
    return [impulse for impulse in found.parameters.impulses if impulse.detected]


@dataclass(frozen=True, eq=False)
class LinearProblem:
    """The weighted problem without the detected burns, with all other parameters projected out."""

    found: batch.Fit
    epochs: Ints
    row_epochs: Ints
    by_first_state: Floats
    basis: Floats
    residual: Floats
    noise_cost: float

    @classmethod
    def of(
        cls, found: batch.Fit, smooth: list[Bools], most_rows: int = _MOST_ROWS, without: list[Impulse] | None = None
    ) -> "LinearProblem":
        """`without` names the burns to leave out, where that is not all of the detected ones."""
        parameters, detected = found.parameters, np.zeros(len(found.values), bool)
        for impulse in detected_burns(found) if without is None else without:
            detected[parameters.columns[impulse]] = True
        offset = found.values - parameters.nominal
        offset[:6] = 0.0
        epochs, row_epochs, slopes, residuals, noise = [], [], [], [], 0.0
        for row, keep in unmodelled.searched(found, smooth):
            rows = np.flatnonzero(keep)[:: -(-int(keep.sum()) // most_rows)]
            scale = unmodelled.scale(found, row)
            row_epochs.append(row.series.epochs[rows])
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
            np.concatenate(row_epochs),
            np.vstack(slopes)[:, :6],
            basis,
            residual - basis @ (basis.T @ residual),
            noise,
        )

    def beyond_noise(self, cost: float) -> float:
        return unmodelled.beyond(cost, self.noise_cost, len(self.epochs))

    def normal_equations(self, times: Ints) -> tuple[Floats, Floats]:
        """For an RTN impulse at each of these times."""
        kicks = burn_timing.kicks(self.found.trajectory, times)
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
        """Where a burn has enough measurements on each side. Stations that measure at once count one by one."""
        first, last = int(np.unique(self.epochs)[1]), int(np.sort(self.row_epochs)[-unmodelled.FEWEST_AFTER])
        if last - first < 4 * _CLEAR_NS:
            raise EstimationError("the measurements are too close together to show a burn between them")
        return first, last - _CLEAR_NS

    def search(self, kept: Ints, count: int) -> tuple[Ints, Floats, float]:
        """One or two more burns beside those that are kept, anywhere in the span."""
        grid = np.linspace(*self.span, GRID).astype(np.int64)
        new = np.arange(GRID)[:, None] if count == 1 else np.column_stack(np.triu_indices(GRID, 1))
        choices = np.hstack([np.broadcast_to(np.arange(len(kept)), (len(new), len(kept))), len(kept) + new])
        return self.refined(self.best(np.append(kept, grid), choices)[0], 2 * (grid[1] - grid[0]))

    def refined(self, times: Ints, reach_ns: float) -> tuple[Ints, Floats, float]:
        for zoom in range(_ZOOMS):
            nudges = (np.linspace(-1, 1, _FINE_GRID) * reach_ns / 3**zoom).astype(np.int64)
            choices = np.indices([_FINE_GRID] * len(times)).reshape(len(times), -1).T
            grid = np.clip(times[:, None] + nudges, *self.span).ravel()
            times, sizes, cost = self.best(grid, choices + _FINE_GRID * np.arange(len(times)))
        return times, sizes, cost
