"""Reasons, in words, not to trust a solution."""

from collections.abc import Mapping, Sequence

import numpy as np

from services.astro import deviations, elements
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import MU_EARTH
from services.astro.state import State
from services.astro.time import NS, Epoch
from services.estimation import element_sets, ground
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
# An element set is itself a fit, and counts as so many measurements.
_WORTH_OF_A_SET = 4
# One rejected measurement at the end is an outlier only if the others follow each other within this share of an orbit.
_DENSE_ORBITS = 1 / 8
# A station's residuals may be this many times what they were; and noise is less alike than this from one to the next.
_USUAL_MARGIN, _ALIKE = 4.0, 0.5
# A part of the orbit is unseen where its deviation is over this share of the semi-major axis: 10 km in GEO.
_UNSEEN_RAD = 2.5e-4
_UNSEEN = {
    "along_track": "the place along the track",
    "eccentricity": "the eccentricity",
    "plane": "the orbit's plane",
}

_KINDS = {
    "m": ("position", "range", "relative_range", "relative_position", "relative_curvilinear", *element_sets.KINDS),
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
    if used.sum() >= (1 if series.source == element_sets.SOURCE else 3) and residuals.rms > (
        limit := _largest_rms(series, residuals, period_s)
    ):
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
    rough = roughness(series.epochs, values, period_s) if np.isnan(stated).any() else 0.0
    unstated = min(_WANDER_MARGIN * rough, _NOISIEST * series.model_error)
    allowed = np.where(np.isnan(stated), unstated, _NOISE_MARGIN * stated)
    return float(np.sqrt(values.shape[1] * np.mean(allowed**2)) + _MODEL_MARGIN * series.model_error)


def orbit_doubts(state: State, covariance: Floats, residuals: list[Residuals]) -> list[str]:
    found = []
    epochs = np.unique(np.concatenate([one.epochs[one.used] for one in residuals]))
    sets = sum(int(one.used.sum()) for one in residuals if one.kind == element_sets.KINDS[0])
    if len(epochs) + (_WORTH_OF_A_SET - 1) * sets < FEWEST_GOOD:
        noun = "element sets" if sets == len(epochs) else "measurements"
        found.append(f"too little data: {len(epochs)} {noun} cannot show which of them are wrong")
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


def newest_rejected(residuals: Sequence[Residuals], period_s: float) -> tuple[list[str], list[str]]:
    """A doubt, or for one outlier in dense data a warning, if the newest measurements of any kind were left out."""
    counted = [one for one in residuals if one.kind not in ("velocity", "semi_major_axis")]
    epochs, used = (np.concatenate([getattr(one, name) for one in counted]) for name in ("epochs", "used"))
    last_set = [one for one in counted if one.source == element_sets.SOURCE and one.epochs[-1] == epochs.max()]
    if lost := [one.kind for one in last_set if not one.used[-1]]:
        return [f"the newest element set was rejected for its {lost[0]}: the orbit may have changed"], []
    if not used.any() or not (run := int((epochs > epochs[used].max()).sum())):
        return [], []
    since, known = Epoch(int(epochs[epochs > epochs[used].max()].min())), Epoch(int(epochs[used].max()))
    if run > 1:
        return [f"the newest {run} measurements, from {since}, were rejected: the orbit may have changed then"], []
    said = f"the newest measurement, of {since}, was rejected"
    if since - known > _DENSE_ORBITS * period_s:
        return [f"{said}: the orbit may have changed since {known}"], []
    return [], [f"{said} as an outlier; a burn just before it would look the same"]


def station_doubts(
    series: Sequence[Series], residuals: Sequence[Residuals], usual_rms: Mapping[tuple[str, str], float]
) -> list[str]:
    """Sparse tracking cannot tell its own noise from an orbit that is wrong, so where none is stated, ask elsewhere.

    Noise is not alike from one measurement to the next, nor far above what the station has given before.
    """
    pairs = zip(series, residuals, strict=True)
    judged = [(one, left) for one, left in pairs if one.kind in ground.KINDS and np.isnan(one.sigmas).all()]
    advice = "look for a burn that was not reported, or state the station's sigma if it is that noisy"
    found = [
        f"{one.source} {one.kind} residuals of {left.rms:.4g} {UNITS[one.kind]} RMS are far over the {usual:.4g} "
        f"that it has given before: {advice}"
        for one, left in judged
        if (usual := usual_rms.get((one.kind, one.source))) and left.rms > max(_USUAL_MARGIN * usual, one.model_error)
    ]
    for kind in ("range", "range_rate"):
        alike = [(one, left) for one, left in judged if one.kind == kind]
        epochs = np.concatenate([[], *(left.epochs[left.used] for _, left in alike)])
        values = np.concatenate([[], *(left.values[left.used, 0] for _, left in alike)])[epochs.argsort(kind="stable")]
        if len(values) < FEWEST_GOOD or (rms := float(np.sqrt(np.mean(values**2)))) <= alike[0][0].model_error:
            continue
        if values[1:] @ values[:-1] > max(_ALIKE, 3 / np.sqrt(len(values))) * (values @ values):
            found.append(f"{kind} residuals of {rms:.4g} {UNITS[kind]} RMS follow a pattern, unlike noise: {advice}")
    return found


def unseen_parts(state: State, covariance: Floats) -> dict[str, str]:
    """Each with its doubt."""
    sigmas, limit = deviations.sigmas_m(state.array, covariance), _UNSEEN_RAD * elements.semi_major_axis(state.array)
    return {
        part: f"the data does not show {words}, which is uncertain by {sigmas[part] / 1e3:.3g} km: "
        "add fixes, angles, element sets or another station's ranges"
        for part, words in _UNSEEN.items()
        if sigmas[part] > limit
    }
