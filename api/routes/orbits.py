"""Orbit determinations and propagations."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse

from api.access import Guarded
from api.calls import TEXT_ANSWERS, Paged, Plain, Post, Wait, download
from api.models.common import Job, Page
from api.models.orbits import Ephemeris, Orbit, OrbitRequest, Propagation, PropagationRequest, Residuals
from services.operations import orbits, propagations
from services.operations.records import Document

router = APIRouter(tags=["orbits"], route_class=Guarded)


@router.post("/spacecraft/{id}/orbit-determinations", response_model=Job, status_code=202)
async def determine_orbit(id: str, call: Post, wait: Wait, body: OrbitRequest | None = None) -> Document:
    options = body.document() if body else {}
    return await wait.started(call, lambda db: orbits.request(db, id, options, call.actor))


@router.get("/spacecraft/{id}/orbit-determinations", response_model=Page[Orbit])
async def list_orbits(id: str, call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: orbits.listing(db, id, paging))


@router.get("/orbit-determinations/{id}", response_model=Orbit)
async def get_orbit(id: str, call: Plain) -> Document:
    return await call.read(lambda db: orbits.get(db, id))


@router.get("/orbit-determinations/{id}/residuals", response_model=Residuals)
async def get_residuals(id: str, call: Plain, points: Annotated[int | None, Query(ge=50)] = None) -> Response:
    """`points` thins the used and the rejected to about so many each, keeping the extremes."""
    return await call.run(lambda db: JSONResponse(orbits.residuals(db, id, points)))


@router.get("/orbit-determinations/{id}/states", response_model=Ephemeris)
async def get_smoothed_states(id: str, call: Plain) -> Response:
    """The fitted, or smoothed, state at each measurement."""
    return await call.run(lambda db: JSONResponse(orbits.smoothed(db, id)))


@router.post("/propagations", response_model=Job, status_code=202)
async def propagate(body: PropagationRequest, call: Post, wait: Wait) -> Document:
    settings = call.backend.settings
    return await wait.started(call, lambda db: propagations.request(db, body.document(), settings, call.actor))


@router.get("/propagations/{id}", response_model=Propagation, responses=TEXT_ANSWERS)
async def get_propagation(id: str, call: Plain, format: Literal["json", "oem", "oem-xml", "csv"] = "json") -> Response:
    if format == "json":
        return await call.run(lambda db: JSONResponse(propagations.get(db, id)))
    return download(await call.run(lambda db: propagations.export(db, id, format)), id, format)
