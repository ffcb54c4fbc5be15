"""How much of a fit's residual neither noise nor the force model explains, as a burn leaves it."""

import numpy as np
from scipy.ndimage import median_filter

from services.astro import elements
from services.astro.arrays import Bools, norm
from services.estimation import batch, quality

_FEWEST_ROWS, FEWEST_AFTER = 20, 5
# An explanation must shrink the unexplained residual this many times.
IMPROVEMENT = 5.0


def not_spikes(row: batch.Linearised) -> Bools:
    """The rows that were used, and rejected ones that follow their neighbours, as after a burn."""
    jumps = norm(row.residuals - median_filter(row.residuals, (7, 1), mode="nearest"))
    steps = median_filter(norm(np.diff(row.residuals, axis=0, prepend=row.residuals[:1])), 9, mode="mirror")
    first_or_last = np.isin(np.arange(len(jumps)), (0, len(jumps) - 1))
    return row.used | (~first_or_last & (jumps <= 3 * steps))


def worth_a_search(found: batch.Fit, smooth: list[Bools]) -> bool:
    """Residuals beyond the noise, or a run of rejected rows that follow one another."""
    run = np.ones(FEWEST_AFTER, int)
    runs = (np.convolve(keep & ~row.used, run).max() == FEWEST_AFTER for row, keep in searched(found, smooth))
    return unexplained(found, smooth, found) > 1 or any(runs)


def unexplained(found: batch.Fit, smooth: list[Bools], judge: batch.Fit) -> float:
    """The RMS residual beyond the noise, in units of what can be explained, both as the judge has them."""
    total, count = 0.0, 1
    for (row, keep), (judged, _) in zip(searched(found, smooth), searched(judge, smooth), strict=True):
        values = row.residuals[keep].ravel()
        total += (
            beyond(float(values @ values), len(values) * noise(judge, judged) ** 2, len(values))
            / scale(judge, judged) ** 2
        )
        count += len(values)
    return float(np.sqrt(total / count))


def mean_square(found: batch.Fit, smooth: list[Bools]) -> float:
    """The mean square residual, in units of the force model's error."""
    parts = [(row.residuals[keep] / row.series.model_error).ravel() for row, keep in searched(found, smooth)]
    return float(np.mean(np.concatenate(parts) ** 2))


def beyond(squares: float, of_noise: float, count: int) -> float:
    """A sum of squares less that of its noise, and less what chance adds to it."""
    return max(squares - of_noise * (1 + 4 * np.sqrt(2 / count)), 0.0)


def noise(found: batch.Fit, row: batch.Linearised) -> float:
    period = elements.period(found.values[:6])
    seen = quality.roughness(row.series.epochs, row.residuals[row.used], period) if row.used.sum() > 2 else np.inf
    return float(np.fmin(seen, np.median(row.series.sigmas)))


def scale(found: batch.Fit, row: batch.Linearised) -> float:
    """The residual of one component that noise and the force model together can explain."""
    return float(np.hypot(noise(found, row), row.series.model_error / 4))


def searched(found: batch.Fit, smooth: list[Bools]) -> list[tuple[batch.Linearised, Bools]]:
    pairs = zip(found.rows, smooth, strict=True)
    return [(row, keep) for row, keep in pairs if row.series.kind != "velocity" and keep.sum() >= _FEWEST_ROWS]
