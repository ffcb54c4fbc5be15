"""Registering, changing and retiring a spacecraft."""

from sqlalchemy import Connection

from db import measurements, rows
from services.commands.spacecraft import Spacecraft
from services.errors import ConflictError
from services.operations.commanding import supersede_for_spacecraft
from services.operations.fleet import (
    SPACECRAFT,
    SPACECRAFT_LABELS,
    SpacecraftRow,
    StoredSpacecraft,
    get_spacecraft,
    groups_of,
)
from services.operations.platform import append_to_trail, check_match
from services.shapes import differing


def put_spacecraft(
    connection: Connection, id: str, config: Spacecraft, actor: str, if_match: str | None = None
) -> StoredSpacecraft:
    """A new mass_kg starts the ledger again; the one that was configured leaves it alone."""
    rows.lock_name(connection, f"spacecraft {id}")
    old = SPACECRAFT.one(connection, id=id)
    check_match(if_match, old.config if old and not old.retired else None)
    if old is None:
        SPACECRAFT.insert(connection, SpacecraftRow(id=id, config=config, revision=1))
    elif old.config == config and not old.retired:
        return get_spacecraft(connection, id)
    else:
        if differing(old.config, config) - set(SPACECRAFT_LABELS):
            supersede_for_spacecraft(connection, id, actor, f"spacecraft {id} was changed")
        SPACECRAFT.update(connection, id, config=config, revision=old.revision + 1, retired=False)
        if old.config.mass_kg != config.mass_kg:
            spent = measurements.propellant_spent(connection, id, ("executed",))
            SPACECRAFT.update(connection, id, spent_before_kg=spent, gauging=None)
    append_to_trail(connection, f"spacecraft:{id}", (actor, "configured", config))
    return get_spacecraft(connection, id)


def retire_spacecraft(connection: Connection, id: str, actor: str) -> None:
    """Its records stay."""
    rows.lock_name(connection, "group membership")
    revision = get_spacecraft(connection, id).revision
    if groups := groups_of(connection, id):
        raise ConflictError(f"{id} is a member of {', '.join(groups)}: take it out, or retire the group, first")
    SPACECRAFT.update(connection, id, retired=True, revision=revision + 1)
    append_to_trail(connection, f"spacecraft:{id}", (actor, "retired", {}))
