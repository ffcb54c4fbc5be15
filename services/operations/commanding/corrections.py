"""What an operator tells of a spacecraft by hand: a burn, the withdrawal of one, and a gauging of its mass."""

from sqlalchemy import Connection

from services.errors import ConflictError, InvalidInputError, NotFoundError
from services.operations.commanding.execution import record_reports
from services.operations.commanding.life_cycle import locked_set, supersede_for_spacecraft
from services.operations.commanding.sets import CommandReport
from services.operations.fleet import (
    BURNS,
    SPACECRAFT,
    Gauging,
    OutsideBurn,
    StoredBurn,
    StoredSpacecraft,
    balance_ledger,
    get_spacecraft,
    in_service,
    record_outside_burn,
)
from services.operations.platform import append_to_trail
from services.shapes import values_of


def report_outside_burn(connection: Connection, spacecraft_id: str, report: OutsideBurn, actor: str) -> StoredBurn:
    supersede_for_spacecraft(connection, spacecraft_id, actor, f"a burn of {spacecraft_id} was reported")
    burn = record_outside_burn(connection, spacecraft_id, report)
    append_to_trail(connection, f"spacecraft:{spacecraft_id}", (actor, "burn_reported", values_of(burn)))
    return burn


def withdraw_burn(connection: Connection, spacecraft_id: str, id: str, reason: str, actor: str) -> StoredBurn:
    """It stays on record, but no fit, prediction or ledger counts it."""
    in_service(connection, spacecraft_id)
    burn = BURNS.find(connection, id)
    if burn.spacecraft_id != spacecraft_id:
        raise NotFoundError(f"burn {id} belongs to {burn.spacecraft_id}")
    if burn.status == "withdrawn":
        return burn.answer
    if burn.status != "executed":
        advice = f": report command set {burn.command_set_id} as cancelled instead" * (burn.status == "uplinked")
        raise ConflictError(f"the burn is {burn.status}, and only a reported one can be withdrawn{advice}")
    supersede_for_spacecraft(connection, spacecraft_id, actor, f"a burn of {spacecraft_id} was withdrawn")
    details = {"burn_id": burn.id, "start": burn.start, "reason": reason}
    if burn.command_set_id and burn.command_id:
        owner = locked_set(connection, burn.command_set_id, "corrected", "executed", "uplinked")
        record_reports(connection, owner, [CommandReport(id=burn.command_id, executed=False)], "withdrawn", actor)
        append_to_trail(connection, owner.cycle_id, (actor, "burn_withdrawn", details))
    else:
        BURNS.update(connection, burn.id, status="withdrawn")
        balance_ledger(connection, spacecraft_id)
    append_to_trail(connection, f"spacecraft:{spacecraft_id}", (actor, "burn_withdrawn", details))
    return BURNS.find(connection, id).answer


def report_gauging(connection: Connection, spacecraft_id: str, gauging: Gauging, actor: str) -> StoredSpacecraft:
    """The ledger counts from it. A gauging at the same epoch replaces it."""
    supersede_for_spacecraft(connection, spacecraft_id, actor, f"the mass of {spacecraft_id} was gauged")
    row = in_service(connection, spacecraft_id, lock=True)
    dry, full = row.config.dry_mass_kg or 0.0, row.config.tank_capacity_kg
    if gauging.mass_kg < dry:
        raise InvalidInputError(f"mass_kg is the whole mass, and cannot be under dry_mass_kg, {dry:g}")
    if dry and full and gauging.mass_kg > dry + full:
        raise InvalidInputError(f"mass_kg is over the mass with a full tank, {dry + full:g}")
    if row.gauging and gauging.epoch < row.gauging.epoch:
        raise ConflictError(
            f"the ledger counts from a later gauging, at {row.gauging.epoch}; post one at that epoch to replace it"
        )
    SPACECRAFT.update(connection, spacecraft_id, gauging=gauging)
    balance_ledger(connection, spacecraft_id)
    append_to_trail(connection, f"spacecraft:{spacecraft_id}", (actor, "mass_gauged", gauging))
    return get_spacecraft(connection, spacecraft_id)
