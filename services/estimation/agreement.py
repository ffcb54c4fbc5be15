"""Whether new measurements agree with an orbit's prediction, so that it need not be fitted again."""

from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.arrays import norm
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.estimation.measurements import Series

# In root mean squares of the fit's own residuals. A prediction gets as much again for each orbit of its length.
_NOISE_MARGIN = 4.0


@dataclass(frozen=True)
class Slack:
    """An error of position that does not matter, at the orbit's epoch and as it grows."""

    first_m: float
    growth_m_s: float


def agrees(series: Series, rms: float, bias: float, predicted: Trajectory, epoch: Epoch, slack: Slack) -> bool:
    """`rms` and `bias` are those of this kind and source in the fit, whose last measurement was at `epoch`."""
    states = predicted.states(series.epochs)
    misses, slopes = series.compare(states, np.arange(len(states)))
    elapsed, period = np.maximum(epoch.until(series.epochs), 0.0), float(elements.period(states[0]))
    noise = np.fmax(rms, np.sqrt(misses.shape[1]) * series.sigmas)
    by_position = (norm(slopes[..., :3]) + norm(slopes[..., 3:]) * 2 * np.pi / period).max(axis=1)
    allowed = _NOISE_MARGIN * (noise + rms * elapsed / period) + by_position * (
        slack.first_m + slack.growth_m_s * elapsed
    )
    return bool((norm(misses - bias) <= allowed).all())
