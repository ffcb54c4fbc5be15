"""Batch least squares by Gauss-Newton, on an arc that grows outwards from the first guess.

Outliers are edited against the residuals that each linear step leaves, with a gate that follows their
robust level, so a poor start edits no good data away. A rejected row is tried again at every step.
"""

from dataclasses import dataclass, replace

import numpy as np
import scipy.linalg

from services.astro.arrays import Bools, Floats, norm
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.errors import EstimationError, PropagationError
from services.estimation import ground, weighting
from services.estimation.measurements import Series
from services.estimation.parameters import Parameters

_GROWTH, _PATIENCE = 5.0, 4
_MAX_ITERATIONS, _MAX_EDITS, _MAX_HALVINGS = 25, 8, 6
# A step has converged when it is this small against the parameters' deviations.
_CONVERGED, _CONVERGED_ON_THE_WAY = 0.1, 30.0
# No measurement is taken to be better than this share of the force model's error. From the ground, the air and
# the tides at the station are left out too.
_LEAST_NOISE, _LEAST_NOISE_ON_THE_GROUND = 1e-3, 0.05


@dataclass(eq=False)
class Linearised:
    """One series about a trajectory: residuals [row, k] and their slopes [row, k, parameter]."""

    series: Series
    inside: Bools
    residuals: Floats
    slopes: Floats
    used: Bools
    sigmas: Floats


@dataclass(frozen=True, eq=False)
class Fit:
    """A converged fit. `values` and `covariance` are of the parameters, with the state at `epoch`."""

    parameters: Parameters
    epoch: Epoch
    values: Floats
    covariance: Floats
    trajectory: Trajectory
    rows: list[Linearised]


def fit_growing(parameters: Parameters, guess: State, reach_s: float, environment: Environment) -> Fit:
    start, end = parameters.start, parameters.end
    values = np.concatenate([guess.array, parameters.nominal[6:]])
    used = None
    while True:
        first, last = max(start, guess.epoch + -reach_s), min(end, guess.epoch + reach_s)
        whole = (first, last) == (start, end)
        tolerance = _CONVERGED if whole else _CONVERGED_ON_THE_WAY
        found = fit(parameters, guess.epoch, values, (first, last), environment, used, tolerance)
        if whole:
            return found
        values, used = found.values, used_rows(found)
        reach_s *= _GROWTH


def used_rows(found: Fit) -> list[Bools]:
    masks = [np.zeros(len(one.inside), bool) for one in found.rows]
    for mask, one in zip(masks, found.rows, strict=True):
        mask[one.inside] = one.used
    return masks


def fit(
    parameters: Parameters,
    epoch: Epoch,
    values: Floats,
    span: tuple[Epoch, Epoch],
    environment: Environment,
    used: list[Bools] | None = None,
    tolerance: float = _CONVERGED,
) -> Fit:
    """Iterate from `values` on the measurements within the span."""
    step = np.zeros(len(values))
    for iteration in range(_MAX_ITERATIONS):
        values, trajectory = _stepped(parameters, epoch, values, step, span, environment)
        rows = [_linearise(k, parameters, values, trajectory, span, used) for k in range(len(parameters.series))]
        step, covariance, size = _edited_step(rows, parameters, values)
        found = Fit(parameters, epoch, values, covariance, trajectory, rows)
        # Weights and edits can chase each other round a point, so the bar drops to two deviations in time.
        if size < max(tolerance, min(_CONVERGED * (iteration - _PATIENCE) ** 2, 2.0) * (iteration > _PATIENCE)):
            return found
        used = used_rows(found)
    raise EstimationError(
        f"the fit did not converge in {_MAX_ITERATIONS} iterations: the measurements do not follow one orbit. "
        "Check their frame, time scale and units, and that every burn was reported"
    )


def _stepped(
    parameters: Parameters,
    epoch: Epoch,
    values: Floats,
    step: Floats,
    span: tuple[Epoch, Epoch],
    environment: Environment,
) -> tuple[Floats, Trajectory]:
    """The values after a step, shortened if the whole of it leaves no orbit."""
    for halvings in range(_MAX_HALVINGS):
        trial = values + step / 2**halvings
        state = State.from_array(epoch, trial)
        try:
            return trial, propagate(state, parameters.applied(trial), environment, *span, with_partials=True)
        except PropagationError as error:
            cause = error
    raise EstimationError(f"the fit diverged: {cause}. Check the measurements' frame, time scale and units")


