"""A command set as a file."""

from sqlalchemy import Connection

from services.astro.dynamics import Body
from services.astro.time import Epoch
from services.errors import InvalidInputError
from services.formats import csv_out, opm
from services.operations import clock, command_sets, documents
from services.operations.records import Document

_TEXT = ("id", "kind", "start", "duration_s", "thruster_id", "thrust_n", "propellant_kg", "area_m2", "purpose")
_VECTORS = {
    "direction_rtn": ("direction_r", "direction_t", "direction_n"),
    "delta_v_rtn_m_s": ("delta_v_r_m_s", "delta_v_t_m_s", "delta_v_n_m_s"),
}


def export(connection: Connection, id: str, format: str) -> str:
    row = command_sets.find(connection, id)
    if format == "csv":
        header = [*_TEXT, *(name for names in _VECTORS.values() for name in names)]
        return csv_out.write(header, map(_csv_row, row.commands))
    if any(command["kind"] == "drag_area" for command in row.commands):
        raise InvalidInputError("drag-area commands do not fit an OPM; take the set as JSON or CSV")
    maneuvers = [
        opm.Maneuver(
            Epoch.parse(command["start"]),
            command["duration_s"],
            command["propellant_kg"],
            command["delta_v_rtn_m_s"],
            f"Command {command['id']}, thruster {command['thruster_id']}, {command['purpose']}",
        )
        for command in row.commands
        if command["kind"] == "burn"
    ]
    state, body = documents.state_from(row.orbit), Body(**row.orbit["body"])
    comments = [f"Command set {row.id}", f"Digest {row.digest}"]
    return opm.write(
        row.spacecraft_id, state, body, maneuvers, clock.epoch_of(row.created_at), comments, format == "opm-xml"
    )


def _csv_row(command: Document) -> list[object]:
    return [*map(command.get, _TEXT), *(value for name in _VECTORS for value in command.get(name, [None] * 3))]
