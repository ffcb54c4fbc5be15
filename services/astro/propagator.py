"""Numerical propagation: checks the input, prepares plain numbers for the kernel, and runs it."""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import get_args

import numpy as np

from services.astro import atmosphere, elements, tables
from services.astro.arrays import Floats, norm, unit
from services.astro.constants import DAY, J2, R_EARTH, REENTRY_ALTITUDE
from services.astro.dynamics import Dynamics, Push, Shape
from services.astro.environment import Environment
from services.astro.ephemeris import Ephemeris
from services.astro.frames import rotate
from services.astro.kernel import forces, gravity, integrator, partials, series
from services.astro.kernel import sky as sky_kernel
from services.astro.sky import Sky
from services.astro.state import State
from services.astro.time import Epoch, utc_mjd
from services.astro.trajectory import Followed, Trajectory
from services.errors import PropagationError

_GRADIENT_DEGREE = 8
_SCOUT_DEGREE = 4
_NO_PROFILE = np.empty((0, 3))
_AIR = {"none": forces.NO_AIR, "exponential": forces.EXPONENTIAL_AIR, "nrlmsise00": forces.PROFILE_AIR}
# Density is sampled this often on a circular orbit, and more often as eccentricity sharpens it.
_DENSITY_STEP_S = 180.0

Pieces = list[tuple[Floats, Floats]]


def propagate(
    state: State,
    dynamics: Dynamics,
    environment: Environment,
    end: Epoch,
    start: Epoch | None = None,
    *,
    with_partials: bool = False,
    refinement: float = 1.0,
) -> Trajectory:
    """The trajectory through `state` that covers its epoch, `end` and `start`, in whichever order.

    `refinement` divides every step; comparing two runs shows the integration error.
    """
    first, *_, last = sorted((state.epoch, end, start or end))
    if dynamics.ephemeris:
        return _followed(dynamics.ephemeris.over(first, last), dynamics, environment, first, last, with_partials)
    orbit = state.in_frame("GCRF", environment.earth_orientation).array
    _check(orbit, dynamics, last)
    sky = Sky.covering(np.array([first.ns, last.ns]), environment.earth_orientation)
    pushes = (*dynamics.pushes, *_pushes_of_dumps(dynamics, last))
    flight = _Flight(_model(orbit, dynamics, pushes, sky, refinement), dynamics, environment, sky)

    vectors = np.zeros((1 + with_partials * (partials.FIRST_PUSH + len(pushes)), 6))
    vectors[0] = orbit
    if with_partials:
        vectors[1:7] = np.eye(6)
    pieces: Pieces = []
    if first < state.epoch:
        pieces += [(a[::-1], b[::-1]) for a, b in reversed(flight.fly(vectors.copy(), state.epoch, first))]
    if last > state.epoch or not pieces:
        pieces += flight.fly(vectors, state.epoch, max(last, state.epoch + 1e-3))
    spans, segments = (np.ascontiguousarray(np.concatenate(part)) for part in zip(*pieces, strict=True))
    if with_partials and len(pushes) > len(dynamics.pushes):  # the dumps are no parameters
        segments = np.ascontiguousarray(segments[:, : 3 * (1 + partials.FIRST_PUSH + len(dynamics.pushes))])
    return Trajectory(first, last, dynamics, environment, sky, spans, segments)


def _followed(
    rows: Ephemeris, dynamics: Dynamics, environment: Environment, first: Epoch, last: Epoch, with_partials: bool
) -> Followed:
    free, first, last = replace(dynamics, ephemeris=None), min(first, rows.start), max(last, rows.end)
    coast = propagate(rows.row(0), free, environment, last, first, with_partials=with_partials)
    offsets = rows.offsets_from(coast.states(rows.epochs)) if len(rows.epochs) > 1 else None
    before, after = (propagate(rows.row(k), free, environment, until) for k, until in ((0, first), (-1, last)))
    return Followed(
        first, last, dynamics, environment, coast.sky, coast.spans, coast.segments, rows, offsets, before, after
    )


def _pushes_of_dumps(dynamics: Dynamics, last: Epoch) -> list[Push]:
    if not (dumps := dynamics.dumps) or dumps.start >= last:
        return []
    return [Push(dumps.start, last + DAY, axis, size) for axis, size in enumerate(dumps.push_rtn_m_s2.tolist()) if size]


def _check(orbit: Floats, dynamics: Dynamics, last: Epoch) -> None:
    if not np.isfinite(orbit).all():
        raise PropagationError("the state is not finite")
    if norm(orbit[:3]) < R_EARTH:
        raise PropagationError("the position is inside the Earth")
    if not 0 < elements.semi_major_axis(orbit) < 1e9:
        raise PropagationError("the state is not on a closed orbit about the Earth")
    if dynamics.mass_at(last) <= 0:
        raise PropagationError("the burns use more propellant than the spacecraft's whole mass")


@lru_cache(maxsize=32)
def _field(degree: int, order: int) -> Floats:
    return gravity.pack(tables.gravity_coefficients(), degree, min(order, degree))


