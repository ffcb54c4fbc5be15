"""Jobs."""

from typing import Literal

from fastapi import APIRouter

from api.calls import Paged, Plain, Wait
from api.models.common import Job, Page
from services.operations import jobs
from services.operations.records import Document

router = APIRouter(tags=["jobs"])


@router.get("/jobs", response_model=Page[Job])
async def list_jobs(
    call: Plain, paging: Paged, status: Literal["queued", "running", "succeeded", "failed"] | None = None
) -> Document:
    return await call.run(lambda db: jobs.listing(db, paging, status))


@router.get("/jobs/{id}", response_model=Job)
async def get_job(id: str, wait: Wait) -> Document:
    return await wait.waited(id)
