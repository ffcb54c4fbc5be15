"""Reasons, in words, not to trust a solution."""

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import MU_EARTH
from services.astro.state import State
from services.astro.time import NS, Epoch
from services.estimation.measurements import Series
from services.estimation.solution import Residuals

MOST_REJECTED = 0.2
FEWEST_GOOD = 10
# A run of rejected measurements at the end is what a burn that nobody reported looks like.
_TRAILING_RUN = 3
# Residuals may be this many times the noise, beside this many times the force model's own error.
_NOISE_MARGIN, _MODEL_MARGIN = 3.0, 2.0
# Receivers wander, so noise that is judged from the residuals gets more room, up to a ceiling.
_WANDER_MARGIN, _NOISIEST, _LAGS_AN_ORBIT = 4.0, 100.0, 20
_WIDEST_DRIFT_RAD = 1e-3

_KINDS = {
    "m": ("position", "range", "relative_range", "relative_position", "relative_curvilinear"),
    "m/s": ("velocity", "range_rate"),
    "deg": ("azimuth", "elevation", "relative_azimuth", "relative_elevation"),
}
UNITS = {kind: unit for unit, kinds in _KINDS.items() for kind in kinds}


def series_doubts(series: Series, residuals: Residuals, period_s: float) -> list[str]:
    name = series.kind if series.source == "telemetry" else f"{series.source} {series.kind}"
    used, found = residuals.used, []
    if (~used).mean() > MOST_REJECTED and (~used).sum() > 1:
        found.append(
            f"{(~used).sum()} of {len(used)} {name} measurements were rejected, over the limit of "
            f"{MOST_REJECTED:.0%}: the data is bad or a burn was not reported"
        )
    run = int(np.argmax(used[::-1])) if used.any() else 0
    if run >= _TRAILING_RUN:
        found.append(
            f"the last {run} {name} measurements, from {Epoch(int(series.epochs[-run]))}, were all rejected: "
            "the orbit may have changed then"
        )
    if used.sum() >= 3 and residuals.rms > (limit := _largest_rms(series, residuals, period_s)):
        unit = UNITS[series.kind]
        found.append(
            f"{name} residuals of {residuals.rms:.4g} {unit} RMS exceed the {limit:.4g} {unit} that noise "
            "explains: look for a burn that was not reported, a wrong frame, time scale or sigma"
        )
    return found


def roughness(epochs: Ints, values: Floats, period_s: float) -> float:
    """One component's noise: what varies faster in the residuals than an error of the orbit can."""
    spacing = max(float(np.median(np.diff(epochs))) / NS, 1e-3)
    lag = int(np.clip(period_s / _LAGS_AN_ORBIT / spacing, 1, len(values) // 3))
    return float(np.sqrt(np.mean((values[2 * lag :] - 2 * values[lag:-lag] + values[: -2 * lag]) ** 2) / 6))


def _largest_rms(series: Series, residuals: Residuals, period_s: float) -> float:
    values, stated = residuals.values[residuals.used], series.sigmas[residuals.used]
    unstated = min(_WANDER_MARGIN * roughness(series.epochs, values, period_s), _NOISIEST * series.model_error)
    allowed = np.where(np.isnan(stated), unstated, _NOISE_MARGIN * stated)
    return float(np.sqrt(values.shape[1] * np.mean(allowed**2)) + _MODEL_MARGIN * series.model_error)


def orbit_doubts(state: State, covariance: Floats, residuals: list[Residuals]) -> list[str]:
    found = []
    epochs = np.unique(np.concatenate([one.epochs[one.used] for one in residuals]))
    if len(epochs) < FEWEST_GOOD:
        found.append(f"too little data: {len(epochs)} measurements cannot show which of them are wrong")
    a = float(elements.semi_major_axis(state.array))
    radius = float(norm(state.position_m))
    slope = 2 * a**2 * np.append(state.array[:3] / radius**3, state.array[3:] / MU_EARTH)
    drift = 3 * np.pi * float(np.sqrt(slope @ covariance @ slope))
    if drift > _WIDEST_DRIFT_RAD * a:
        found.append(
            f"too little data: after an arc of {(epochs[-1] - epochs[0]) / NS:.0f} s the position grows "
            f"uncertain by {drift / 1e3:.0f} km an orbit"
        )
    return found
