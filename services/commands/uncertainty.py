"""How far a spacecraft may be from its predicted path, for the errors of its orbit, its forces and its burns.

These are the errors of `services.astro.covariance`. They are small and the orbits of a group nearly circular, so
here Hill's equations carry them, at a small part of the cost. An error of a burn or of a force makes the spacecraft
drift. That drift is counted until REACTION_ORBITS after the burn, or after the present if that is later: by then
telemetry has shown it, and the outlook has asked for a new plan.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from services.astro import elements, process_noise
from services.astro.arrays import Floats, Ints, dot, norm, unit
from services.astro.constants import MU_EARTH
from services.astro.dumps import Dumps
from services.astro.frames import rtn_axes
from services.astro.process_noise import Disturbances
from services.astro.time import Epoch, utc_mjd
from services.astro.trajectory import Trajectory
from services.commands.planning import Member
from services.commands.spacecraft import BurnErrors

# The allowance, in standard deviations: a limit that is only just met breaks one time in 44.
SIGMAS = 2.0
REACTION_ORBITS = 3.0
_SAMPLES_AN_ORBIT = 24
# Attitude and shape make this share of the drag's error each spacecraft's own.
_OWN_SHARE = 0.2
_SUNLIGHT_PA, _FOR_EVER_S = 4.56e-6, 1e12
_WEIGHTS = np.logspace(-2, 4, 13)


def position_covariance(member: Member, flown: Trajectory, present: Epoch, epochs: Ints) -> Floats:
    """[epoch, 3, 3], in the spacecraft's RTN axes. `flown` has the burns."""
    return own_covariance(member, flown, present, epochs) + shared_covariance([(member, flown)], present, epochs)


def shared_covariance(flights: Sequence[tuple[Member, Trajectory]], present: Epoch, epochs: Ints) -> Floats:
    """What the density's error adds to one spacecraft, or to the offset of two, which fly through the same air."""
    covariance = np.zeros((len(epochs), 3, 3))
    if known := [
        (member, flown, member.disturbances)
        for member, flown in flights
        if member.disturbances and member.disturbances.pressure_pa
    ]:
        drags = [_drag_m_s2(flown, its.pressure_pa, present) for _, flown, its in known]
        sigma = max(its.noise.density for *_, its in known) * (drags[0] - sum(drags[1:]))
        if utc_mjd(epochs[-1:])[0] >= known[0][1].environment.space_weather.last_observed_mjd + 1:
            sigma *= process_noise.FORECAST_FACTOR
        oldest = min((member for member, *_ in known), key=lambda member: member.state.epoch)
        period, origin = elements.period(oldest.state.array), oldest.state.epoch
        drifting = np.clip(origin.until(epochs), 0.0, max(present - origin, 0.0) + REACTION_ORBITS * period)
        covariance += _of_a_push(sigma, process_noise.DENSITY_MEMORY_S, 2 * np.pi / period, drifting)
    return covariance


def own_covariance(member: Member, flown: Trajectory, present: Epoch, epochs: Ints) -> Floats:
    """All but the `shared_covariance`."""
    times, table = _table(member, flown, present, None if member.covariance is None else member.covariance.tobytes())
    return table[np.searchsorted(times, member.state.epoch.until(epochs))]


