"""Formation design: first states that hold a geometry, and what is left to correct.

    hill             Hill's equations about the osculating chief, for comparison.
    period_matching  Tragesser: mean elements with the same rate of the argument of latitude. The node rates
                     match too where the inclinations are equal.
    rate_matching    Lim, Bang, Park and Park: the same along-track rate, the node's share included.
    refined          That, corrected until the full force model shows no along-track drift.

Matching the node rate across a difference of inclination would take an eccentricity difference of many
kilometres, so no method does it; the drift that remains is reported.
"""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from services.astro import elements
from services.astro.arrays import Floats, norm
from services.astro.constants import DAY, R_EARTH
from services.astro.dynamics import Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.frames import rtn_axes
from services.astro.mean_elements import to_osculating
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.formation.geometry import Shape
from services.formation.mean_state import WINDOW_ORBITS, mean_error
from services.formation.relative_motion import ALONG, CROSS, RADIUS, SWING, RelativeMotion
from services.shapes import Number, Request

Method = Literal["hill", "period_matching", "rate_matching", "refined"]
Angle = Annotated[Number, Field(ge=-360, le=360)]
DRIFT_ORBITS = 15
_SETTLED_M = 1e-4


class MeanOrbit(Request):
    """Mean elements. The altitude is the semi-major axis less 6378137 m."""

    altitude_m: Annotated[Number, Field(ge=120e3, le=1e8)]
    inclination_deg: Annotated[Number, Field(ge=0, le=179)]
    eccentricity: Annotated[Number, Field(ge=0, le=0.02)] = 0.0
    node_deg: Angle = 0.0
    perigee_deg: Angle = 0.0
    mean_anomaly_deg: Angle = 0.0

    def state(self, epoch: Epoch, forces: ForceModel, environment: Environment) -> State:
        node, perigee, anomaly, tilt = np.radians(
            [self.node_deg, self.perigee_deg, self.mean_anomaly_deg, self.inclination_deg]
        )
        e, h = self.eccentricity * np.exp(1j * (node + perigee)), np.tan(tilt / 2) * np.exp(1j * node)
        mean = np.array([R_EARTH + self.altitude_m, e.real, e.imag, h.real, h.imag, node + perigee + anomaly])
        return to_osculating(epoch, mean, environment, oblate=forces.gravity_degree >= 2)


@dataclass(frozen=True)
class Drift:
    """Of the uncontrolled deputy from its geometry, in metres an orbit; and the delta-v that undoes it."""

    along_track_m: float
    in_plane_m: float
    cross_track_m: float
    delta_v_m_s_a_year: float


def displaced(state: State, hill: Floats) -> State:
    """By curvilinear RTN coordinates and their rates: the along-track part turns the state about the pole."""
    (x, y, z), axes, radius = hill[:3], rtn_axes(state.array), float(norm(state.position_m))
    cos, sin = np.cos(y / radius), np.sin(y / radius)
    turned = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ axes
    speeds = (axes @ state.array[3:] + hill[3:]) * [1, 1 + x / radius, 1]
    return State.from_array(state.epoch, np.append(np.array([radius + x, 0, z]) @ turned, speeds @ turned))


@dataclass(frozen=True, eq=False)
class Designer:
    """`chief` must reach WINDOW_ORBITS and one more past any epoch asked for; DRIFT_ORBITS more for a drift."""

    chief: Trajectory
    motion: RelativeMotion

    @classmethod
    def about(cls, chief: State, dynamics: Dynamics, environment: Environment) -> "Designer":
        span = (DRIFT_ORBITS + WINDOW_ORBITS) * 1.02 * elements.period(chief.array)
        flown = propagate(chief, dynamics, environment, chief.epoch + span)
        return cls(flown, RelativeMotion.along(flown, chief.epoch))

    def place(
        self, shape: Shape, method: Method, at: Epoch | None = None, raised_m: float = 0.0, steps: int = 8
    ) -> State:
        """`raised_m` is added to the semi-major axis that the method gives."""
        at, motion = at or self.chief.start, self.motion
        chief = self.chief.state(at)
        u = motion.latitude_argument(chief.array[None], np.array([at.ns]))[0] + shape.along / motion.a
        state = displaced(chief, replace(motion, c=1.0, cross_rate=motion.n).to_hill @ shape.modes(u))
        if method == "hill":
            return state
        if method == "period_matching":
            raised_m += motion.matched_radius(shape, node_share=0.0) - motion.matched_radius(shape)
        for _ in range(steps):
            # A mean error belongs to the middle of its window, an orbit on; two of them give it at the start.
            # The drift that the linear model knows of has been taken back to each window's start already.
            first, second = self._errors(state, shape, [0, 1])
            second[ALONG] -= motion.drift_rate * second[RADIUS] * motion.period_s
            miss = 2 * first - second - raised_m * np.eye(6)[RADIUS]
            state = displaced(state, -motion.to_hill @ miss)
            if np.abs(miss).max() < _SETTLED_M:
                break
        for _ in range(2 if method == "refined" else 0):
            slip = self.drift(state, shape).along_track_m / motion.period_s
            state = displaced(state, motion.to_hill[:, RADIUS] * -slip / motion.drift_rate)
        return state

    def _errors(self, state: State, shape: Shape, orbits: list[int]) -> list[Floats]:
        end = state.epoch + (orbits[-1] + WINDOW_ORBITS) * self.motion.period_s
        flown = propagate(state, self.chief.dynamics.coasting(), self.chief.environment, end)
        return [
            mean_error(self.chief, flown, self.motion, shape, state.epoch + k * self.motion.period_s) for k in orbits
        ]

    def drift(self, state: State, shape: Shape) -> Drift:
        first, last = self._errors(state, shape, [0, DRIFT_ORBITS])
        rate = (last - first) / DRIFT_ORBITS
        swing, cross = float(norm(rate[SWING : SWING + 2])), float(norm(rate[CROSS : CROSS + 2]))
        an_orbit = self.motion.n * (max(swing, abs(rate[RADIUS])) / 2 + cross)
        return Drift(float(rate[ALONG]), swing, cross, an_orbit * 365.25 * DAY / self.motion.period_s)
