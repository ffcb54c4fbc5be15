"""What acts on a spacecraft: the force model, its own properties, and its burns."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from services.astro import elements
from services.astro.arrays import Floats, Vector
from services.astro.constants import R_EARTH, STANDARD_GRAVITY
from services.astro.dumps import Dumps
from services.astro.ephemeris import Ephemeris
from services.astro.tables import MAX_GRAVITY_DEGREE
from services.astro.time import Epoch
from services.errors import InvalidInputError
from services.shapes import Flag, Request, Whole, dump

Drag = Literal["none", "exponential", "nrlmsise00"]
Shape = Literal["constant", "linear", "cosine", "sine"]

Degree = Annotated[Whole, Field(ge=0, le=MAX_GRAVITY_DEGREE)]

ATMOSPHERE_TOP = 2000e3


class ForceChoices(Request):
    """A field that is left out is chosen to suit the orbit."""

    gravity_degree: Degree | None = None
    gravity_order: Degree | None = None
    sun_moon: Flag | None = None
    srp: Flag | None = None
    drag: Drag | None = None
    solid_tides: Flag | None = None
    relativity: Flag | None = None

    def check(self) -> None:
        if self.gravity_order is not None and self.gravity_order > (self.gravity_degree or 0):
            raise ValueError("gravity_order needs a gravity_degree that is at least as high")


@dataclass(frozen=True)
class ForceModel:
    gravity_degree: int = 0
    gravity_order: int = 0
    sun_moon: bool = False
    srp: bool = False
    drag: Drag = "none"
    solid_tides: bool = False
    relativity: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.gravity_order <= self.gravity_degree <= MAX_GRAVITY_DEGREE:
            raise InvalidInputError(
                f"gravity must have 0 <= gravity_order <= gravity_degree <= {MAX_GRAVITY_DEGREE}, "
                f"not {self.gravity_degree}x{self.gravity_order}"
            )

    @classmethod
    def suited_to(cls, state: Floats) -> "ForceModel":
        """Every force that matters at this inertial state's perigee."""
        altitude = float(elements.perigee_radius(state)) - R_EARTH
        degree = 70 if altitude < ATMOSPHERE_TOP else 30 if altitude < 15000e3 else 8
        drag: Drag = "nrlmsise00" if altitude < ATMOSPHERE_TOP else "none"
        return cls(degree, degree, sun_moon=True, srp=True, drag=drag, solid_tides=True, relativity=True)

    def overridden(self, choices: ForceChoices | None) -> "ForceModel":
        """This model with a user's choices. A degree alone sets the order too."""
        given = dump(choices) or {}
        if "gravity_degree" in given:
            given.setdefault("gravity_order", given["gravity_degree"])
        return replace(self, **given)


@dataclass(frozen=True)
class Body:
    """A spacecraft as the forces see it: a sphere. `mass_kg` is the mass before any listed burn."""

    mass_kg: float
    drag_area_m2: float = 0.0
    cd: float = 0.0
    srp_area_m2: float = 0.0
    cr: float = 0.0


@dataclass(frozen=True)
class Burn:
    """Constant thrust along a unit vector that is fixed in the spacecraft's own RTN axes."""

    start: Epoch
    duration_s: float
    thrust_n: float
    isp_s: float
    direction_rtn: Vector

    @property
    def end(self) -> Epoch:
        return self.start + self.duration_s

    @property
    def mass_flow_kg_s(self) -> float:
        return self.thrust_n / (self.isp_s * STANDARD_GRAVITY)

    @property
    def propellant_kg(self) -> float:
        return self.mass_flow_kg_s * self.duration_s

    def delta_v_rtn(self, mass_before_kg: float) -> Floats:
        if self.propellant_kg >= mass_before_kg:
            raise InvalidInputError(f"the burn at {self.start} needs more than the spacecraft's whole mass")
        size = -self.isp_s * STANDARD_GRAVITY * math.log1p(-self.propellant_kg / mass_before_kg)
        return size * np.array(self.direction_rtn)


@dataclass(frozen=True)
class Push:
    """An acceleration for a time, with no physical model: a burn's error, say.

    Axes 0 to 2 are RTN, 3 to 5 those of GCRF. A linear push grows by its size each day from its start;
    cosine and sine are of the angle along the orbit.
    """

    start: Epoch
    end: Epoch
    axis: int
    acceleration_m_s2: float = 0.0
    shape: Shape = "constant"


@dataclass(frozen=True, order=True)
class AreaChange:
    """The drag area from an epoch until the next change."""

    start: Epoch
    area_m2: float


@dataclass(frozen=True)
class Dynamics:
    """`dumps` are the routine disturbances to expect. They are no burns: they take no propellant and no time.

    With an `ephemeris`, the spacecraft is where that says, and the rest acts only beyond its ends.
    """

    forces: ForceModel
    body: Body
    burns: tuple[Burn, ...] = ()
    pushes: tuple[Push, ...] = ()
    areas: tuple[AreaChange, ...] = ()
    dumps: Dumps | None = None
    ephemeris: Ephemeris | None = None

    def area_at(self, epoch: Epoch) -> float:
        """Of two changes at one epoch, the one listed later stands."""
        made = [change for change in self.areas if change.start <= epoch]
        return max(reversed(made), key=lambda change: change.start).area_m2 if made else self.body.drag_area_m2

    def mass_at(self, epoch: Epoch) -> float:
        return self.body.mass_kg - sum(
            burn.mass_flow_kg_s * min(max(epoch - burn.start, 0.0), burn.duration_s) for burn in self.burns
        )

    def with_burns(self, burns: Iterable[Burn]) -> "Dynamics":
        return replace(self, burns=(*self.burns, *burns))

    def with_areas(self, changes: Iterable[AreaChange]) -> "Dynamics":
        return replace(self, areas=(*self.areas, *changes))

    def coasting(self) -> "Dynamics":
        return Dynamics(self.forces, self.body)

    def since(self, epoch: Epoch) -> "Dynamics":
        """The same from an epoch on, without what was over by then."""
        spent = sum(burn.propellant_kg for burn in self.burns if burn.end < epoch)
        return replace(
            self,
            body=replace(self.body, mass_kg=self.body.mass_kg - spent, drag_area_m2=self.area_at(epoch)),
            burns=tuple(burn for burn in self.burns if burn.end >= epoch),
            areas=tuple(change for change in self.areas if change.start > epoch),
        )
