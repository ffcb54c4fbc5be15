"""How a prediction came true, and what a run of such scores says of a spacecraft's process noise.

Each score gives the likelihood of every scale of that noise, so one in which the fits' own errors hide the noise
says nothing either way. The errors count as Student's t, so that one surprise does not rule the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from services.astro.arrays import Floats, Vector, as_vector
from services.astro.dynamics import Dynamics
from services.astro.environment import Environment
from services.astro.frames import rtn_axes
from services.astro.propagator import propagate
from services.estimation.solution import Solution
from services.estimation.uncertainty import Uncertainty

# A quiet spell is no promise, so the scale does not go below a half.
_SCALES = 2 ** np.arange(-1, 6.1, 0.5)
_PRIOR_SPREAD, _DEGREES_OF_FREEDOM = 0.6, 5.0
# What is this far off even at the largest scale is a burn or a fault, and not noise.
_BEYOND_NOISE = 5.0


@dataclass(frozen=True)
class Scored:
    """The new orbit less the prediction. `likelihoods` are logarithms, and None where noise cannot explain it."""

    error_rtn_m: Vector
    sigma_rtn_m: Vector
    mahalanobis: float
    likelihoods: list[float] | None


def scored(earlier: Uncertainty, dynamics: Dynamics, new: Solution, environment: Environment) -> Scored:
    """The stated covariance is that of the prediction and of the new orbit together."""
    epochs, axes = np.array([new.state.epoch.ns]), rtn_axes(new.state.array)
    flown = propagate(earlier.state, dynamics, environment, new.state.epoch, with_partials=True)
    error = axes @ (new.state.array - flown.states(epochs)[0])[:3]
    stated, without = (
        axes @ (one.along(flown, epochs)[0] + new.covariance)[:3, :3] @ axes.T
        for one in (earlier, replace(earlier, noise_scale=0.0))
    )
    values, vectors = np.linalg.eigh((stated - without) / earlier.noise_scale**2)
    covariances = without + _SCALES[:, None, None] ** 2 * ((vectors * np.maximum(values, 0.0)) @ vectors.T)
    squares = _squares(error, covariances)
    likelihoods = (
        -(np.linalg.slogdet(covariances)[1] + (_DEGREES_OF_FREEDOM + 3) * np.log1p(squares / _DEGREES_OF_FREEDOM)) / 2
    )
    return Scored(
        as_vector(error),
        as_vector(np.sqrt(np.diag(stated))),
        float(np.sqrt(_squares(error, stated[None])[0])),
        (likelihoods - likelihoods.max()).round(3).tolist() if squares[-1] < _BEYOND_NOISE**2 else None,
    )


def _squares(error: Floats, covariances: Floats) -> Floats:
    return np.asarray(np.linalg.solve(covariances, error[:, None])[..., 0] @ error)


def noise_scale(likelihoods: Sequence[Sequence[float]]) -> float:
    """The likeliest, against the usual noise: 1 without scores."""
    fine = np.linspace(np.log(_SCALES[0]), np.log(_SCALES[-1]), 141)
    total = np.interp(fine, np.log(_SCALES), np.reshape(likelihoods, (-1, len(_SCALES))).sum(axis=0))
    return round(float(np.exp(fine[np.argmax(total - (fine / _PRIOR_SPREAD) ** 2 / 2)])), 3)
