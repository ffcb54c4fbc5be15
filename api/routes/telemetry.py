"""Telemetry, as JSON or as files."""

import hashlib
from typing import Annotated

from fastapi import APIRouter, Query, Request
from sqlalchemy import Connection

from api.calls import FILE_BODY, Paged, Plain, Post
from api.models.common import Page
from api.models.spacecraft import Batch, Receipt, Telemetry
from services.astro.frames import Frame
from services.astro.time import TimeScale
from services.formats.reader import read_states, read_telemetry
from services.formats.telemetry import ReadOptions
from services.operations import telemetry
from services.operations.records import Document

router = APIRouter(tags=["telemetry"])

Sigma = Annotated[float | None, Query(ge=1e-9, le=1e9, allow_inf_nan=False)]


@router.post("/spacecraft/{id}/telemetry", response_model=Receipt)
async def post_telemetry(id: str, body: Telemetry, request: Request, call: Post) -> Document:
    """Good rows are kept and bad ones listed. If no row is usable, the answer is 422."""
    data = await request.body()

    def ingest(db: Connection) -> Document:
        read = read_states(body.states, body.frame, body.time_scale)
        sigmas = body.sigma_position_m, body.sigma_velocity_m_s
        return telemetry.ingest(db, id, read, sigmas, hashlib.sha256(data).hexdigest(), call.actor)

    return await call.run(ingest)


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
    data = await request.body()

    def ingest(db: Connection) -> Document:
        read = read_telemetry(data, ReadOptions(frame, time_scale, object))
        sigmas = sigma_position_m, sigma_velocity_m_s
        return telemetry.ingest(db, id, read, sigmas, hashlib.sha256(data).hexdigest(), call.actor)

    return await call.run(ingest)


@router.get("/spacecraft/{id}/telemetry/batches", response_model=Page[Batch])
async def list_batches(id: str, call: Plain, paging: Paged) -> Document:
    return await call.run(lambda db: telemetry.batches(db, id, paging))
