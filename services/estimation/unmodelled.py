"""How much of a fit's residual neither noise nor the force model explains, as a burn leaves it."""

import numpy as np
from scipy.ndimage import median_filter

from services.astro import elements
from services.astro.arrays import Bools, norm
from services.estimation import batch, element_sets, quality

_FEWEST_ROWS, _FEWEST_EACH, FEWEST_AFTER = 20, 6, 5
# Positions show a burn better than the velocities beside them, and element sets have a search of their own.
_NOT_SEARCHED = ("velocity", *element_sets.KINDS)
# An explanation must shrink the unexplained residual this many times.
IMPROVEMENT = 5.0


def not_spikes(found: batch.Fit) -> list[Bools]:
    """The rows that were used, and rejected ones that follow their neighbours or other stations, as after a burn."""
    since = _rejected_together_since(found)
    return [_follows(row) | (row.series.epochs >= since) for row in found.rows]


def _rejected_together_since(found: batch.Fit) -> float:
    """When the newest measurements of several stations began to be rejected, all of them."""
    rows = [row for row in found.rows if row.series.kind not in _NOT_SEARCHED and row.used.any()]
    last_used = max((row.series.epochs[row.used][-1] for row in rows), default=0)
    return last_used + 1 if sum(row.series.epochs[-1] > last_used for row in rows) >= FEWEST_AFTER else np.inf


def _follows(row: batch.Linearised) -> Bools:
    jumps = norm(row.residuals - median_filter(row.residuals, (7, 1), mode="nearest"))
    steps = median_filter(norm(np.diff(row.residuals, axis=0, prepend=row.residuals[:1])), 9, mode="mirror")
    first_or_last = np.isin(np.arange(len(jumps)), (0, len(jumps) - 1))
    return row.used | (~first_or_last & (jumps <= 3 * steps))


def worth_a_search(found: batch.Fit, smooth: list[Bools]) -> bool:
    """Residuals beyond the noise, or a run of rejected rows that follow one another."""
    run = np.ones(FEWEST_AFTER, int)
    runs = (np.convolve(keep & ~row.used, run).max() == FEWEST_AFTER for row, keep in searched(found, smooth))
    return unexplained(found, smooth, found) > 1 or any(runs) or _rejected_together_since(found) < np.inf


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
    chosen = [(row, keep) for row, keep in pairs if row.series.kind not in _NOT_SEARCHED and keep.sum() >= _FEWEST_EACH]
    return chosen if sum(keep.sum() for _, keep in chosen) >= _FEWEST_ROWS else []
