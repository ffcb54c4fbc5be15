"""Jobs."""

from fastapi import APIRouter

from api.access import READERS, Guarded, allow
from api.calls import IdFilter, Paged, Plain, Post, Wait
from services.operations import platform
from services.operations.platform import Job, JobStatus, Page

router = APIRouter(tags=["jobs"], route_class=Guarded)


@router.get("/jobs")
@allow(*READERS)
async def list_jobs(call: Plain, paging: Paged, status: JobStatus | None = None, kind: IdFilter = None) -> Page[Job]:
    return await call.read(lambda db: platform.list_jobs(db, paging, status, kind))


@router.get("/jobs/{id}")
@allow(*READERS)
async def get_job(id: str, wait: Wait) -> Job:
    return await wait.waited(id)


@router.post("/jobs/{id}/cancel")
@allow("operator")
async def cancel_job(id: str, call: Post) -> Job:
    """The job ends as failed, and nothing of it is stored."""
    return await call.run(lambda db: platform.cancel_job(db, id, call.actor))
