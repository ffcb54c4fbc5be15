"""The result of a propagation: a state, and optionally its partials, at any epoch of a span."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from services.astro import frames
from services.astro.arrays import Floats, Ints
from services.astro.dynamics import Dynamics
from services.astro.environment import Environment
from services.astro.ephemeris import Ephemeris
from services.astro.kernel import partials, series
from services.astro.sky import Sky
from services.astro.state import State
from services.astro.time import Epoch

# Columns of Trajectory.partials after the six of the first state.
CD_COLUMN, CR_COLUMN, FIRST_PUSH_COLUMN = partials.CD, partials.CR, partials.FIRST_PUSH


@dataclass(frozen=True, eq=False)
class Trajectory:
    start: Epoch
    end: Epoch
    dynamics: Dynamics
    environment: Environment
    sky: Sky
    spans: Floats
    segments: Floats

    def states(self, epochs: Ints, frame: frames.Frame = "GCRF") -> Floats:
        """Rows of position and velocity."""
        states = self._evaluate(epochs, 1)[:, :, 0]
        return frames.convert(states, epochs, "GCRF", frame, self.environment.earth_orientation)

    def positions(self, epochs: Ints, frame: frames.Frame = "GCRF") -> Floats:
        return frames.rotate(frames.rotations(frame, epochs, self.sky), self.states(epochs)[:, :3])

    def state(self, epoch: Epoch) -> State:
        return State.from_array(epoch, self.states(np.array([epoch.ns]))[0])

    def partials(self, epochs: Ints) -> Floats:
        """[epoch, 6, parameter]: the GCRF state by the first state, cd, cr and each push's size."""
        if self.segments.shape[1] == 3:
            raise ValueError("this trajectory was propagated without partials")
        return self._evaluate(epochs, self.segments.shape[1] // 3)[:, :, 1:]

    @property
    def warnings(self) -> list[str]:
        found = self.environment.earth_orientation.warnings(self.start, self.end)
        if self.dynamics.forces.drag == "nrlmsise00":
            found += self.environment.space_weather.warnings(self.start, self.end)
        return found

    def _evaluate(self, epochs: Ints, vectors: int) -> Floats:
        if len(epochs) and not self.start.ns <= epochs.min() <= epochs.max() <= self.end.ns:
            raise ValueError(f"the trajectory covers only {self.start} to {self.end}")
        return series.evaluate(self.spans, self.segments, self.sky.origin.until(epochs), vectors)


@dataclass(frozen=True, eq=False)
class Followed(Trajectory):
    """A coast, moved onto the rows of an ephemeris by `offsets`. `before` and `after` go on from its ends."""

    rows: Ephemeris
    offsets: CubicHermiteSpline | None
    before: Trajectory
    after: Trajectory

    def _evaluate(self, epochs: Ints, vectors: int) -> Floats:
        found = super()._evaluate(epochs, vectors)
        early, late = epochs < self.rows.start.ns, epochs >= self.rows.end.ns
        found[early, :, 0], found[late, :, 0] = self.before.states(epochs[early]), self.after.states(epochs[late])
        if self.offsets:
            times = self.rows.start.until(epochs[~(early | late)])
            found[~(early | late), :, 0] += np.hstack([self.offsets(times), self.offsets(times, 1)])
        return found
