"""The covariance of a prediction: the orbit's own, and what uncertain forces and burns add on the way.

Every error is first referred to the orbit's epoch through the inverse of the transition matrix. There the errors
simply add up, step by step, and one transition matrix carries their sum to any time. It is linear, but for a term
that follows a long error round the curve of the orbit.
"""

import numpy as np

from services.astro import deviations, elements, frames
from services.astro import process_noise as noises
from services.astro.arrays import Floats, Ints, norm
from services.astro.dumps import Dumps
from services.astro.environment import EarthOrientation
from services.astro.process_noise import FitErrors, ProcessNoise
from services.astro.time import Epoch, spaced, utc_mjd
from services.astro.trajectory import CD_COLUMN, CR_COLUMN, Trajectory

_STEPS_AN_ORBIT, _AT_ONCE = 24, 20_000
# At the orbit's epoch, the semi-major axis is known this much better than the position.
_START_SHARES = np.array([1.0, 0.05, 0.5, 0.5, 1.0, 1.0])
_LEAST_CORRELATION_EIGENVALUE = 1e-12


def predicted_covariance(
    flown: Trajectory,
    origin: Epoch,
    epochs: Ints,
    covariance: Floats,
    noise: ProcessNoise,
    fit: FitErrors,
    burn_errors: tuple[float, float],
) -> Floats:
    """[epoch, 6, 6] in GCRF. `flown` has partials by its state at `origin`, of which `covariance` is.

    `burn_errors` are one deviation of a burn's size, as a share, and of its direction, in radians.
    """
    of_model = deviations.covariance_of(flown.state(origin).array, noise.start_m * _START_SHARES)
    at_origin = np.tile(covariance + of_model, (len(epochs), 1, 1))
    for side, end in ((epochs > origin.ns, epochs.max()), (epochs < origin.ns, epochs.min())):
        if side.any():
            grid = _grid(flown, origin, Epoch(int(end)))
            added = _added(flown, grid, noise, fit, burn_errors).reshape(len(grid), 36)
            elapsed, wanted = np.abs(origin.until(grid)), np.abs(origin.until(epochs[side]))
            at_origin[side] += np.column_stack([np.interp(wanted, elapsed, one) for one in added.T]).reshape(-1, 6, 6)
    for first in range(0, len(epochs), _AT_ONCE):
        part = slice(first, first + _AT_ONCE)
        carry = flown.partials(epochs[part])[..., :6]
        at_origin[part] = _definite(_curved(carry @ at_origin[part] @ carry.mT, flown.states(epochs[part])))
    return at_origin


def in_frame(covariances: Floats, epochs: Ints, frame: frames.Frame, earth: EarthOrientation) -> Floats:
    """From GCRF."""
    columns = [frames.convert(np.tile(one, (len(epochs), 1)), epochs, "GCRF", frame, earth) for one in np.eye(6)]
    turn = np.stack(columns, axis=-1)
    turned = turn @ covariances @ turn.mT
    return np.asarray(turned + turned.mT) / 2


def _grid(flown: Trajectory, origin: Epoch, end: Epoch) -> Ints:
    """From the origin outwards, with the edges of the burns."""
    low, high = sorted((origin, end))
    edges = [edge.ns for burn in flown.dynamics.burns for edge in (burn.start, burn.end) if low < edge < high]
    even = spaced(low, high, elements.period(flown.state(origin).array) / _STEPS_AN_ORBIT)
    return np.union1d(even, [low.ns, high.ns, *edges])[:: 1 if origin < end else -1]


