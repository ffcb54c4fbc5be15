"""Groups and their cycles."""

from fastapi import APIRouter

from api.access import Guarded
from api.calls import NewId, Paged, Plain, Post, Wait
from api.models.common import Job, Page
from api.models.groups import AuditTrail, Cycle, CycleRequest, Group, StoredGroup
from services.operations import cycles, groups
from services.operations.records import Document

router = APIRouter(tags=["groups"], route_class=Guarded)


@router.put("/groups/{id}", response_model=StoredGroup)
async def put_group(id: NewId, body: Group, call: Plain) -> Document:
    """Make or replace a group. A change supersedes its unclaimed command sets."""
    return await call.run(lambda db: groups.put(db, id, body.document(), call.actor))


@router.get("/groups", response_model=Page[StoredGroup])
async def list_groups(call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: groups.listing(db, paging))


@router.get("/groups/{id}", response_model=StoredGroup)
async def get_group(id: str, call: Plain) -> Document:
    return await call.read(lambda db: groups.get(db, id))


@router.delete("/groups/{id}", status_code=204)
async def retire_group(id: str, call: Plain) -> None:
    """Free the members for other groups. The group's cycles and audit trails stay."""
    await call.run(lambda db: groups.retire(db, id, call.actor))


@router.post("/groups/{id}/cycles", response_model=Job, status_code=202)
async def start_cycle(id: str, call: Post, wait: Wait, body: CycleRequest | None = None) -> Document:
    """The job succeeds whenever a cycle was recorded, also one that is rejected or failed."""
    as_of = body.as_of if body else None
    return await wait.started(call, lambda db: cycles.request(db, id, as_of, call.actor))


@router.get("/groups/{id}/cycles", response_model=Page[Cycle])
async def list_cycles(id: str, call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: cycles.listing(db, id, paging))


@router.get("/cycles/{id}", response_model=Cycle)
async def get_cycle(id: str, call: Plain) -> Document:
    return await call.read(lambda db: cycles.get(db, id))


@router.get("/cycles/{id}/audit", response_model=AuditTrail)
async def get_audit_trail(id: str, call: Plain) -> Document:
    return await call.read(lambda db: cycles.trail(db, id))
