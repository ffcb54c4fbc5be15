"""Where a deputy should be. Every geometry is a set of relative orbit elements, in metres.

With u the argument of latitude (the true longitude within a degree of the equator):

    radial = -(ex cos u + ey sin u)    along = separation + 2 (ex sin u - ey cos u)    cross = ix sin u - iy cos u

Phases are values at the ascending node, so a geometry needs no epoch.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import EARTH_RATE
from services.formation.relative_motion import RelativeMotion


class Shape(NamedTuple):
    along: float = 0.0
    ex: float = 0.0
    ey: float = 0.0
    ix: float = 0.0
    iy: float = 0.0

    def modes(self, u: Floats, raised_m: float = 0.0) -> Floats:
        cos, sin, one = np.cos(u), np.sin(u), np.ones_like(u)
        swing = -self.ex * cos - self.ey * sin, self.ex * sin - self.ey * cos
        cross = self.ix * sin - self.iy * cos, self.ix * cos + self.iy * sin
        return np.stack([raised_m * one, self.along * one, *swing, *cross], axis=-1)

    def positions(self, u: Floats) -> Floats:
        """Curvilinear RTN."""
        modes = self.modes(u)
        return np.stack([modes[..., 2], modes[..., 1] + 2 * modes[..., 3], modes[..., 4]], axis=-1)


def _wave(amplitude: float, phase_deg: float) -> tuple[float, float]:
    """The (x, y) for which x sin u - y cos u is amplitude sin(u + phase)."""
    return amplitude * math.cos(math.radians(phase_deg)), -amplitude * math.sin(math.radians(phase_deg))


@dataclass(frozen=True)
class AlongTrack:
    """On the chief's own orbit; ahead of it for a positive separation."""

    separation_m: float
    kind: Literal["along_track"] = "along_track"

    def shape(self, motion: RelativeMotion) -> Shape:
        return Shape(self.separation_m)


@dataclass(frozen=True)
class InTrack:
    """Over the chief's ground track: the node is shifted by as much as the Earth turns between them."""

    separation_m: float
    kind: Literal["in_track"] = "in_track"

    def shape(self, motion: RelativeMotion) -> Shape:
        turning = EARTH_RATE - motion.secular_rates(motion.a, 0.0, motion.inclination)[1]
        ahead_s = self.separation_m / (motion.a * (motion.cross_rate - turning * math.cos(motion.inclination)))
        return Shape(self.separation_m, iy=-motion.a * turning * ahead_s * math.sin(motion.inclination))


@dataclass(frozen=True)
class CrossTrack:
    """At the default phase the nodes differ, which J2 leaves alone; at zero the inclinations do."""

    separation_m: float
    amplitude_m: float
    phase_deg: float = 90.0
    kind: Literal["cross_track"] = "cross_track"

    def shape(self, motion: RelativeMotion) -> Shape:
        return Shape(self.separation_m, 0.0, 0.0, *_wave(self.amplitude_m, self.phase_deg))


@dataclass(frozen=True)
class Circle:
    """At a constant distance: as seen from above if projected, else in space. At phase zero it starts ahead."""

    kind: Literal["projected_circular", "circular"]
    radius_m: float
    phase_deg: float = 0.0
    separation_m: float = 0.0

    def shape(self, motion: RelativeMotion) -> Shape:
        cross = self.radius_m * (1.0 if self.kind == "projected_circular" else math.sqrt(3) / 2)
        return Shape(self.separation_m, *_wave(self.radius_m / 2, self.phase_deg + 90), *_wave(cross, self.phase_deg))


@dataclass(frozen=True)
class RelativeEllipse:
    """Tragesser's a_e, y_d, z_max, beta and gamma."""

    semi_major_m: float
    separation_m: float = 0.0
    cross_amplitude_m: float = 0.0
    phase_deg: float = 0.0
    cross_phase_deg: float = 0.0
    kind: Literal["relative_ellipse"] = "relative_ellipse"

    def shape(self, motion: RelativeMotion) -> Shape:
        cross = _wave(self.cross_amplitude_m, self.phase_deg + self.cross_phase_deg)
        return Shape(self.separation_m, *_wave(self.semi_major_m / 2, self.phase_deg), *cross)


@dataclass(frozen=True)
class RelativeEi:
    """The relative eccentricity and inclination vectors times the semi-major axis. Parallel ones are safe."""

    eccentricity_m: tuple[float, float]
    inclination_m: tuple[float, float]
    separation_m: float = 0.0
    kind: Literal["relative_ei"] = "relative_ei"

    def shape(self, motion: RelativeMotion) -> Shape:
        return Shape(self.separation_m, *self.eccentricity_m, *self.inclination_m)


Geometry = AlongTrack | InTrack | CrossTrack | Circle | RelativeEllipse | RelativeEi


@dataclass(frozen=True)
class Deputy:
    id: str
    geometry: Geometry


def least_distance(one: Shape, other: Shape, radial_normal: bool = False) -> float:
    turn = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    apart = one.positions(turn) - other.positions(turn)
    return float(np.linalg.norm(apart[:, ::2] if radial_normal else apart, axis=1).min())
