"""Telemetry, as JSON or as files."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from starlette.concurrency import run_in_threadpool

from api import bulk, uploads
from api.access import Guarded
from api.calls import Call, Paged, Plain, Post
from api.models.command_sets import Rejection
from api.models.common import Page
from api.models.spacecraft import Batch, Receipt, Telemetry, Upload
from api.models.tracking import RelativeMeasurements, Tracking
from services.errors import TooLargeError
from services.formats import telemetry as formats
from services.formats.reader import read_states, read_telemetry
from services.formats.tracking import read_relative, read_tracking
from services.operations import batches, telemetry
from services.operations.records import Document

router = APIRouter(tags=["telemetry"], route_class=Guarded)
BULK_MODELS = (Telemetry, Tracking, RelativeMeasurements)


async def _ingest(
    id: str, data: bytes, call: Call, read: Callable[[int], formats.Telemetry], dry_run: bool
) -> Document:
    most = call.backend.settings.max_rows_a_request
    with bulk.without_collection():
        parsed = await run_in_threadpool(read, most)
    if parsed.row_count > most:
        raise TooLargeError(f"the body is too large: the limit is {most} rows a request")
    return await call.run(
        lambda db: telemetry.ingest(db, id, parsed, hashlib.sha256(data).hexdigest(), call.actor, dry_run)
    )


@router.post("/spacecraft/{id}/telemetry", response_model=Receipt, openapi_extra=bulk.described(Telemetry))
async def post_telemetry(id: str, request: Request, call: Post, dry_run: bool = False) -> Document:
    """Good rows are kept and bad ones listed. If no row is usable, the answer is 422."""
    data = await request.body()

    def read(most: int) -> formats.Telemetry:
        body = bulk.parse(Telemetry, data, most)
        sigmas = body.sigma_position_m, body.sigma_velocity_m_s
        return replace(read_states(body.states, body.frame, body.time_scale), sigmas=sigmas)

    return await _ingest(id, data, call, read, dry_run)


@router.post("/spacecraft/{id}/tracking", response_model=Receipt, openapi_extra=bulk.described(Tracking))
async def post_tracking(id: str, request: Request, call: Post, dry_run: bool = False) -> Document:
    """Ground tracking. Each value counts as one measurement."""
    data = await request.body()

    def read(most: int) -> formats.Telemetry:
        body = bulk.parse(Tracking, data, most)
        return read_tracking(body.document()["measurements"], body.time_scale)

    return await _ingest(id, data, call, read, dry_run)


@router.post(
    "/spacecraft/{id}/relative-measurements", response_model=Receipt, openapi_extra=bulk.described(RelativeMeasurements)
)
async def post_relative_measurements(id: str, request: Request, call: Post, dry_run: bool = False) -> Document:
    """Measurements of this spacecraft by another. Cycles use them where the observer is in the group."""
    data = await request.body()
    return await _ingest(
        id, data, call, lambda most: read_relative(bulk.parse(RelativeMeasurements, data, most).document()), dry_run
    )


@router.post("/spacecraft/{id}/telemetry/files", response_model=Receipt, openapi_extra=uploads.DESCRIBED)
async def post_telemetry_file(id: str, request: Request, call: Post, upload: Annotated[Upload, Query()]) -> Document:
    """The file, gzipped or not, is the body or a form's one file. A form may hold the options too."""
    data, fields = await uploads.file_of(request)
    try:
        given = Upload.model_validate(fields | upload.model_dump(exclude_defaults=True)).document()
    except ValidationError as error:
        raise RequestValidationError(error.errors(include_url=False)) from None
    dry_run, options = given.pop("dry_run"), formats.ReadOptions(**given)
    profile = await replace(call, key=None).run(lambda db: telemetry.profile_of(db, id))
    return await _ingest(id, data, call, lambda _: read_telemetry(data, options, profile), dry_run)


@router.get("/spacecraft/{id}/telemetry/batches", response_model=Page[Batch])
async def list_batches(id: str, call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: batches.listing(db, id, paging))


@router.post("/spacecraft/{id}/telemetry/batches/{batch_id}/withdraw", response_model=Batch)
async def withdraw_batch(id: str, batch_id: str, body: Rejection, call: Post) -> Document:
    """The rows stay stored, but later fits leave them out. The spacecraft's unclaimed command sets are superseded."""
    return await call.run(lambda db: batches.withdraw(db, id, batch_id, body.reason, call.actor))
