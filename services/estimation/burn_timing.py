"""What the unknown times of detected burns add to an orbit's covariance.

The fit holds those times fixed. That matters for a burn which only the last few measurements show: an earlier and
smaller one would have moved them just as far.
"""

import numpy as np

from services.astro.arrays import Floats, Ints
from services.astro.frames import rtn_axes
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.estimation import batch
from services.estimation.parameters import Impulse

_NUDGE_S = 2.0


def kicks(flown: Trajectory, times: Ints) -> Floats:
    """[time, 6, 3]: the change of the first state that acts, from each time on, as an RTN impulse there."""
    return np.asarray(np.linalg.inv(flown.partials(times)[..., :6])[..., 3:] @ rtn_axes(flown.states(times)).mT)


def added_covariance(found: batch.Fit, end: Epoch) -> Floats:
    """Of the state at the end. Beforehand, a burn's time is taken to be anywhere between two measurements."""
    detected, flown = [one for one in found.parameters.impulses if one.detected], found.trajectory
    if not detected:
        return np.zeros((6, 6))
    rows = [row for row in found.rows if row.used.any()]
    epochs = np.concatenate([np.repeat(row.series.epochs[row.used], row.residuals.shape[1]) for row in rows])
    slopes = np.vstack(
        [(row.slopes / row.sigmas[:, None, None])[row.used].reshape(-1, len(found.values)) for row in rows]
    )
    distinct, shifts, columns = np.unique(epochs), [], []
    for impulse in detected:
        middle = int(np.clip((impulse.start + impulse.duration_s / 2).ns, distinct[0] + 3e9, distinct[-1] - 3e9))
        after = int(np.searchsorted(distinct, middle))
        sigma_s = (distinct[after] - distinct[after - 1]) / 1e9 / np.sqrt(12)
        early, late = kicks(flown, Epoch(middle).plus(np.array([-_NUDGE_S, _NUDGE_S]) / 2))
        delta_v = found.values[found.parameters.columns[impulse]] * impulse.duration_s
        shifts.append((late - early) / _NUDGE_S @ delta_v * sigma_s)
        columns.append((epochs > middle) * (slopes[:, :6] @ shifts[-1]))
    moved = np.column_stack(columns)
    # The fit's parameters follow a shift as far as they can; what they cannot follow shows the shift.
    followed = found.covariance @ (slopes.T @ moved)
    values, vectors = np.linalg.eigh(moved.T @ moved - (slopes.T @ moved).T @ followed)
    partials = flown.partials(np.array([end.ns]))[0]
    at_end = partials[:, :6] @ np.column_stack(shifts) - partials @ followed[: partials.shape[1]]
    root = at_end @ vectors / np.sqrt(1 + np.maximum(values, 0.0))
    for impulse in barely_seen(found):
        delta_v = found.values[found.parameters.columns[impulse]] * impulse.duration_s
        sizes = np.column_stack([delta_v, np.linalg.norm(delta_v) / 2 * np.eye(3)])
        root = np.hstack([root, np.vstack([np.zeros((3, 4)), rtn_axes(flown.state(end).array).T @ sizes])])
    return np.asarray(root @ root.T)


def barely_seen(found: batch.Fit) -> list[Impulse]:
    """Burns that only the newest measurements follow. They show a change of place, but hardly that of velocity."""
    epochs = np.unique(np.concatenate([row.series.epochs[row.used] for row in found.rows]))
    detected = (one for one in found.parameters.impulses if one.detected)
    return [one for one in detected if (epochs > one.start.ns).sum() <= 2 or one.end.ns >= epochs[-1]]
