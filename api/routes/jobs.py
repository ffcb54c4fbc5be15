"""Jobs."""

from typing import Literal

from fastapi import APIRouter

from api.access import Guarded
from api.calls import IdFilter, Paged, Plain, Post, Wait
from api.models.common import Job, Page
from services.operations import jobs
from services.operations.records import Document

router = APIRouter(tags=["jobs"], route_class=Guarded)


@router.get("/jobs", response_model=Page[Job])
async def list_jobs(
    call: Plain,
    paging: Paged,
    status: Literal["queued", "running", "succeeded", "failed"] | None = None,
    kind: IdFilter = None,
) -> Document:
    return await call.read(lambda db: jobs.listing(db, paging, status=status, kind=kind))


@router.get("/jobs/{id}", response_model=Job)
async def get_job(id: str, wait: Wait) -> Document:
    return await wait.waited(id)


@router.post("/jobs/{id}/cancel", response_model=Job)
async def cancel_job(id: str, call: Post) -> Document:
    """The job ends as failed, and nothing of it is stored."""
    return await call.run(lambda db: jobs.cancel(db, id, call.actor))
