"""Groups and their cycles."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.access import READERS, Guarded, allow
from api.bodies import Reason
from api.calls import IfMatch, NewId, Paged, Plain, Post, Wait, as_read, tagged
from services.cycle.group import ApprovalRule, Group
from services.operations import commanding, configuration, cycles, fleet, outlook
from services.operations.cycles import Cycle, CycleRequest
from services.operations.fleet import StoredGroup
from services.operations.outlook import Outlook
from services.operations.platform import AuditTrail, Job, Page
from services.shapes import Request

router = APIRouter(tags=["groups"], route_class=Guarded)


class Confirmation(Request):
    approval: ApprovalRule


@router.put("/groups/{id}")
@allow("operator")
async def put_group(
    id: NewId,
    body: Annotated[Group, as_read(StoredGroup, Group)],
    call: Plain,
    response: Response,
    if_match: IfMatch = None,
) -> StoredGroup:
    """Make or replace a group. A change that bears on safety supersedes its unclaimed command sets.

    With a second approver required, a looser approval waits as pending_approval until it is confirmed.
    """
    second_approver = call.backend.settings.second_approver
    stored = await call.run(lambda db: configuration.put_group(db, id, body, call.actor, if_match, second_approver))
    return tagged(response, stored, Group)


@router.get("/groups")
@allow(*READERS)
async def list_groups(call: Plain, paging: Paged) -> Page[StoredGroup]:
    return await call.read(lambda db: fleet.list_groups(db, paging))


@router.get("/groups/{id}")
@allow(*READERS)
async def get_group(id: str, call: Plain, response: Response) -> StoredGroup:
    return tagged(response, await call.read(lambda db: fleet.find_group(db, id).answer), Group)


@router.delete("/groups/{id}", status_code=204)
@allow("operator")
async def retire_group(id: str, call: Plain) -> None:
    """Free the members for other groups. The group's cycles and audit trails stay."""
    await call.run(lambda db: configuration.retire_group(db, id, call.actor))


@router.post("/groups/{id}/approval/confirm")
@allow("approver")
async def confirm_approval(id: str, body: Confirmation, call: Post) -> StoredGroup:
    """A second person puts the group's pending_approval in force, by repeating it."""
    return await call.run(lambda db: configuration.confirm_approval(db, id, body.approval, call.actor))


@router.post("/groups/{id}/approval/decline")
@allow("operator", "approver")
async def decline_approval(id: str, body: Reason, call: Post) -> StoredGroup:
    """Drop the group's pending_approval. The rule in force stays."""
    return await call.run(lambda db: configuration.decline_approval(db, id, body.reason, call.actor))


@router.post("/groups/{id}/hold")
@allow("operator", "approver")
async def hold_group(id: str, body: Reason, call: Post) -> StoredGroup:
    """Until it is released, no cycle plans for it and no set of it is handed over. What is on board still flies."""
    return await call.run(lambda db: commanding.hold_group(db, id, body.reason, call.actor))


@router.post("/groups/{id}/release")
@allow("operator")
async def release_group(id: str, body: Reason, call: Post) -> StoredGroup:
    return await call.run(lambda db: commanding.release_group(db, id, body.reason, call.actor))


@router.get("/groups/{id}/outlook")
@allow(*READERS)
async def get_outlook(id: str, call: Plain, wait: Wait) -> Outlook:
    """Whether the group will keep its limits. Prefer: wait holds the answer until it has every change made so far."""
    change = await call.read(lambda db: outlook.newest_change(db, fleet.find_group(db, id).id))
    async for _ in wait.turns():
        found = await call.read(lambda db: outlook.get_outlook(db, id, change))
        if found.up_to_date or not wait.wait_s:
            break
        await wait.hurry_outlook(id)
    return found


@router.post("/groups/{id}/cycles", status_code=202)
@allow("operator")
async def start_cycle(id: str, call: Post, wait: Wait, body: CycleRequest | None = None) -> Job:
    """The job succeeds whenever a cycle was recorded, also one that is rejected or failed."""
    return await wait.started(call, lambda db: cycles.request_cycle(db, id, body or CycleRequest(), call.actor))


@router.get("/groups/{id}/cycles")
@allow(*READERS)
async def list_cycles(
    id: str, call: Plain, paging: Paged, dry_run: Annotated[bool, Query(description="The dry runs instead")] = False
) -> Page[Cycle]:
    return await call.read(lambda db: cycles.list_cycles(db, id, paging, dry_run))


@router.get("/cycles/{id}")
@allow(*READERS)
async def get_cycle(id: str, call: Plain) -> Cycle:
    return await call.read(lambda db: cycles.get_cycle(db, id))


@router.post("/cycles/{id}/waive")
@allow("approver")
async def waive_cycle(id: str, body: Reason, call: Post) -> Cycle:
    """Accept the miss of a rejected cycle's best effort, which becomes proposed command sets."""
    return await call.run(lambda db: cycles.waive(db, id, body.reason, call.actor))


@router.get("/cycles/{id}/audit")
@allow(*READERS)
async def get_audit_trail(id: str, call: Plain) -> AuditTrail:
    return await call.read(lambda db: cycles.trail_of_cycle(db, id))