@lru_cache(maxsize=32)
def _table(member: Member, flown: Trajectory, present: Epoch, _covariance: bytes | None) -> tuple[Floats, Floats]:
    """Over the whole flight, which every check of it shares. Members compare without their covariance."""
    orbit, origin = member.state.array, member.state.epoch
    rate, period = float(elements.mean_motion(elements.semi_major_axis(orbit))), float(elements.period(orbit))
    step_s = period / _SAMPLES_AN_ORBIT
    times = step_s * np.arange((flown.start - origin) // step_s, (flown.end - origin) // step_s + 2)
    covariance = np.zeros((len(times), 3, 3))
    if member.covariance is not None:
        moved = _hill(rate, times, times) @ _to_hill(orbit, rate)
        covariance += moved @ member.covariance @ moved.mT
    # What the fit of an ephemeris leaves open counts only from its end.
    known, ephemeris = member.disturbances, flown.dynamics.ephemeris
    unaided = ephemeris.end if ephemeris else origin

    def drifting_since(start: Epoch) -> Floats:
        return np.clip(times - (start - origin), 0.0, max(present - start, 0.0) + REACTION_ORBITS * period)

    if known:
        covariance += _of_forces(known, flown, present, rate, drifting_since(origin), drifting_since(unaided))
    if dumps := flown.dynamics.dumps:
        covariance += _of_dumps(dumps, rate, np.maximum(times - (unaided - origin), 0.0), max(present - unaided, 0.0))
    errors, dynamics = member.spacecraft.burn_errors or BurnErrors(), flown.dynamics
    burns = [
        (burn.start, burn.duration_s, burn.delta_v_rtn(dynamics.mass_at(burn.start)))
        for burn in dynamics.burns
        if burn.end > origin
    ]
    for start, duration_s, delta_v in [*burns, *((at, 0.0, np.array(seen)) for at, seen in member.published_burns)]:
        size, lengthwise = float(norm(delta_v)), np.outer(unit(delta_v), unit(delta_v))
        root = errors.sigma_magnitude * lengthwise + np.radians(errors.sigma_pointing_deg) * (np.eye(3) - lengthwise)
        since = np.maximum(times - (start - origin) - duration_s / 2, 0.0)
        drifting = np.minimum(since, max(present - start, 0.0) + REACTION_ORBITS * period)
        moved = _hill(rate, since, drifting)[..., 3:] @ (size * root)
        covariance += moved @ moved.mT
    return times, covariance


def _drag_m_s2(flown: Trajectory, pressure_pa: float, present: Epoch) -> float:
    """With the mean of the areas that it is to have."""
    dynamics = flown.dynamics
    areas = [dynamics.area_at(present), *(change.area_m2 for change in dynamics.areas if change.start > present)]
    return pressure_pa * dynamics.body.cd * sum(areas) / len(areas) / dynamics.mass_at(present)


def _of_forces(
    known: Disturbances, flown: Trajectory, present: Epoch, rate: float, times: Floats, unaided: Floats
) -> Floats:
    """The wandering forces act for `times`, and the errors of the fit for `unaided`."""
    noise, fit, body = known.noise, known.fit, flown.dynamics.body
    drag, light = (
        _drag_m_s2(flown, known.pressure_pa, present),
        _SUNLIGHT_PA * body.cr * body.srp_area_m2 / body.mass_kg,
    )
    covariance = _of_a_push(_OWN_SHARE * noise.density * drag, process_noise.DENSITY_MEMORY_S, rate, times)
    covariance += _of_a_push(noise.along_track_m_s2, process_noise.PUSH_MEMORY_S, rate, times)
    covariance += _of_a_push(float(np.hypot(fit.cd * drag, fit.along_track_m_s2)), _FOR_EVER_S, rate, unaided)
    # Radiation pressure and the radial noise change the eccentricity, which swings twice as far along the track.
    swing = (1.5 * light * flown.dynamics.forces.srp * np.hypot(noise.radiation * times, fit.cr * unaided)) ** 2
    radial, normal = noise.radial_m_s15**2 * times, noise.normal_m_s15**2 * times
    variances = np.column_stack([swing + radial, 4 * swing + 12 * radial, normal]) / (2 * rate**2) + noise.start_m**2
    return np.asarray(covariance + variances[:, :, None] * np.eye(3))


def _of_dumps(dumps: Dumps, rate: float, times: Floats, present_s: float) -> Floats:
    """Each dump drifts as a burn's error does. Their swings have no known phase, so they count by their mean square."""
    period = 2 * np.pi / rate
    reaction, (radial, along, normal) = REACTION_ORBITS * period, dumps.white_m2_s3
    drifting = np.minimum(times, present_s + reaction)
    later = times - drifting  # so many seconds' worth of dumps have drifted for the whole time of reaction
    drift = along * (drifting**3 / 3 + later * reaction**2) + (dumps.sigma_start_m_s * drifting) ** 2
    drift += (dumps.sigma_push_m_s2 * (drifting**2 / 2 + later * reaction)) ** 2
    in_step = (dumps.in_step_m_s2(period)[:, None] * times / 2) ** 2
    raised = 4 * (along * times + dumps.sigma_start_m_s**2 + (dumps.sigma_push_m_s2 * times) ** 2)
    swing = (radial + 4 * along) * times / 2 + 2 * dumps.sigma_start_m_s**2 + in_step[0] + 4 * in_step[1]
    variances = [raised + swing, 9 * drift * rate**2 + 4 * (swing + radial * times), normal * times / 2 + in_step[2]]
    return np.asarray(np.column_stack(variances)[:, :, None] / rate**2 * np.eye(3))


def _of_a_push(sigma_m_s2: float, memory_s: float, rate: float, times: Floats) -> Floats:
    """Of a Gauss-Markov push along the track: once integrated it moves the radius, and twice the place."""
    x, covariance = np.maximum(times / memory_s, 1e-2), np.zeros((len(times), 3, 3))
    faded, squared = -np.expm1(-x), x * x
    covariance[:, 0, 0] = 2 * (x - faded) / squared * (2 * times / rate) ** 2
    covariance[:, 1, 1] = ((2 / 3 * x - 1) * squared + 2 * faded - 2 * x * (1 - faded)) * (3 * times**2 / squared) ** 2
    return sigma_m_s2**2 * covariance


def _hill(rate: float, elapsed: Floats, drifting: Floats) -> Floats:
    """[epoch, 3, 6]: position by the first state. The along-track drift runs only for `drifting` seconds."""
    cos, sin, drift, zero = np.cos(rate * elapsed), np.sin(rate * elapsed), rate * drifting, np.zeros_like(elapsed)
    rows = [
        [4 - 3 * cos, zero, zero, sin / rate, 2 * (1 - cos) / rate, zero],
        [6 * (sin - drift), zero + 1, zero, -2 * (1 - cos) / rate, (4 * sin - 3 * drift) / rate, zero],
        [zero, zero, cos, zero, zero, sin / rate],
    ]
    return np.moveaxis(np.array(rows), -1, 0)


def _to_hill(orbit: Floats, rate: float) -> Floats:
    """From an inertial error to Hill's coordinates. The along-track rate is set to give the true change of period."""
    axes, a, radius = rtn_axes(orbit), float(elements.semi_major_axis(orbit)), float(norm(orbit[:3]))
    matrix = np.kron(np.eye(2), axes)
    matrix[3] += rate * matrix[1]
    raised = 2 * a**2 * np.append(orbit[:3] / radius**3, orbit[3:] / MU_EARTH)
    matrix[4] = (raised - 4 * matrix[0]) * rate / 2
    return np.asarray(matrix, float)


def least_distances(apart: Floats, covariance: Floats) -> Floats:
    """How near each offset [epoch, 3] may come to zero within its ellipsoid of errors.

    The distance along any direction, less the ellipsoid's reach that way, is a lower bound. The line of sight gives
    a first one. Where that matters, better directions are tried, so that a pair which is apart in radius and normal
    is not failed for an error along the track.
    """

    def bound(directions: Floats, offsets: Floats, spread: Floats) -> Floats:
        reach = np.sqrt(np.maximum(np.einsum("...i,...ij,...j->...", directions, spread, directions), 0.0))
        return dot(directions, offsets) - SIGMAS * reach

    distances = np.maximum(norm(apart), 1e-9)
    least = bound(apart / distances[:, None], apart, covariance)
    near = np.flatnonzero((least < distances.min()) & (distances > 1e-9))
    spread, offsets = covariance[near], apart[near]
    scaled = spread / np.maximum(np.trace(spread, axis1=1, axis2=2), 1e-30)[:, None, None]
    directions = unit(np.linalg.solve(np.eye(3) + _WEIGHTS[:, None, None, None] * scaled, offsets[..., None])[..., 0])
    least[near] = np.maximum(least[near], bound(directions, offsets, spread).max(axis=0))
    return np.maximum(least, 0.0)
