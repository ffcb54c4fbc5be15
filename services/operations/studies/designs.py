"""Slot and formation designs."""

from typing import Annotated

import numpy as np
from pydantic import Field

from services.astro import elements
from services.astro.arrays import Floats
from services.astro.constants import R_EARTH
from services.astro.dynamics import Body, Dynamics, ForceChoices, ForceModel
from services.astro.environment import Environment
from services.astro.mean_elements import to_mean
from services.astro.state import GivenState, State
from services.astro.time import Time
from services.commands.spacecraft import Spacecraft
from services.errors import InvalidInputError
from services.formation.design import Designer, MeanOrbit, Method
from services.formation.geometry import Deputy, Shape, check_apart, least_distance
from services.geo import design as geo
from services.operations.orbits import Point
from services.operations.platform import UNSTORED, Commit, JobKind, ResultKind, Work, now
from services.operations.telemetry import pinned_environment
from services.shapes import Answer, Request, about, all_different, values_of

_MOST_ECCENTRIC = 0.025


class Centres(Answer):
    eccentricity_centre: tuple[float, float]
    inclination_centre_deg: tuple[float, float]


class SlotDesign(Answer):
    members: list[Centres]
    eccentricity_radius: float
    guaranteed_separation_m: Annotated[float | None, about("Radial-normal, so whatever the longitudes do")]
    east_west_m_s_a_year: float
    north_south_m_s_a_year: float


class FormationDesignRequest(Request):
    chief_orbit: MeanOrbit | None = None
    epoch: Annotated[Time | None, about("Of chief_orbit; now by default")] = None
    chief_state: GivenState | None = None
    deputies: Annotated[tuple[Deputy, ...], Field(min_length=1, max_length=32)]
    method: Method = "refined"
    spacecraft: Annotated[Spacecraft | None, about("Of every member; without it there are no surface forces")] = None
    force_model: ForceChoices | None = None

    def check(self) -> None:
        if (self.chief_orbit is None) == (self.chief_state is None) or (self.chief_state and self.epoch):
            raise ValueError("give either chief_orbit, with its epoch, or chief_state")
        all_different([deputy.id for deputy in self.deputies], "deputy")
        check_apart(self.deputies)


class DesignedOrbit(Point):
    frame: str
    mean_elements: dict[str, float]
    osculating_elements: dict[str, float]


class DesignedDeputy(DesignedOrbit):
    id: str
    drift_m_an_orbit: Annotated[dict[str, float], about("Uncontrolled: along_track, in_plane and cross_track")]
    delta_v_m_s_a_year: float
    passive_separation_m: Annotated[float, about("The least radial-normal distance from any other member")]


class FormationDesign(Answer):
    id: str
    method: Method
    chief: DesignedOrbit
    deputies: list[DesignedDeputy]
    warnings: list[str]


def design_slot(asked: geo.SlotDesignRequest) -> SlotDesign:
    design = geo.design_slot(asked, asked.epoch or now())
    centres = zip(design.eccentricity_centres.tolist(), design.inclination_centres_deg.tolist(), strict=True)
    return SlotDesign(
        members=[Centres(eccentricity_centre=tuple(e), inclination_centre_deg=tuple(i)) for e, i in centres],
        eccentricity_radius=design.eccentricity_radius,
        guaranteed_separation_m=design.guaranteed_separation_m,
        east_west_m_s_a_year=design.east_west_m_s_a_year,
        north_south_m_s_a_year=design.north_south_m_s_a_year,
    )


def design_formation(asked: FormationDesignRequest, environment: Environment) -> FormationDesign:
    chief, forces = _chief(asked, environment)
    body = asked.spacecraft.body(asked.spacecraft.mass_kg) if asked.spacecraft else Body(1.0)
    designer, oblate = Designer.about(chief, Dynamics(forces, body), environment), forces.gravity_degree >= 2
    shapes = {deputy.id: deputy.geometry.shape(designer.motion) for deputy in asked.deputies}
    deputies = []
    for id, shape in shapes.items():
        state = designer.place(shape, asked.method)
        drift = designer.drift(state, shape)
        others = [Shape(), *(other for name, other in shapes.items() if name != id)]
        deputies.append(
            DesignedDeputy(
                **values_of(_orbit(state, environment, oblate)),
                id=id,
                drift_m_an_orbit={
                    "along_track": drift.along_track_m,
                    "in_plane": drift.in_plane_m,
                    "cross_track": drift.cross_track_m,
                },
                delta_v_m_s_a_year=drift.delta_v_m_s_a_year,
                passive_separation_m=min(least_distance(shape, other, radial_normal=True) for other in others),
            )
        )
    orbit, warnings = _orbit(chief, environment, oblate), designer.chief.warnings
    return FormationDesign(id=UNSTORED, method=asked.method, chief=orbit, deputies=deputies, warnings=warnings)


def _chief(asked: FormationDesignRequest, environment: Environment) -> tuple[State, ForceModel]:
    if orbit := asked.chief_orbit:
        forces = ForceModel.suited_to(elements.from_equinoctial(R_EARTH + orbit.altitude_m, 0, 0, 0, 0, 0))
        forces = forces.overridden(asked.force_model)
        return orbit.state(asked.epoch or now(), forces, environment), forces
    assert asked.chief_state
    chief = asked.chief_state.state.in_frame("GCRF", environment.earth_orientation)
    if not np.linalg.norm(elements.eccentricity_vector(chief.array)) < _MOST_ECCENTRIC:
        raise InvalidInputError("chief_state is not on a near-circular orbit")
    return chief, ForceModel.suited_to(chief.array).overridden(asked.force_model)


def _orbit(state: State, environment: Environment, oblate: bool) -> DesignedOrbit:
    return DesignedOrbit(
        **values_of(state),
        mean_elements=_classical(to_mean(state, environment, oblate)),
        osculating_elements=_classical(np.array(elements.to_equinoctial(state.array))),
    )


def _classical(equinoctial: Floats) -> dict[str, float]:
    """An angle that is undefined, for a circle or in the equator, is zero."""
    a, ex, ey, hx, hy, longitude = equinoctial.tolist()
    e, tilt = float(np.hypot(ex, ey)), 2 * np.arctan(np.hypot(hx, hy))
    node = np.arctan2(hy, hx) if tilt > 1e-10 else 0.0
    perigee = np.arctan2(ey, ex) if e > 1e-10 else node
    angles = {"inclination": tilt, "node": node, "perigee": perigee - node, "mean_anomaly": longitude - perigee}
    return {"semi_major_axis_m": a, "eccentricity": e} | {
        f"{k}_deg": round(float(np.degrees(v)), 10) % 360 for k, v in angles.items()
    }


def _design(work: Work, asked: FormationDesignRequest) -> Commit:
    design = design_formation(asked, pinned_environment(work))
    return lambda connection: FORMATION_DESIGNS.store(connection, asked, design)


FORMATION_DESIGN = JobKind("formation_design", FormationDesignRequest, _design)
FORMATION_DESIGNS = ResultKind("formation-designs", FormationDesign)
