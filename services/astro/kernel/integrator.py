"""Gauss-Legendre collocation of the equations of motion, segment by segment.

Each segment is solved by Picard iteration on the central term and J2, with all other forces held as a
correction that is refreshed until the nodes stop moving; the full field is evaluated about twice a
node. The method starts by itself, so a burn is just another segment, and a segment's length follows
the local orbital rate, so eccentric orbits need nothing more.
"""

import math

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import DAY, MU_EARTH, R_GRAVITY, REENTRY_ALTITUDE
from services.astro.kernel import density, forces, partials, shadow, sky
from services.astro.kernel.forces import ARC_END, ARC_FLOW, ARC_MASS, ARC_START, Model, Nodes
from services.astro.kernel.gravity import UNROLL, harmonics, oblate_earth
from services.astro.kernel.jit import jit
from services.astro.kernel.series import (
    FRACTIONS,
    NODES,
    ONCE,
    POSITION,
    TO_SERIES,
    TWICE,
    VELOCITY,
    WEIGHTS,
)

OK, REENTERED, LOST = range(3)

_WIDEST_ANGLE = 2.0
# Radians of the highest harmonic that one segment follows, and the e-foldings with altitude after
# which a harmonic no longer counts.
_PHASE_PER_SEGMENT, _FADING = 64.0, 12.0
_OVERSHOOT = 1.25
_PICARD_TOLERANCE, _PICARD_SWEEPS = 3e-12, 40
_SETTLED_M, _FIELD_HOLDS_M, _PASSES = 0.02, 0.2, 12
_SHORTEST_S = 1e-3


@jit
def _longest_segment(model: Model, radius: float, speed: float) -> float:
    degree = min(model.field.shape[1] - 1.0 - UNROLL, _FADING / math.log(max(radius / R_GRAVITY, 1.001)))
    angle = min(_WIDEST_ANGLE, _PHASE_PER_SEGMENT / max(degree, 1.0))
    return min(angle * radius / max(speed, math.sqrt(MU_EARTH / radius)), DAY / 2) / model.refinement


@jit
def _size(vectors: Floats, j: int) -> float:
    return math.sqrt(vectors[0, j] ** 2 + vectors[1, j] ** 2 + vectors[2, j] ** 2)