def _model(orbit: Floats, dynamics: Dynamics, acting: tuple[Push, ...], sky: Sky, refinement: float) -> forces.Model:
    model, body = dynamics.forces, dynamics.body
    pushes = [
        (p.start - sky.origin, p.end - sky.origin, p.axis, get_args(Shape).index(p.shape), p.acceleration_m_s2)
        for p in acting
    ]
    near_equator = bool(pushes) and abs(unit(elements.angular_momentum(orbit))[2]) > 0.99
    return forces.Model(
        sky=sky.rows,
        field=_field(model.gravity_degree, model.gravity_order),
        coarse_field=_field(min(model.gravity_degree, _GRADIENT_DEGREE), model.gravity_order),
        pushes=np.array(pushes, float).reshape(-1, 5),
        j2=J2 if model.gravity_degree >= 2 else 0.0,
        cd=float(body.cd),
        cr=float(body.cr),
        srp_area=float(body.srp_area_m2 if model.srp else 0),
        sun_moon=model.sun_moon,
        tides=model.solid_tides,
        relativity=model.relativity,
        air=_AIR[model.drag] if body.drag_area_m2 or dynamics.areas else forces.NO_AIR,
        phase_axis=0 if near_equator else 2,
        refinement=float(refinement),
    )


class _Flight:
    """One spacecraft's way through the kernel. Times are seconds from the sky table's origin."""

    def __init__(self, model: forces.Model, dynamics: Dynamics, environment: Environment, sky: Sky) -> None:
        self.model, self.dynamics, self.environment, self.sky = model, dynamics, environment, sky
        self.burns = [(burn.start - sky.origin, burn.end - sky.origin, burn) for burn in dynamics.burns]
        self.switches = {time for on, off, _ in self.burns for time in (on, off)}
        self.switches.update(model.pushes[:, :2].ravel().tolist())
        self.switches.update(change.start - sky.origin for change in dynamics.areas)
        scout_field = _field(min(dynamics.forces.gravity_degree, _SCOUT_DEGREE), dynamics.forces.gravity_order)
        self.scout = model._replace(
            field=scout_field, srp_area=0.0, tides=False, relativity=False, air=forces.EXPONENTIAL_AIR
        )

    def fly(self, vectors: Floats, start: Epoch, end: Epoch) -> Pieces:
        origin = self.sky.origin
        if self.model.air != forces.PROFILE_AIR:
            return [self._integrate(self.model, self._arcs(start - origin, end - origin), _NO_PROFILE, vectors)]
        eccentricity = float(norm(elements.eccentricity_vector(vectors[0])))
        step = _DENSITY_STEP_S / (1 + min(40 * eccentricity, 8)) / self.model.refinement
        pieces = []
        for (first, first_mjd), (last, last_mjd) in pairwise(self._blocks(start, end)):
            arcs = self._arcs(first, last)
            share = np.linspace(0, 1, max(math.ceil(abs(last - first) / step - 1e-6) + 1, series.STENCIL))
            positions = self._scouted(arcs, vectors[0], first + share * (last - first))
            mjd = first_mjd + share * (last_mjd - first_mjd)
            profile = atmosphere.profile(mjd, positions, self.environment.space_weather)
            pieces.append(self._integrate(self.model, arcs, profile, vectors))
        return pieces

    def _blocks(self, start: Epoch, end: Epoch) -> list[tuple[float, float]]:
        """Time and UTC date of the span's ends, and of each change of the space-weather indices."""
        low, high = sorted((start, end))
        first, last = utc_mjd(np.array([low.ns, high.ns])).tolist()
        a_day, margin = DAY / atmosphere.BLOCK_S, 1e-4
        inner = np.arange(math.ceil(first * a_day + margin), last * a_day - margin) / a_day
        times = (low - self.sky.origin) + (inner - first) * DAY
        blocks = [(low - self.sky.origin, first), *zip(times.tolist(), inner.tolist(), strict=True)]
        blocks.append((high - self.sky.origin, last))
        return blocks if start < end else blocks[::-1]

    def _scouted(self, arcs: Floats, orbit: Floats, times: Floats) -> Floats:
        """ITRF positions from a cheap pass: near enough to look the density up at."""
        spans, segments = self._integrate(self.scout, arcs, _NO_PROFILE, orbit[None].copy())
        if spans[0, 1] < 0:
            spans, segments = spans[::-1].copy(), segments[::-1].copy()
        positions = series.evaluate(spans, segments, times, 1)[:, :3, 0]
        return rotate(sky_kernel.rotations(self.sky.rows, times, sky_kernel.SPIN), positions)

    def _arcs(self, first: float, last: float) -> Floats:
        """The span, cut wherever a burn or a push starts or ends, or the drag area changes."""
        cuts = sorted(time for time in self.switches if min(first, last) < time < max(first, last))
        rows = []
        for start, end in pairwise([first, *(cuts if first < last else cuts[::-1]), last]):
            mass, flow, thrust = self.dynamics.body.mass_kg, 0.0, [0.0, 0.0, 0.0]
            for on, off, burn in self.burns:
                mass -= burn.mass_flow_kg_s * (min(max(start, on), off) - on)
                if on < (start + end) / 2 < off:
                    flow += burn.mass_flow_kg_s
                    thrust = [t + burn.thrust_n * d for t, d in zip(thrust, burn.direction_rtn, strict=True)]
            area = self.dynamics.area_at(self.sky.origin + (start + end) / 2)
            rows.append((start, end, mass, flow, area, *thrust))
        return np.array(rows, float)

    def _integrate(self, model: forces.Model, arcs: Floats, profile: Floats, vectors: Floats) -> tuple[Floats, Floats]:
        outcome, time, spans, segments = integrator.integrate(model, arcs, profile, vectors)
        if outcome == integrator.REENTERED:
            raise PropagationError(
                f"the orbit re-enters: it falls below {REENTRY_ALTITUDE / 1e3:.0f} km "
                f"near {(self.sky.origin + time).rounded_up(1)}"
            )
        if outcome == integrator.LOST:
            raise PropagationError(
                f"the forces are too violent to integrate near {(self.sky.origin + time).rounded_up(1)}"
            )
        return spans, segments
