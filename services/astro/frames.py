"""Reference frames, after the IERS Conventions (2010). Sub-daily tides of the pole and UT1 are left out."""

from typing import Literal, get_args

import erfa
import numpy as np

from services.astro.arrays import Floats, Ints, cross, unit
from services.astro.environment import EarthOrientation
from services.astro.kernel import sky as kernel
from services.astro.sky import Sky
from services.errors import InvalidInputError

Frame = Literal["GCRF", "EME2000", "ITRF", "TEME", "TOD"]
FRAMES: tuple[Frame, ...] = get_args(Frame)

_FRAME_BIAS = erfa.bp06(2451545.0, 0.0)[0]
_ANGLE_COLUMN = {"ITRF": kernel.SPIN, "TEME": kernel.TO_TEME, "TOD": kernel.TO_TOD}
_RATE_STEP_S = 0.5


def frame_named(name: str) -> Frame:
    for frame in FRAMES:
        if name.strip().upper() == frame:
            return frame
    raise InvalidInputError(f"frame {name!r} is not supported; use one of {', '.join(FRAMES)}")


def needs_earth_orientation(frame: Frame) -> bool:
    return frame in _ANGLE_COLUMN


def rotations(frame: Frame, epochs: Ints, sky: Sky, shift_s: float = 0.0) -> Floats:
    """Matrices that take GCRF vectors to the frame."""
    if not needs_earth_orientation(frame):
        return np.broadcast_to(_FRAME_BIAS if frame == "EME2000" else np.eye(3), (len(epochs), 3, 3))
    return kernel.rotations(sky.rows, sky.origin.until(epochs) + shift_s, _ANGLE_COLUMN[frame])


def rotate(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("...ij,...j->...i", matrices, vectors)


def convert(states: Floats, epochs: Ints, source: Frame, target: Frame, earth: EarthOrientation) -> Floats:
    """Rows of position and velocity, from one frame to another. A NaN velocity stays NaN."""
    if source == target or not len(epochs):
        return states
    sky = Sky.covering(epochs, earth)

    def matrices(shift_s: float) -> Floats:
        return rotations(target, epochs, sky, shift_s) @ rotations(source, epochs, sky, shift_s).mT

    now = matrices(0.0)
    rate = (matrices(_RATE_STEP_S) - matrices(-_RATE_STEP_S)) / (2 * _RATE_STEP_S)
    position, velocity = states[:, :3], states[:, 3:]
    return np.hstack([rotate(now, position), rotate(now, velocity) + rotate(rate, position)])


def rtn_axes(states: Floats) -> Floats:
    """Matrices whose rows are the radial, transverse and normal unit vectors of inertial states."""
    radial = unit(states[..., :3])
    normal = unit(cross(radial, states[..., 3:]))
    return np.stack([radial, cross(normal, radial), normal], axis=-2)
