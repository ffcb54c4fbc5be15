"""What a command set rests on. The gate compares it with how things stand, so nobody has to invalidate a set."""

from dataclasses import field

from sqlalchemy import Connection

from db import basis as queries
from services.astro.time import Epoch
from services.commands.digest import digest_of
from services.operations.fleet import GROUP_LABELS, SPACECRAFT_LABELS
from services.shapes import Json, Shape

_AS_PLANNED = (None, "proposed", "approved", "claimed", "uplinked", "executed")


class TelemetryMark(Shape):
    """How far a spacecraft's telemetry had come. `setting` changes with whatever else changes a fit of it.

    A neighbour's ephemeris is a prediction, and says nothing of how far time has come: with one there is no `last`.
    """

    batch: int
    last: Epoch | None
    setting: str


class Basis(Shape):
    """By member and neighbour. `facts` is a digest of their settings, masses and burns, and of the sets in doubt.

    `orbits` names the tracked orbits that the judge flew, and `suspect` those that were suspect when the set was made.
    """

    facts: str
    telemetry: dict[str, TelemetryMark]
    orbits: dict[str, str] = field(default_factory=dict)
    suspect: tuple[str, ...] = ()

    def same_as(self, other: "Basis | None") -> bool:
        return other is not None and (self.facts, self.telemetry) == (other.facts, other.telemetry)


def basis_now(connection: Connection, group_id: str, cycle_id: str | None = None) -> Basis:
    """A cycle counts on all of its own sets, so their going on board and flying as planned changes nothing."""
    found = queries.facts(connection, group_id, cycle_id, list(SPACECRAFT_LABELS), list(GROUP_LABELS))
    return Basis(
        facts=digest_of([[row.id, row.facts, row.setting, _departures(row.status, row.execution)] for row in found]),
        telemetry={
            row.id: TelemetryMark(
                batch=row.batch,
                last=None if row.last_ns is None or row.published else Epoch(row.last_ns),
                setting=row.setting,
            )
            for row in found
        },
    )


def _departures(status: str | None, execution: Json) -> list[Json]:
    reports = [report for report in execution or () if report != {"id": report["id"], "executed": True}]
    return reports if status in _AS_PLANNED else [status, *reports]
