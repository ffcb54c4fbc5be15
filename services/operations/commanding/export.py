"""A command set as a file."""

from sqlalchemy import Connection

from services.commands.command_set import AreaCommand, Command, burn_commands
from services.commands.digest import canonical
from services.errors import InvalidInputError
from services.formats import csv_out, opm
from services.operations.commanding.life_cycle import find_set
from services.operations.platform import epoch_of
from services.shapes import dump

_TEXT = ("id", "kind", "start", "duration_s", "thruster_id", "thrust_n", "propellant_kg", "area_m2", "purpose")
_VECTORS = {
    "direction_rtn": ("direction_r", "direction_t", "direction_n"),
    "delta_v_rtn_m_s": ("delta_v_r_m_s", "delta_v_t_m_s", "delta_v_n_m_s"),
}


def export_set(connection: Connection, id: str, format: str) -> str:
    row = find_set(connection, id)
    if format == "canonical":
        return canonical(row.digested)
    if format == "csv":
        header = [*_TEXT, *(name for names in _VECTORS.values() for name in names)]
        return csv_out.write(header, map(_csv_row, row.commands))
    if any(isinstance(command, AreaCommand) for command in row.commands):
        raise InvalidInputError("drag-area commands do not fit an OPM; take the set as JSON or CSV")
    maneuvers = [
        opm.Maneuver(
            command.start,
            command.duration_s,
            command.propellant_kg,
            command.delta_v_rtn_m_s,
            f"Command {command.id}, thruster {command.thruster_id}, {command.purpose}",
        )
        for command in burn_commands(row.commands)
    ]
    comments, created = [f"Command set {row.id}", f"Digest {row.digest}"], epoch_of(row.created_at)
    return opm.write(row.spacecraft_id, row.orbit, row.orbit.body, maneuvers, created, comments, format == "opm-xml")


def _csv_row(command: Command) -> list[object]:
    cells = dump(command)
    return [*map(cells.get, _TEXT), *(value for name in _VECTORS for value in cells.get(name, [None] * 3))]
