"""Where a deputy should be."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from services.astro.arrays import Floats
from services.formation.relative_motion import ALONG


@dataclass(frozen=True)
class AlongTrack:
    """On the chief's own orbit; ahead of it for a positive separation."""

    separation_m: float
    kind: Literal["along_track"] = "along_track"

    def modes(self) -> Floats:
        return self.separation_m * np.eye(6)[ALONG]


@dataclass(frozen=True)
class Deputy:
    id: str
    geometry: AlongTrack
