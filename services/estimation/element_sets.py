"""TLEs and OMMs as measurements.

The state that SGP4 gives at a set's epoch lacks the small, quick terms of the gravity field, and its position says
nothing of the plane, since epochs cluster at the node. So each set is first turned into the state of our own model
that follows its SGP4 path best for a day. That state then counts as four measurements, each with errors of its own
size: the place along the track, the semi-major axis, the eccentricity vector and the plane.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from services.astro import deviations, elements, frames
from services.astro.arrays import Bools, Floats, Ints
from services.astro.constants import DAY, R_EARTH, R_GEO
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.estimation.measurements import Nuisance
from services.formats.mean_elements import Sgp4Path

KINDS = tuple(deviations.PARTS)
SOURCE = "element sets"
_SAMPLES_AN_ORBIT, _FEWEST_SAMPLES, _REFINEMENTS, _SETTLED_M, _DEGREE = 7.3, 48, 6, 5000.0, 30
# For each part: the least noise from set to set, and the error that the sets of an arc share. In a low orbit, and GEO.
_NOISE_M = {"along_track": (150, 1500), "semi_major_axis": (5, 150), "eccentricity": (50, 500), "plane": (80, 1000)}
_SHARED_M = {"along_track": (300, 2000), "semi_major_axis": (10, 50), "eccentricity": (100, 500), "plane": (150, 2000)}
_RADII_M = (R_EARTH + 1500e3, R_GEO)


@dataclass(frozen=True, eq=False)
class ElementSets:
    """The TEME states that sets give at their epochs, in order of time. `errors` are 1 for the usual ones."""

    epochs: Ints
    states: Floats
    errors: Floats

    @classmethod
    def none(cls) -> "ElementSets":
        return cls(np.empty(0, np.int64), np.empty((0, 6)), np.empty(0))

    def __len__(self) -> int:
        return len(self.epochs)

    def __getitem__(self, kept: Bools | slice) -> "ElementSets":
        return ElementSets(self.epochs[kept], self.states[kept], self.errors[kept])

    @cached_property
    def paths(self) -> list[Sgp4Path]:
        pairs = zip(self.epochs.tolist(), self.states, strict=True)
        return [Sgp4Path(State.from_array(Epoch(ns), one, "TEME")) for ns, one in pairs]

    def at_this_height(self, low_and_geo: tuple[float, float]) -> float:
        return float(np.interp(np.median(elements.semi_major_axis(self.states)), _RADII_M, low_and_geo))

    def series(self, environment: Environment) -> list["ElementSeries"]:
        refined = np.array([_refined(path.state, environment) for path in self.paths])
        return [ElementSeries(kind, self, refined) for kind in KINDS if len(self)]


@lru_cache(maxsize=1024)
def _refined(state: State, environment: Environment) -> Floats:
    """In GCRF. Neither path has drag or radiation pressure, so the result does not depend on the spacecraft."""
    earth, period = environment.earth_orientation, elements.period(state.array)
    span = max(DAY, period)
    count = max(round(_SAMPLES_AN_ORBIT * span / period), _FEWEST_SAMPLES)
    epochs = state.epoch.plus(span * ((np.arange(count) + 0.5) / count - 0.5))
    path = frames.convert(Sgp4Path(state).states(epochs), epochs, "TEME", "GCRF", earth)[:, :3]
    orbit = state.in_frame("GCRF", earth).array
    degree = min(ForceModel.suited_to(orbit).gravity_degree, _DEGREE)
    dynamics = Dynamics(ForceModel(degree, degree, sun_moon=True), Body(1.0))
    ends = Epoch(int(epochs[0])), Epoch(int(epochs[-1]))
    for _ in range(_REFINEMENTS):
        flown = propagate(State.from_array(state.epoch, orbit), dynamics, environment, *ends, with_partials=True)
        slopes = flown.partials(epochs)[:, :3, :6].reshape(-1, 6)
        step = np.linalg.lstsq(slopes, (path - flown.states(epochs)[:, :3]).ravel())[0]
        orbit = orbit + step
        if np.abs(slopes @ step).max() < _SETTLED_M:
            break
    return orbit


@dataclass(frozen=True, eq=False)
class ElementSeries:
    """One part of every set, in metres. `states` are the sets' in our own model."""

    kind: str
    sets: ElementSets
    states: Floats
    source: str = SOURCE

    @property
    def epochs(self) -> Ints:
        return self.sets.epochs

    @cached_property
    def sigmas(self) -> Floats:
        return self.sets.errors * self.sets.at_this_height(_NOISE_M[self.kind])

    @cached_property
    def nuisance(self) -> Nuisance:
        part, shared = deviations.PARTS[self.kind], self.sets.at_this_height(_SHARED_M[self.kind])
        each = np.eye(part.stop - part.start)
        return Nuisance(np.tile(each, (len(self.epochs), 1, 1)), shared * float(np.median(self.sets.errors)) * each)

    @cached_property
    def model_error(self) -> float:
        return 6 * self.sets.at_this_height(_NOISE_M[self.kind])

    def compare(self, states: Floats, rows: Ints) -> tuple[Floats, Floats]:
        part, seen = deviations.PARTS[self.kind], self.states[rows]
        if not len(rows):
            return np.empty((0, 6))[:, part], np.empty((0, 6, 6))[:, part]
        return -deviations.deviation(states, seen)[:, part], deviations.slopes(states, seen)[:, part]
