"""Spacecraft and their burns."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.access import READERS, Guarded, allow
from api.bodies import Reason
from api.calls import IfMatch, NewId, Paged, Plain, Post, as_read, tagged
from services.commands.spacecraft import Spacecraft
from services.operations import commanding, configuration, fleet
from services.operations.fleet import (
    ContactWindows,
    Gauging,
    Ledger,
    OutsideBurn,
    StoredBurn,
    StoredSpacecraft,
    ThrusterCalibration,
)
from services.operations.platform import Page

router = APIRouter(tags=["spacecraft"], route_class=Guarded)


@router.put("/spacecraft/{id}")
@allow("operator")
async def put_spacecraft(
    id: NewId,
    body: Annotated[Spacecraft, as_read(StoredSpacecraft, Spacecraft)],
    call: Plain,
    response: Response,
    if_match: IfMatch = None,
) -> StoredSpacecraft:
    """Register or replace a spacecraft. A change that bears on safety supersedes its groups' unclaimed command sets.

    Repeating the configured mass_kg leaves the propellant ledger alone.
    """
    stored = await call.run(lambda db: configuration.put_spacecraft(db, id, body, call.actor, if_match))
    return tagged(response, stored, Spacecraft)


@router.get("/spacecraft")
@allow(*READERS)
async def list_spacecraft(call: Plain, paging: Paged) -> Page[StoredSpacecraft]:
    return await call.read(lambda db: fleet.list_spacecraft(db, paging))


@router.get("/spacecraft/{id}")
@allow(*READERS)
async def get_spacecraft(id: str, call: Plain, response: Response) -> StoredSpacecraft:
    return tagged(response, await call.read(lambda db: fleet.get_spacecraft(db, id)), Spacecraft)


@router.delete("/spacecraft/{id}", status_code=204)
@allow("operator")
async def retire_spacecraft(id: str, call: Plain) -> None:
    """It must be in no group. Its records stay."""
    await call.run(lambda db: configuration.retire_spacecraft(db, id, call.actor))


@router.post("/spacecraft/{id}/masses")
@allow("operator")
async def report_gauging(id: NewId, body: Gauging, call: Post) -> StoredSpacecraft:
    """The propellant ledger counts from this gauging on. The configured mass_kg stays as it is."""
    return await call.run(lambda db: commanding.report_gauging(db, id, body, call.actor))


@router.post("/spacecraft/{id}/burns")
@allow("operator")
async def report_burn(id: NewId, body: OutsideBurn, call: Post) -> StoredBurn:
    """Report a burn that this service did not command, so that fits and predictions include it."""
    return await call.run(lambda db: commanding.report_outside_burn(db, id, body, call.actor))


@router.post("/spacecraft/{id}/burns/{burn_id}/withdraw")
@allow("operator")
async def withdraw_burn(id: str, burn_id: str, body: Reason, call: Post) -> StoredBurn:
    """It stays on record, but no fit, prediction or ledger counts it."""
    return await call.run(lambda db: commanding.withdraw_burn(db, id, burn_id, body.reason, call.actor))


@router.get("/spacecraft/{id}/burns")
@allow(*READERS)
async def list_burns(id: str, call: Plain, paging: Paged) -> Page[StoredBurn]:
    return await call.read(lambda db: fleet.list_burns(db, id, paging))


@router.get("/spacecraft/{id}/calibrations")
@allow(*READERS)
async def list_calibrations(id: str, call: Plain) -> Page[ThrusterCalibration]:
    return await call.read(lambda db: fleet.list_calibrations(db, id))


@router.get("/spacecraft/{id}/propellant")
@allow(*READERS)
async def get_propellant_ledger(id: str, call: Plain, limit: Annotated[int, Query(ge=1, le=10000)] = 1000) -> Ledger:
    """The latest burns, oldest first, each with the mass that it leaves."""
    return await call.read(lambda db: fleet.propellant_ledger(db, id, limit))


@router.put("/spacecraft/{id}/contacts")
@allow("uplink", "operator")
async def put_contacts(
    id: str, body: ContactWindows, call: Plain, response: Response, if_match: IfMatch = None
) -> ContactWindows:
    """Replace the times at which the spacecraft can be uplinked to."""
    return tagged(response, await call.run(lambda db: fleet.put_contacts(db, id, body, if_match)), ContactWindows)


@router.get("/spacecraft/{id}/contacts")
@allow(*READERS, "uplink")
async def get_contacts(id: str, call: Plain, response: Response) -> ContactWindows:
    return tagged(response, await call.read(lambda db: fleet.get_contacts(db, id)), ContactWindows)
