"""Slot and formation designs."""

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats
from services.astro.constants import R_EARTH
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.mean_elements import to_mean
from services.astro.state import State
from services.errors import InvalidInputError
from services.formation.design import Designer, MeanOrbit
from services.formation.geometry import Deputy, Shape, least_distance
from services.geo.design import SlotWish, design_slot
from services.operations import clock, documents, environments, studies
from services.operations.jobs import Commit, Work
from services.operations.records import Document

JOB = "formation_design"
_MOST_ECCENTRIC = 0.025


def slot(request: Document) -> Document:
    design = design_slot(
        documents.load(SlotWish, request), documents.optional_epoch(request.get("epoch")) or clock.now()
    )
    centres = zip(design.eccentricity_centres.tolist(), design.inclination_centres_deg.tolist(), strict=True)
    names = ("eccentricity_radius", "guaranteed_separation_m", "east_west_m_s_a_year", "north_south_m_s_a_year")
    members = [{"eccentricity_centre": e, "inclination_centre_deg": i} for e, i in centres]
    return {"members": members, **{name: getattr(design, name) for name in names}}


def compute_formation(work: Work) -> Commit:
    result = formation(work.request, environments.pinned(work))
    return lambda connection: studies.store(connection, "formation-designs", work.request, result)


def formation(request: Document, environment: Environment) -> Document:
    if "chief_state" in request:
        chief = documents.state_from(request["chief_state"]).in_frame("GCRF", environment.earth_orientation)
        if not np.linalg.norm(elements.eccentricity_vector(chief.array)) < _MOST_ECCENTRIC:
            raise InvalidInputError("chief_state is not on a near-circular orbit")
        forces = ForceModel.suited_to(chief.array).overridden(request.get("force_model"))
    else:
        orbit = documents.load(MeanOrbit, request["chief_orbit"])
        forces = ForceModel.suited_to(elements.from_equinoctial(R_EARTH + orbit.altitude_m, 0, 0, 0, 0, 0))
        forces = forces.overridden(request.get("force_model"))
        chief = orbit.state(documents.optional_epoch(request.get("epoch")) or clock.now(), forces, environment)
    body = documents.load(Body, request["spacecraft"]) if "spacecraft" in request else Body(1.0)
    designer, oblate = Designer.about(chief, Dynamics(forces, body), environment), forces.gravity_degree >= 2
    shapes = {one["id"]: documents.load(Deputy, one).geometry.shape(designer.motion) for one in request["deputies"]}
    deputies = []
    for id, shape in shapes.items():
        state = designer.place(shape, request["method"])
        drift, others = (
            designer.drift(state, shape),
            [Shape(), *(other for name, other in shapes.items() if name != id)],
        )
        deputies.append(
            {
                "id": id,
                **_orbit(state, environment, oblate),
                "drift_m_an_orbit": {
                    name: getattr(drift, f"{name}_m") for name in ("along_track", "in_plane", "cross_track")
                },
                "delta_v_m_s_a_year": drift.delta_v_m_s_a_year,
                "passive_separation_m": min(least_distance(shape, other, radial_normal=True) for other in others),
            }
        )
    return {
        "method": request["method"],
        "chief": _orbit(chief, environment, oblate),
        "deputies": deputies,
        "warnings": designer.chief.warnings,
    }


def _orbit(state: State, environment: Environment, oblate: bool) -> Document:
    return documents.state_document(state) | {
        "mean_elements": _classical(to_mean(state, environment, oblate)),
        "osculating_elements": _classical(np.array(elements.to_equinoctial(state.array))),
    }


def _classical(equinoctial: Floats) -> Document:
    """An angle that is undefined, for a circle or in the equator, is zero."""
    a, ex, ey, hx, hy, longitude = equinoctial.tolist()
    e, tilt = float(np.hypot(ex, ey)), 2 * np.arctan(np.hypot(hx, hy))
    node = np.arctan2(hy, hx) if tilt > 1e-10 else 0.0
    perigee = np.arctan2(ey, ex) if e > 1e-10 else node
    angles = {"inclination": tilt, "node": node, "perigee": perigee - node, "mean_anomaly": longitude - perigee}
    return {"semi_major_axis_m": a, "eccentricity": e} | {
        f"{k}_deg": round(float(np.degrees(v)), 10) % 360 for k, v in angles.items()
    }
