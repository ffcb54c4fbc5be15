"""Telemetry, as JSON or as files."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from starlette.concurrency import run_in_threadpool

from api import bulk, uploads
from api.access import READERS, Guarded, allow
from api.bodies import Reason, RelativeMeasurements, Telemetry, Tracking, Upload
from api.calls import Call, Paged, Plain, Post
from services.errors import TooLargeError
from services.formats import telemetry as formats
from services.formats.reader import read_states, read_telemetry
from services.formats.tracking import read_relative, read_tracking
from services.operations import telemetry
from services.operations.fleet import SPACECRAFT
from services.operations.orbits import newest_state
from services.operations.platform import Page
from services.operations.telemetry import Batch, Receipt

router = APIRouter(tags=["telemetry"], route_class=Guarded)


async def _ingest(id: str, data: bytes, call: Call, read: Callable[[int], formats.Telemetry], dry_run: bool) -> Receipt:
    most = call.backend.settings.max_rows_a_request
    with bulk.without_collection():
        parsed = await run_in_threadpool(read, most)
    if parsed.row_count > most:
        raise TooLargeError(f"the body is too large: the limit is {most} rows a request")
    sha256 = hashlib.sha256(data).hexdigest()
    return await call.run(
        lambda db: telemetry.ingest_telemetry(
            db, id, parsed, sha256, call.actor, partial(newest_state, db, id), dry_run
        )
    )


@router.post("/spacecraft/{id}/telemetry", openapi_extra=bulk.described(Telemetry))
@allow("telemetry", "operator", bulk=True)
async def post_telemetry(id: str, request: Request, call: Post, dry_run: bool = False) -> Receipt:
    """Good rows are kept and bad ones listed. If no row is usable, the answer is 422."""
    data = await request.body()

    def read(most: int) -> formats.Telemetry:
        body = bulk.parse(Telemetry, data, most)
        sigmas = body.sigma_position_m, body.sigma_velocity_m_s
        return replace(read_states(body.states, body.frame, body.time_scale), sigmas=sigmas)

    return await _ingest(id, data, call, read, dry_run)


@router.post("/spacecraft/{id}/tracking", openapi_extra=bulk.described(Tracking))
@allow("telemetry", "operator", bulk=True)
async def post_tracking(id: str, request: Request, call: Post, dry_run: bool = False) -> Receipt:
    """Ground tracking. Each value counts as one measurement."""
    data = await request.body()

    def read(most: int) -> formats.Telemetry:
        body = bulk.parse(Tracking, data, most)
        return read_tracking(body.document()["measurements"], body.time_scale)

    return await _ingest(id, data, call, read, dry_run)


@router.post("/spacecraft/{id}/relative-measurements", openapi_extra=bulk.described(RelativeMeasurements))
@allow("telemetry", "operator", bulk=True)
async def post_relative_measurements(id: str, request: Request, call: Post, dry_run: bool = False) -> Receipt:
    """Measurements of this spacecraft by another. Cycles use them where the observer is in the group."""
    data = await request.body()
    return await _ingest(
        id, data, call, lambda most: read_relative(bulk.parse(RelativeMeasurements, data, most).document()), dry_run
    )


@router.post("/spacecraft/{id}/telemetry/files", openapi_extra=uploads.DESCRIBED)
@allow("telemetry", "operator", bulk=True)
async def post_telemetry_file(id: str, request: Request, call: Post, upload: Annotated[Upload, Query()]) -> Receipt:
    """The file, gzipped or not, is the body or a form's one file. A form may hold the options too."""
    data, fields = await uploads.file_of(request)
    try:
        given = Upload.model_validate(fields | upload.model_dump(exclude_defaults=True)).model_dump()
    except ValidationError as error:
        raise RequestValidationError(error.errors(include_url=False)) from None
    dry_run, options = given.pop("dry_run"), formats.FileOptions(**given)
    profile = await call.read(lambda db: SPACECRAFT.find(db, id).config.telemetry_profile)
    return await _ingest(id, data, call, lambda _: read_telemetry(data, options, profile), dry_run)


@router.get("/spacecraft/{id}/telemetry/batches")
@allow(*READERS)
async def list_batches(id: str, call: Plain, paging: Paged) -> Page[Batch]:
    return await call.read(lambda db: telemetry.list_batches(db, id, paging))


@router.post("/spacecraft/{id}/telemetry/batches/{batch_id}/withdraw")
@allow("operator")
async def withdraw_batch(id: str, batch_id: str, body: Reason, call: Post) -> Batch:
    """The rows stay stored, but later fits leave them out. The spacecraft's unclaimed command sets are superseded."""
    return await call.run(lambda db: telemetry.withdraw_batch(db, id, batch_id, body.reason, call.actor))
