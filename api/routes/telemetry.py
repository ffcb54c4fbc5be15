"""Telemetry, as JSON or as files."""

import hashlib
from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.concurrency import run_in_threadpool

from api import bulk
from api.access import Guarded
from api.calls import FILE_BODY, Call, Paged, Plain, Post
from api.models.common import Page
from api.models.spacecraft import Batch, Receipt, Telemetry
from api.models.tracking import RelativeMeasurements, Tracking
from services.astro.frames import Frame
from services.astro.time import TimeScale
from services.errors import TooLargeError
from services.formats import telemetry as formats
from services.formats.reader import read_states, read_telemetry
from services.formats.telemetry import ReadOptions
from services.formats.tracking import read_relative, read_tracking
from services.operations import telemetry
from services.operations.records import Document

router = APIRouter(tags=["telemetry"], route_class=Guarded)

Sigma = Annotated[float | None, Query(ge=1e-9, le=1e9, allow_inf_nan=False)]


BULK_MODELS = (Telemetry, Tracking, RelativeMeasurements)
Sigmas = tuple[float | None, float | None]


async def _ingest(
    id: str, request: Request, call: Call, read: Callable[[bytes, int], tuple[formats.Telemetry, Sigmas]]
) -> Document:
    data, most = await request.body(), call.backend.settings.max_rows_a_request
    parsed, sigmas = await run_in_threadpool(read, data, most)
    if parsed.row_count > most:
        raise TooLargeError(f"the body is too large: the limit is {most} rows a request")
    return await call.run(
        lambda db: telemetry.ingest(db, id, parsed, sigmas, hashlib.sha256(data).hexdigest(), call.actor)
    )


@router.post("/spacecraft/{id}/telemetry", response_model=Receipt, openapi_extra=bulk.described(Telemetry))
async def post_telemetry(id: str, request: Request, call: Post) -> Document:
    """Good rows are kept and bad ones listed. If no row is usable, the answer is 422."""

    def read(data: bytes, most: int) -> tuple[formats.Telemetry, Sigmas]:
        body = bulk.parse(Telemetry, data, most)
        return read_states(body.states, body.frame, body.time_scale), (body.sigma_position_m, body.sigma_velocity_m_s)

    return await _ingest(id, request, call, read)


@router.post("/spacecraft/{id}/tracking", response_model=Receipt, openapi_extra=bulk.described(Tracking))
async def post_tracking(id: str, request: Request, call: Post) -> Document:
    """Ground tracking. Each value counts as one measurement."""

    def read(data: bytes, most: int) -> tuple[formats.Telemetry, Sigmas]:
        body = bulk.parse(Tracking, data, most)
        return read_tracking(body.document()["measurements"], body.time_scale), (None, None)

    return await _ingest(id, request, call, read)


@router.post(
    "/spacecraft/{id}/relative-measurements", response_model=Receipt, openapi_extra=bulk.described(RelativeMeasurements)
)
async def post_relative_measurements(id: str, request: Request, call: Post) -> Document:
    """Measurements of this spacecraft by another. Cycles use them where the observer is in the group."""

    def read(data: bytes, most: int) -> tuple[formats.Telemetry, Sigmas]:
        return read_relative(bulk.parse(RelativeMeasurements, data, most).document()), (None, None)

    return await _ingest(id, request, call, read)


@router.post("/spacecraft/{id}/telemetry/files", response_model=Receipt, openapi_extra=FILE_BODY)
async def post_telemetry_file(
    id: str,
    request: Request,
    call: Post,
    frame: Frame | None = None,
    time_scale: TimeScale | None = None,
    object: Annotated[str | None, Query(max_length=200, description="Which one, if the file has several")] = None,
    sigma_position_m: Sigma = None,
    sigma_velocity_m_s: Sigma = None,
) -> Document:
    """The file is the body, gzipped or not. Options fill gaps in the file and may not contradict it."""
    options, sigmas = ReadOptions(frame, time_scale, object), (sigma_position_m, sigma_velocity_m_s)
    return await _ingest(id, request, call, lambda data, _: (read_telemetry(data, options), sigmas))


@router.get("/spacecraft/{id}/telemetry/batches", response_model=Page[Batch])
async def list_batches(id: str, call: Plain, paging: Paged) -> Document:
    return await call.run(lambda db: telemetry.batches(db, id, paging))
