"""Stations, and the Earth-orientation and space-weather tables."""

from typing import Annotated

from fastapi import APIRouter, Request, Response

from api import uploads
from api.access import READERS, Guarded, allow
from api.calls import IfMatch, NewId, Paged, Plain, Post, Wait, as_read, tagged
from services.commands.contacts import StoredStation
from services.estimation.ground import Station
from services.operations import fleet, telemetry
from services.operations.platform import Job, Page
from services.operations.telemetry import EnvironmentInUse, EnvironmentVersion, Refresh

router = APIRouter(tags=["stations and environment"], route_class=Guarded)


@router.put("/stations/{id}")
@allow("operator")
async def put_station(
    id: NewId,
    body: Annotated[Station, as_read(StoredStation, Station)],
    call: Plain,
    response: Response,
    if_match: IfMatch = None,
) -> StoredStation:
    return tagged(response, await call.run(lambda db: fleet.put_station(db, id, body, if_match)), Station)


@router.get("/stations")
@allow(*READERS)
async def list_stations(call: Plain, paging: Paged) -> Page[StoredStation]:
    return await call.read(lambda db: fleet.list_stations(db, paging))


@router.get("/stations/{id}")
@allow(*READERS)
async def get_station(id: str, call: Plain, response: Response) -> StoredStation:
    return tagged(response, await call.read(lambda db: fleet.get_station(db, id)), Station)


@router.get("/environment")
@allow(*READERS)
async def get_environment(call: Plain) -> EnvironmentInUse:
    """The versions that a job would use now."""
    return await call.run(telemetry.environment_in_use)


@router.post("/environment/files", openapi_extra=uploads.DESCRIBED)
@allow("operator", bulk=True)
async def upload_environment_file(request: Request, call: Post) -> EnvironmentVersion:
    """An IERS finals2000A file, or CelesTrak's space-weather or Earth-orientation file; gzipped or not."""
    data = (await uploads.file_of(request))[0]
    return await call.run(lambda db: telemetry.upload_environment(db, data, "upload", call.actor))


@router.post("/environment/refreshes", status_code=202)
@allow("operator")
async def refresh_environment(body: Refresh, call: Post, wait: Wait) -> Job:
    return await wait.started(call, lambda db: telemetry.request_refresh(db, body, call.backend.settings, call.actor))


@router.get("/environment/versions")
@allow(*READERS)
async def list_environment_versions(call: Plain, paging: Paged) -> Page[EnvironmentVersion]:
    return await call.read(lambda db: telemetry.list_environment_versions(db, paging))


@router.get("/environment/versions/{id}")
@allow(*READERS)
async def get_environment_version(id: str, call: Plain) -> EnvironmentVersion:
    return await call.read(lambda db: telemetry.get_environment_version(db, id))
