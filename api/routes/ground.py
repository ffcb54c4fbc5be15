"""Stations, and the Earth-orientation and space-weather tables."""

from fastapi import APIRouter, Request

from api import uploads
from api.access import Guarded
from api.calls import NewId, Paged, Plain, Post, Wait
from api.models.common import Job, Page
from api.models.tracking import Environment, EnvironmentVersion, Refresh, Station, StoredStation
from services.operations import environments, stations
from services.operations.records import Document

router = APIRouter(tags=["stations and environment"], route_class=Guarded)


@router.put("/stations/{id}", response_model=StoredStation)
async def put_station(id: NewId, body: Station, call: Plain) -> Document:
    return await call.run(lambda db: stations.put(db, id, body.document()))


@router.get("/stations", response_model=Page[StoredStation])
async def list_stations(call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: stations.listing(db, paging))


@router.get("/stations/{id}", response_model=StoredStation)
async def get_station(id: str, call: Plain) -> Document:
    return await call.read(lambda db: stations.get(db, id))


@router.get("/environment", response_model=Environment)
async def get_environment(call: Plain) -> Document:
    """The versions that a job would use now."""
    return await call.run(environments.summary)


@router.post("/environment/files", response_model=EnvironmentVersion, openapi_extra=uploads.DESCRIBED)
async def upload_environment_file(request: Request, call: Post) -> Document:
    """An IERS finals2000A file, or CelesTrak's space-weather or Earth-orientation file; gzipped or not."""
    data = (await uploads.file_of(request))[0]
    return await call.run(lambda db: environments.upload(db, data, "upload", call.actor))


@router.post("/environment/refreshes", response_model=Job, status_code=202)
async def refresh_environment(body: Refresh, call: Post, wait: Wait) -> Document:
    settings = call.backend.settings
    return await wait.started(call, lambda db: environments.request_refresh(db, body.url, settings, call.actor))


@router.get("/environment/versions", response_model=Page[EnvironmentVersion])
async def list_environment_versions(call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: environments.listing(db, paging))


@router.get("/environment/versions/{id}", response_model=EnvironmentVersion)
async def get_environment_version(id: str, call: Plain) -> Document:
    return await call.read(lambda db: environments.get(db, id))
