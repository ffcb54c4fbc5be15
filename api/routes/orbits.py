"""Orbit determinations and propagations."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import JSONResponse

from api.access import READERS, Guarded, allow
from api.calls import TEXT_ANSWERS, Paged, Plain, Post, Wait, download
from services.formats.ocm import Submission
from services.operations import orbits
from services.operations.orbits import Ephemeris, Orbit, OrbitRequest, Propagation, PropagationRequest, Residuals
from services.operations.platform import Job, Page

router = APIRouter(tags=["orbits"], route_class=Guarded)


@router.post("/spacecraft/{id}/orbit-determinations", status_code=202)
@allow("operator")
async def determine_orbit(id: str, call: Post, wait: Wait, body: OrbitRequest | None = None) -> Job:
    return await wait.started(call, lambda db: orbits.request_fit(db, id, body or OrbitRequest(), call.actor))


@router.get("/spacecraft/{id}/orbit-determinations")
@allow(*READERS)
async def list_orbits(id: str, call: Plain, paging: Paged) -> Page[Orbit]:
    return await call.read(lambda db: orbits.list_orbits(db, id, paging))


@router.get("/spacecraft/{id}/scores")
@allow(*READERS)
async def list_scores(id: str, call: Plain, paging: Paged) -> Page[orbits.Score]:
    """How earlier predictions came true, as later orbits found. They scale the process noise of the next ones."""
    return await call.read(lambda db: orbits.list_scores(db, id, paging))


@router.get("/orbit-determinations/{id}")
@allow(*READERS)
async def get_orbit(id: str, call: Plain) -> Orbit:
    return await call.read(lambda db: orbits.get_orbit(db, id))


@router.get("/orbit-determinations/{id}/residuals", response_model=Residuals)
@allow(*READERS)
async def get_residuals(id: str, call: Plain, points: Annotated[int | None, Query(ge=50)] = None) -> Response:
    """`points` thins the used and the rejected to about so many each, keeping the extremes."""
    return await call.run(lambda db: JSONResponse(orbits.residuals_of(db, id, points)))


@router.get("/orbit-determinations/{id}/states", response_model=Ephemeris)
@allow(*READERS)
async def get_smoothed_states(id: str, call: Plain) -> Response:
    """The fitted, or smoothed, state at each measurement."""
    return await call.run(lambda db: JSONResponse(orbits.smoothed_states(db, id)))


@router.post("/propagations", status_code=202)
@allow("operator")
async def propagate(body: PropagationRequest, call: Post, wait: Wait) -> Job:
    return await wait.started(call, lambda db: orbits.request_propagation(db, body, call.backend.settings, call.actor))


@router.get("/propagations/{id}", response_model=Propagation, responses=TEXT_ANSWERS)
@allow(*READERS)
async def get_propagation(
    id: str,
    call: Plain,
    submission: Annotated[Submission, Depends()],
    format: Literal["json", "oem", "oem-xml", "ocm", "itc", "csv"] = "json",
) -> Response:
    """Every format but `csv` has the covariance, if there is one. `ocm` and `itc` are always in EME2000."""
    if format == "json":
        return await call.run(lambda db: JSONResponse(orbits.get_propagation(db, id)))
    export = await call.run(lambda db: orbits.export_propagation(db, id, format, submission))
    return download(export.text, id, format, export.file_name)