@jit
def _distance(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(3):
        for j in range(NODES):
            total += (a[i, j] - b[i, j]) ** 2
    return math.sqrt(total / NODES)


@jit
def _relax(
    j2: float, pole: tuple[float, float, float], start: Floats, length: float, correction: Floats,
    tolerance: float, r: Floats, v: Floats, a: Floats,
) -> bool:  # fmt: skip
    """Iterate r, v and a to the motion under the cheap force and a fixed correction."""
    moved = np.empty((3, NODES))
    for _ in range(_PICARD_SWEEPS):
        oblate_earth(j2, pole, r, a)
        for i in range(3):
            for j in range(NODES):
                a[i, j] += correction[i, j]
        np.dot(a, TWICE, moved)
        change = 0.0
        for i in range(3):
            for j in range(NODES):
                new = start[i] + (start[3 + i] * FRACTIONS[j] + moved[i, j] * length) * length
                change += (new - r[i, j]) ** 2
                r[i, j] = new
        if change < NODES * tolerance**2:
            np.dot(a, ONCE, v)
            for i in range(3):
                for j in range(NODES):
                    v[i, j] = start[3 + i] + v[i, j] * length
            return True
    return False


@jit
def _nodes(model: Model, arc: Floats, time: float, length: float) -> Nodes:
    times, mass = np.empty(NODES), np.empty(NODES)
    for j in range(NODES):
        times[j] = time + FRACTIONS[j] * length
        mass[j] = arc[ARC_MASS] - arc[ARC_FLOW] * (times[j] - arc[ARC_START])
    rows = sky.values(model.sky, times)
    to_earth = sky.rotations_from(rows, times, sky.SPIN)
    x, y = rows[NODES // 2, sky.X], rows[NODES // 2, sky.Y]
    pole = (x, y, math.sqrt(1 - x * x - y * y))
    return Nodes(times, rows, to_earth, pole, mass, np.empty(NODES), np.empty((NODES, 3)))


@jit
def _solve(
    model: Model, arc: Floats, nodes: Nodes, start: Floats, length: float, r: Floats, v: Floats, a: Floats
) -> float:
    """Settle one segment. Returns the share of its length to try instead, or 1 if it stands."""
    radius = math.sqrt(start[0] ** 2 + start[1] ** 2 + start[2] ** 2)
    rate = math.sqrt(MU_EARTH / radius**3)
    for j in range(NODES):
        cos, sin = math.cos(rate * length * FRACTIONS[j]), math.sin(rate * length * FRACTIONS[j])
        for i in range(3):
            r[i, j] = start[i] * cos + start[3 + i] * sin / rate
    correction = np.zeros((3, NODES))
    if not _relax(model.j2, nodes.pole, start, length, correction, 1e-6 * radius, r, v, a):
        return 0.5

    lowest, fastest = radius, 0.0
    for j in range(NODES):
        lowest, fastest = min(lowest, _size(r, j)), max(fastest, _size(v, j))
    longest = _longest_segment(model, lowest, fastest)
    if abs(length) > _OVERSHOOT * longest:
        return max(longest / abs(length), 0.5)

    field, cheap, field_at = np.empty((3, NODES)), np.empty((3, NODES)), np.zeros((3, NODES))
    for attempt in range(_PASSES):
        if _distance(r, field_at) > _FIELD_HOLDS_M:
            field_at = r.copy()
            harmonics(model.field, nodes.to_earth, r, field)
            oblate_earth(model.j2, nodes.pole, r, cheap)
            oblate_earth(0.0, nodes.pole, r, correction)
            for i in range(3):
                for j in range(NODES):
                    field[i, j] -= cheap[i, j] - correction[i, j]
            if model.air == forces.EXPONENTIAL_AIR:
                density.exponential_air(r, nodes.pole, nodes.air)
        if model.srp_area and attempt == 0:
            sun = nodes.sky[:, sky.SUN : sky.SUN + 3]
            shadow.sunlight(start, length, np.dot(a, TO_SERIES), sun, 1.1 * fastest / lowest, nodes.light)
        correction = field.copy()
        forces.add_all(model, arc, nodes, r, v, correction)
        last_r, last_v = r.copy(), v.copy()
        tolerance = radius * (_PICARD_TOLERANCE if attempt else 1e-9)
        if not _relax(model.j2, nodes.pole, start, length, correction, tolerance, r, v, a):
            break
        if attempt and _distance(r, last_r) + _distance(v, last_v) / rate < _SETTLED_M:
            return 1.0
    return 0.5


@jit
def _advance(state: Floats, a: Floats, length: float, segment: Floats) -> None:
    """Record a segment of the vectors state[vector, 6], and move them to its end."""
    series = np.dot(a, TO_SERIES)
    for row in range(len(a)):
        vector, i = row // 3, row % 3
        once = twice = 0.0
        for j in range(NODES):
            segment[row, j] = series[row, j]
            once += a[row, j] * WEIGHTS[j]
            twice += a[row, j] * WEIGHTS[j] * (1 - FRACTIONS[j])
        segment[row, POSITION], segment[row, VELOCITY] = state[vector, i], state[vector, 3 + i]
        state[vector, i] += (state[vector, 3 + i] + twice * length) * length
        state[vector, 3 + i] += once * length


@jit
def _below_reentry(r: Floats, pole: tuple[float, float, float]) -> int:
    for j in range(NODES):
        height = r[0, j] * pole[0] + r[1, j] * pole[1] + r[2, j] * pole[2]
        if density.altitude(_size(r, j), height) < REENTRY_ALTITUDE:
            return j
    return -1


@jit
def integrate(model: Model, arcs: Floats, profile: Floats, state: Floats) -> tuple[int, float, Floats, Floats]:
    """Carry state[vector, 6] through the arcs, in place. Vector 0 is the orbit; any others are partials.

    Returns the outcome, the time reached, and the spans and segments that series.evaluate takes.
    """
    spans, segments = [np.empty(2)][:0], [np.empty((0, 0))][:0]
    r, v, a = np.empty((3, NODES)), np.empty((3, NODES)), np.empty((3, NODES))
    outcome, time = OK, arcs[0, ARC_START]
    for index in range(len(arcs)):
        arc, orbit, limit = arcs[index], state[0], np.inf
        while outcome == OK and time != arc[ARC_END]:
            radius = math.sqrt(orbit[0] ** 2 + orbit[1] ** 2 + orbit[2] ** 2)
            speed = math.sqrt(orbit[3] ** 2 + orbit[4] ** 2 + orbit[5] ** 2)
            longest = min(_longest_segment(model, radius, speed), limit)
            if not longest > _SHORTEST_S:
                outcome = LOST
                break
            pieces = math.ceil(abs(arc[ARC_END] - time) / longest)
            end = arc[ARC_END] if pieces == 1 else time + (arc[ARC_END] - time) / pieces
            length = end - time
            nodes = _nodes(model, arc, time, length)
            if model.air == forces.PROFILE_AIR:
                density.profile_air(profile, arcs[0, ARC_START], arcs[-1, ARC_END], nodes.times, nodes.air)
            share = _solve(model, arc, nodes, orbit, length, r, v, a)
            if share < 1:
                limit = abs(length) * share
                continue
            low = _below_reentry(r, nodes.pole)
            if low >= 0:
                outcome, time = REENTERED, nodes.times[low]
                break
            segment = np.empty((3 * len(state), NODES + 2))
            if len(state) > 1:
                rates = partials.accelerations(model, arc, nodes, r, v, state[1:], length)
                _advance(state[1:], rates, length, segment[3:])
            _advance(state[:1], a, length, segment[:3])
            spans.append(np.array([time, length]))
            segments.append(segment)
            time, limit = end, np.inf

    all_spans, all_segments = np.empty((len(spans), 2)), np.empty((len(spans), 3 * len(state), NODES + 2))
    for index in range(len(spans)):
        all_spans[index, 0], all_spans[index, 1] = spans[index][0], spans[index][1]
        source, target = segments[index].ravel(), all_segments[index].ravel()
        for k in range(len(source)):
            target[k] = source[k]
    return outcome, time, all_spans, all_segments
