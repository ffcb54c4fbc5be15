"""Groups and their cycles."""

from fastapi import APIRouter

from api.access import READERS, Guarded, allow
from api.calls import NewId, Paged, Plain, Post, Wait
from services.cycle.group import Group
from services.operations import configuration, cycles, fleet
from services.operations.cycles import Cycle, CycleRequest
from services.operations.fleet import StoredGroup
from services.operations.platform import AuditTrail, Job, Page

router = APIRouter(tags=["groups"], route_class=Guarded)


@router.put("/groups/{id}")
@allow("operator")
async def put_group(id: NewId, body: Group, call: Plain) -> StoredGroup:
    """Make or replace a group. A change supersedes its unclaimed command sets."""
    return await call.run(lambda db: configuration.put_group(db, id, body, call.actor))


@router.get("/groups")
@allow(*READERS)
async def list_groups(call: Plain, paging: Paged) -> Page[StoredGroup]:
    return await call.read(lambda db: fleet.list_groups(db, paging))


@router.get("/groups/{id}")
@allow(*READERS)
async def get_group(id: str, call: Plain) -> StoredGroup:
    return await call.read(lambda db: fleet.find_group(db, id).answer)


@router.delete("/groups/{id}", status_code=204)
@allow("operator")
async def retire_group(id: str, call: Plain) -> None:
    """Free the members for other groups. The group's cycles and audit trails stay."""
    await call.run(lambda db: configuration.retire_group(db, id, call.actor))


@router.post("/groups/{id}/cycles", status_code=202)
@allow("operator")
async def start_cycle(id: str, call: Post, wait: Wait, body: CycleRequest | None = None) -> Job:
    """The job succeeds whenever a cycle was recorded, also one that is rejected or failed."""
    return await wait.started(call, lambda db: cycles.request_cycle(db, id, body or CycleRequest(), call.actor))


@router.get("/groups/{id}/cycles")
@allow(*READERS)
async def list_cycles(id: str, call: Plain, paging: Paged) -> Page[Cycle]:
    return await call.read(lambda db: cycles.list_cycles(db, id, paging))


@router.get("/cycles/{id}")
@allow(*READERS)
async def get_cycle(id: str, call: Plain) -> Cycle:
    return await call.read(lambda db: cycles.get_cycle(db, id))


@router.get("/cycles/{id}/audit")
@allow(*READERS)
async def get_audit_trail(id: str, call: Plain) -> AuditTrail:
    return await call.read(lambda db: cycles.trail_of_cycle(db, id))
