"""How much each measurement counts: noise levels, serial correlation and outlier gates."""

import numpy as np
from scipy.special import chdtri

from services.astro.arrays import Bools, Floats

# A good measurement falls outside the gate this seldom.
_FALSE_ALARM = 1e-5
_FEWEST_FOR_CORRELATION = 30


def gate(components: int) -> float:
    """The longest residual, in deviations of one component, that is not an outlier."""
    return float(np.sqrt(chdtri(components, _FALSE_ALARM)))


def robust_deviation(lengths: Floats, components: int) -> float:
    """One component's deviation from the median length, so that half the rows can be wild."""
    return float(np.median(lengths) / np.sqrt(chdtri(components, 0.5)))


def deviations(lengths: Floats, stated: Floats, components: int, least: float, used: Bools | None) -> Floats:
    """Each row's deviation: as stated unless the residuals show more, else as the residuals show.

    With `used`, the level is the RMS of those rows; without, it is the robust one of all rows.
    """
    known = ~np.isnan(stated)
    result = np.where(known, stated, 1.0)
    for rows, floor in ((known, 1.0), (~known, least)):
        if not rows.any():
            continue
        scaled = lengths / result
        if used is None or not (rows & used).any():
            level = robust_deviation(scaled[rows], components)
        else:
            chosen = scaled[rows & used]
            spare = max(components * len(chosen) - 6, 1)
            level = float(np.sqrt(chosen @ chosen / spare))
        by_chance = rows is known and level < 1 + 3 / np.sqrt(2 * components * rows.sum())
        result[rows] *= 1.0 if by_chance else max(level, floor)
    return result


def correlation_length(residuals: Floats) -> float:
    """How many successive rows are worth one independent row: 1 for white noise.

    This is the integrated autocorrelation, summed while it stays significant.
    """
    count = len(residuals)
    if count < _FEWEST_FOR_CORRELATION or not residuals.any():
        return 1.0
    power = (np.abs(np.fft.rfft(residuals, 2 * count, axis=0)) ** 2).sum(axis=1)
    products = np.fft.irfft(power)[:count]
    correlation = products[1:] / products[0]
    faded = np.flatnonzero(correlation < 4 / np.sqrt(residuals.size))
    return float(1 + 2 * correlation[: faded[0] if len(faded) else None].sum())


def persistent_error(residuals: Floats) -> float:
    """One component's deviation of the part of the residuals that lasts from row to row: 0 for white noise."""
    if correlation_length(residuals) == 1:
        return 0.0
    return float(np.sqrt(max(float(np.mean(residuals[1:] * residuals[:-1])), 0.0)))