def _added(
    flown: Trajectory, grid: Ints, noise: ProcessNoise, fit: FitErrors, burn_errors: tuple[float, float]
) -> Floats:
    """[grid, 6, 6]: all that has been added by each time, referred to the first."""
    middles, steps = grid[:-1] + np.diff(grid) // 2, np.abs(np.diff(grid)) / 1e9
    kicks = np.linalg.inv(flown.partials(middles)[..., :6])[..., 3:] @ frames.rtn_axes(flown.states(middles)).mT
    partials, body = flown.partials(grid), flown.dynamics.body
    by_coefficient = np.diff(np.linalg.solve(partials[..., :6], partials[..., [CD_COLUMN, CR_COLUMN]]), axis=0)
    drag, light = by_coefficient[..., 0] * body.cd, by_coefficient[..., 1] * body.cr
    push = kicks[..., 1] * steps[:, None]
    forecast = utc_mjd(middles) >= flown.environment.space_weather.last_observed_mjd + 1
    forces = (
        (drag * np.where(forecast, noises.FORECAST_FACTOR, 1.0)[:, None] * noise.density, noises.DENSITY_MEMORY_S),
        (light * noise.radiation, noises.RADIATION_MEMORY_S),
        (push * noise.along_track_m_s2, noises.PUSH_MEMORY_S),
        (drag * fit.cd, np.inf),
        (light * fit.cr, np.inf),
        (push * fit.along_track_m_s2, np.inf),
    )
    effects, memories = zip(*forces, strict=True)
    apart_s = np.append(0.0, np.abs(np.diff(middles)) / 1e9)
    added = _gauss_markov(np.stack(effects, axis=-1), np.exp(-apart_s[:, None] / np.array(memories)))
    white = kicks * np.array([noise.radial_m_s15, 0.0, noise.normal_m_s15]) * np.sqrt(steps)[:, None, None]
    added += white @ white.mT
    if dumps := flown.dynamics.dumps:
        added += _of_dumps(dumps, flown, middles, kicks, steps)
    for burn in flown.dynamics.burns:
        if (during := (middles >= burn.start.ns) & (middles < burn.end.ns)).any():
            along = np.outer(burn.direction_rtn, burn.direction_rtn)
            size = float(norm(burn.delta_v_rtn(flown.dynamics.mass_at(burn.start)))) / burn.duration_s
            root = size * (burn_errors[0] * along + burn_errors[1] * (np.eye(3) - along))
            errors = kicks[during] @ root * steps[during, None, None]
            added[during] += _gauss_markov(errors, np.ones((len(errors), 3)))
    return np.concatenate([np.zeros((1, 6, 6)), np.cumsum(added, axis=0)])


def _of_dumps(dumps: Dumps, flown: Trajectory, middles: Ints, kicks: Floats, steps: Floats) -> Floats:
    """What each step adds. Those that a fit has found are in its own covariance."""
    ahead, period = middles > dumps.start.ns, elements.period(flown.states(middles[:1])[0])
    kicks, angles = kicks * ahead[:, None, None], 2 * np.pi * dumps.start.until(middles)[:, None, None] / period
    white, in_step = kicks * np.sqrt(dumps.white_m2_s3 * steps[:, None, None]), kicks * dumps.in_step_m_s2(period)
    lasting = [kicks[..., 1:2] * dumps.sigma_push_m_s2, in_step * np.cos(angles), in_step * np.sin(angles)]
    effects = np.concatenate(lasting, axis=-1) * steps[:, None, None]
    added = white @ white.mT + _gauss_markov(effects, np.ones((len(steps), effects.shape[-1])))
    first = kicks[np.argmax(ahead), :, 1] * dumps.sigma_start_m_s
    added[np.argmax(ahead)] += np.outer(first, first)
    return np.asarray(added)


def _gauss_markov(effects: Floats, kept: Floats) -> Floats:
    """What each step adds, for forces with effects [step, 6, force] that keep so much of the step before."""
    remembered, so_far = np.empty_like(effects), np.zeros(effects.shape[1:])
    for k, (effect, share) in enumerate(zip(effects, kept, strict=True)):
        so_far = remembered[k] = effect + share * so_far
    crossed = effects @ remembered.mT
    return np.asarray(crossed + crossed.mT - effects @ effects.mT)


def _curved(covariances: Floats, states: Floats) -> Floats:
    """An error of an angle along the orbit leaves the straight line by half its square, towards the Earth."""
    along = frames.rtn_axes(states)[:, 1]
    angle_squared = np.einsum("ni,nij,nj->n", along, covariances[:, :3, :3], along) / norm(states[:, :3]) ** 2
    return np.asarray(covariances + 0.75 * angle_squared[:, None, None] ** 2 * states[:, :, None] * states[:, None])


def _definite(covariances: Floats) -> Floats:
    """Rounding must not leave a long, thin ellipsoid with an axis of no length."""
    sigmas = np.sqrt(np.abs(np.einsum("nii->ni", covariances)))
    scale = sigmas[:, :, None] * sigmas[:, None]
    values, vectors = np.linalg.eigh((covariances + covariances.mT) / (2 * scale))
    return np.asarray((vectors * np.maximum(values, _LEAST_CORRELATION_EIGENVALUE)[:, None]) @ vectors.mT * scale)
