"""Where a deputy should be. Every geometry is a set of relative orbit elements, in metres.

With u the argument of latitude (within a degree of the equator, from an origin that turns with the formation):

    radial = -(ex cos u + ey sin u)    along = separation + 2 (ex sin u - ey cos u)    cross = ix sin u - iy cos u

Phases are values at the ascending node, so a geometry needs no epoch.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from services.astro.arrays import Floats
from services.astro.constants import EARTH_RATE
from services.formation.relative_motion import TYPICAL, RelativeMotion
from services.shapes import Id, Number, Request, about

Separation = Annotated[Number, about("Of the centre; positive is ahead of the chief", ge=-2e7, le=2e7)]
Size = Annotated[Number, Field(ge=0, le=2e5)]
Part = Annotated[Number, Field(ge=-2e5, le=2e5)]
Phase = Annotated[Number, about("At the ascending node", ge=-360, le=360)]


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


class InLine(Request):
    """On the chief's orbit (along_track), or over its ground track (in_track)."""

    kind: Literal["along_track", "in_track"]
    separation_m: Separation

    def shape(self, motion: RelativeMotion) -> Shape:
        """Over the ground track, the node is shifted by as much as the Earth turns between the two."""
        if self.kind == "along_track":
            return Shape(self.separation_m)
        turning = EARTH_RATE - motion.secular_rates(motion.a, 0.0, motion.inclination)[1]
        ahead_s = self.separation_m / (motion.a * (motion.cross_rate - turning * math.cos(motion.inclination)))
        return Shape(self.separation_m, iy=-motion.a * turning * ahead_s * math.sin(motion.inclination))


class CrossTrack(Request):
    """At the default phase the nodes differ, which J2 leaves alone; at zero the inclinations do."""

    kind: Literal["cross_track"]
    separation_m: Separation
    amplitude_m: Size
    phase_deg: Phase = 90.0

    def shape(self, motion: RelativeMotion) -> Shape:
        return Shape(self.separation_m, 0.0, 0.0, *_wave(self.amplitude_m, self.phase_deg))


class Circle(Request):
    """At a constant distance: as seen from above if projected, else in space. At phase zero it starts ahead."""

    kind: Literal["projected_circular", "circular"]
    radius_m: Size
    phase_deg: Phase = 0.0
    separation_m: Separation = 0.0

    def shape(self, motion: RelativeMotion) -> Shape:
        cross = self.radius_m * (1.0 if self.kind == "projected_circular" else math.sqrt(3) / 2)
        return Shape(self.separation_m, *_wave(self.radius_m / 2, self.phase_deg + 90), *_wave(cross, self.phase_deg))


class RelativeEllipse(Request):
    """Tragesser's a_e, y_d, z_max, beta and gamma."""

    kind: Literal["relative_ellipse"]
    semi_major_m: Size
    separation_m: Separation = 0.0
    cross_amplitude_m: Size = 0.0
    phase_deg: Phase = 0.0
    cross_phase_deg: Phase = 0.0

    def shape(self, motion: RelativeMotion) -> Shape:
        cross = _wave(self.cross_amplitude_m, self.phase_deg + self.cross_phase_deg)
        return Shape(self.separation_m, *_wave(self.semi_major_m / 2, self.phase_deg), *cross)


class RelativeEi(Request):
    """The relative eccentricity and inclination vectors times the semi-major axis. Parallel ones are safe."""

    kind: Literal["relative_ei"]
    eccentricity_m: tuple[Part, Part]
    inclination_m: tuple[Part, Part]
    separation_m: Separation = 0.0

    def shape(self, motion: RelativeMotion) -> Shape:
        return Shape(self.separation_m, *self.eccentricity_m, *self.inclination_m)


Geometry = Annotated[InLine | CrossTrack | Circle | RelativeEllipse | RelativeEi, Field(discriminator="kind")]


class Deputy(Request):
    id: Id
    geometry: Geometry


def least_distance(one: Shape, other: Shape, radial_normal: bool = False) -> float:
    turn = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    apart = one.positions(turn) - other.positions(turn)
    return float(np.linalg.norm(apart[:, ::2] if radial_normal else apart, axis=1).min())


def check_apart(deputies: Sequence[Deputy]) -> None:
    shapes = {"the chief": Shape(), **{deputy.id: deputy.geometry.shape(TYPICAL) for deputy in deputies}}
    for one, other in combinations(shapes, 2):
        if least_distance(shapes[one], shapes[other]) < 1:
            raise ValueError(f"the geometry brings {other} onto {one}")
