"""Registering and changing a spacecraft."""

from sqlalchemy import Connection

from db import measurements, rows
from services.commands.spacecraft import Spacecraft
from services.operations.commanding import supersede_for_spacecraft
from services.operations.fleet import SPACECRAFT, SpacecraftRow, StoredSpacecraft, get_spacecraft
from services.operations.platform import append_to_trail


def put_spacecraft(connection: Connection, id: str, config: Spacecraft, actor: str) -> StoredSpacecraft:
    """A change supersedes the unclaimed commands that were verified with the old values."""
    rows.lock_name(connection, f"spacecraft {id}")
    old = SPACECRAFT.one(connection, id=id)
    if old and old.config == config:
        return get_spacecraft(connection, id)
    supersede_for_spacecraft(connection, id, actor, f"spacecraft {id} was changed")
    if old and old.config.mass_kg == config.mass_kg:
        spent = old.spent_before_kg
    else:
        spent = measurements.propellant_spent(connection, id, ("executed",))
    if old:
        SPACECRAFT.update(connection, id, config=config, revision=old.revision + 1, spent_before_kg=spent)
    else:
        SPACECRAFT.insert(connection, SpacecraftRow(id=id, config=config, revision=1, spent_before_kg=0, contacts=None))
    append_to_trail(connection, f"spacecraft:{id}", (actor, "configured", config))
    return get_spacecraft(connection, id)