def _linearise(
    index: int,
    parameters: Parameters,
    values: Floats,
    trajectory: Trajectory,
    span: tuple[Epoch, Epoch],
    used: list[Bools] | None,
) -> Linearised:
    series = parameters.series[index]
    inside = (series.epochs >= span[0].ns) & (series.epochs <= span[1].ns)
    rows = np.flatnonzero(inside)
    residuals, slopes = parameters.compare(index, rows, trajectory.states(series.epochs[rows]), values)
    dynamic = slopes[..., :6] @ trajectory.partials(series.epochs[rows])
    slopes[..., : dynamic.shape[-1]] = dynamic
    before = used[index][inside] if used else np.zeros(len(residuals), bool)
    row = Linearised(series, inside, residuals, slopes, before, np.ones(len(residuals)))
    if len(residuals):
        row.used = before | _within_gate(row, residuals, 0.0)
    return row


def _within_gate(row: Linearised, residuals: Floats, uncertainty: Floats | float) -> Bools:
    lengths, components = norm(residuals), residuals.shape[1]
    sigmas = _deviations(row, lengths, None)
    limit = weighting.gate(components) * np.sqrt(sigmas**2 + uncertainty)
    return lengths <= np.maximum(limit, row.series.model_error)


def least_noise(series: Series) -> float:
    return (_LEAST_NOISE_ON_THE_GROUND if series.kind in ground.KINDS else _LEAST_NOISE) * series.model_error


def _deviations(row: Linearised, lengths: Floats, used: Bools | None) -> Floats:
    least = least_noise(row.series)
    return weighting.deviations(lengths, row.series.sigmas[row.inside], row.residuals.shape[1], least, used)


def _edited_step(rows: list[Linearised], parameters: Parameters, values: Floats) -> tuple[Floats, Floats, float]:
    """Solve and edit in turn. Returns the step, the covariance, and the step's size in deviations."""
    rows = [row for row in rows if len(row.residuals)]
    left = [row.residuals for row in rows]
    for attempt in range(_MAX_EDITS):
        for row, residuals in zip(rows, left, strict=True):
            row.sigmas = _deviations(row, norm(residuals), row.used)
            if attempt:
                row.sigmas *= np.sqrt(weighting.correlation_length((residuals / row.sigmas[:, None])[row.used]))
        step, covariance, size = _solve(rows, parameters, values)
        left = [row.residuals - row.slopes @ step for row in rows]
        changed = False
        for row, residuals in zip(rows, left, strict=True):
            # A row that is left out may be far off only because the fit does not know its time well.
            out, uncertainty = row.slopes[~row.used], np.zeros(len(residuals))
            uncertainty[~row.used] = ((out @ covariance) * out).sum(axis=(1, 2)) / residuals.shape[1]
            used = _within_gate(row, residuals, uncertainty)
            if attempt >= _MAX_EDITS // 2:  # a row on the gate's edge must not go in and out for ever
                used &= row.used
            changed |= bool((used != row.used).any())
            row.used = used
        if attempt and not changed:
            break
    return step, covariance, size


def _solve(rows: list[Linearised], parameters: Parameters, values: Floats) -> tuple[Floats, Floats, float]:
    """One linear step, by QR in units of the prior, which keeps the problem well scaled."""
    count, root = len(values), parameters.root
    to_nominal = parameters.nominal - values
    to_nominal[:6] = 0.0
    blocks = [np.hstack([np.eye(count), np.zeros((count, 1))])]
    for row in rows:
        weights = 1 / row.sigmas[row.used, None]
        slopes = (row.slopes[row.used] * weights[..., None]).reshape(-1, count)
        blocks.append(np.column_stack([slopes @ root, (row.residuals[row.used] * weights).ravel()]))
        blocks[-1][:, -1] -= slopes @ to_nominal
    system = np.vstack(blocks)
    if not np.isfinite(system).all():
        raise EstimationError("the fit diverged: its equations are no longer finite")
    triangle = np.asarray(np.linalg.qr(system, mode="r"))
    spread = root @ scipy.linalg.solve_triangular(triangle[:count, :count], np.eye(count))
    step = to_nominal + spread @ triangle[:count, -1]
    moved = sum(float((((row.slopes @ step) / row.sigmas[:, None])[row.used] ** 2).sum()) for row in rows)
    return step, spread @ spread.T, float(np.sqrt(moved))


def cautious_covariance(found: Fit) -> Floats:
    """As if no measurement were better than the force model, so that a faint signature shows nothing."""
    rows = [replace(row, sigmas=np.maximum(row.sigmas, row.series.model_error)) for row in found.rows if len(row.used)]
    return _solve(rows, found.parameters, found.values)[1]


def refit(found: Fit, parameters: Parameters, used: list[Bools] | None = None, values: Floats | None = None) -> Fit:
    """The same measurements with other parameters, starting from a fit's result."""
    flown = found.trajectory
    values = parameters.carried_over(found.parameters, found.values) if values is None else values
    span = flown.start, flown.end
    return fit(parameters, found.epoch, values, span, flown.environment, used or used_rows(found))
