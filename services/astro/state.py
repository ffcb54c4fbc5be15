"""A spacecraft's position and velocity at an epoch."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from services.astro import frames
from services.astro.arrays import Floats, Vector, as_vector
from services.astro.environment import EarthOrientation
from services.astro.time import Epoch, TimeScale
from services.shapes import Request, Triple


@dataclass(frozen=True)
class State:
    epoch: Epoch
    position_m: Vector
    velocity_m_s: Vector
    frame: frames.Frame = "GCRF"

    @classmethod
    def from_array(cls, epoch: Epoch, array: Floats, frame: frames.Frame = "GCRF") -> "State":
        return cls(epoch, as_vector(array[:3]), as_vector(array[3:6]), frame)

    @property
    def array(self) -> Floats:
        return np.array([*self.position_m, *self.velocity_m_s], float)

    def in_frame(self, frame: frames.Frame, earth: EarthOrientation) -> "State":
        rows = frames.convert(self.array[None], np.array([self.epoch.ns]), self.frame, frame, earth)
        return State.from_array(self.epoch, rows[0], frame)


class GivenState(Request):
    epoch: Annotated[str, Field(max_length=64)]
    frame: frames.Frame
    time_scale: TimeScale = "UTC"
    position_m: Triple
    velocity_m_s: Triple

    def check(self) -> None:
        Epoch.parse(self.epoch, self.time_scale)

    @property
    def state(self) -> State:
        return State(Epoch.parse(self.epoch, self.time_scale), self.position_m, self.velocity_m_s, self.frame)
