"""Limits as a linear programme sees them: rows that may each give way, at the price of their rank."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from services.astro.arrays import Floats, Ints, norm

_CORNERS = 2 * np.pi * np.arange(12) / 12
_SIDES = np.column_stack([np.cos(_CORNERS), np.sin(_CORNERS)])


class Rank(IntEnum):
    """What a miss costs in each orbit, as a multiple of the delta-v that moves a spacecraft so far across its track.

    An `AIM` is where the next cycle should find the orbit. A `MARGIN` is room for errors beyond the judge's allowance,
    and `CLEARANCE` is the part of that room which keeps spacecraft apart.
    """

    COLLISION = 2000
    SEPARATION = 200
    BOX = 20
    CLEARANCE = 15
    AIM = 8
    MARGIN = 1


@dataclass(frozen=True, eq=False)
class Rows:
    """`excess_m` is by how much the flown trajectories break the limit at each epoch, and is negative inside it.

    `slopes` are its derivatives [row, 6] by the GCRF state, at that epoch, of each spacecraft that it depends on.
    `spare_m` is how much stricter the rows are than the limit itself, so that rounding does not break it.
    """

    name: str
    rank: Rank
    epochs: Ints
    excess_m: Floats
    slopes: Mapping[str, Floats]
    spare_m: float

    @classmethod
    def between(
        cls,
        name: str,
        rank: Rank,
        id: str,
        epochs: Ints,
        values_m: Floats,
        slopes: Floats,
        room_m: Floats | float,
        spare_m: float,
    ) -> "Rows":
        """Keeps a value within the room on either side of zero."""
        excess = np.concatenate([values_m - room_m, -values_m - room_m]) + spare_m
        return cls(name, rank, np.tile(epochs, 2), excess, {id: np.vstack([slopes, -slopes])}, spare_m)

    @classmethod
    def in_circle(
        cls, name: str, rank: Rank, id: str, epochs: Ints, vectors_m: Floats, slopes: Floats, radius_m: float
    ) -> "Rows":
        """Keeps vectors [row, 2], with slopes [row, 2, 6], in a polygon about that circle."""
        sides = np.einsum("sa,rab->rsb", _SIDES, slopes).reshape(-1, 6)
        return cls(
            name,
            rank,
            np.repeat(epochs, len(_SIDES)),
            (vectors_m @ _SIDES.T).ravel() - radius_m,
            {id: sides},
            radius_m / 20,
        )

    @property
    def worst_m(self) -> float:
        return float(self.excess_m.max(initial=-np.inf))


def by_position(directions: Floats) -> Floats:
    """The slopes of a distance along these GCRF directions."""
    return np.hstack([directions, np.zeros_like(directions)])


def radii(states: Floats) -> tuple[Floats, Floats]:
    """The distances from the Earth's centre, and their slopes."""
    distances = norm(states[:, :3])
    return distances, by_position(states[:, :3] / distances[:, None])
