"""Spacecraft on record, and their contacts."""

from typing import Annotated

from sqlalchemy import Connection

from db import measurements, tables
from services.astro.time import Time
from services.commands.spacecraft import Spacecraft
from services.commands.windows import TimeWindow
from services.errors import ConflictError, NotFoundError
from services.operations.platform import Page, Paging, Store, check_match
from services.shapes import Answer, Positive, Request, Shape, about, values_of

# Settings that have no bearing on the safety of commands.
SPACECRAFT_LABELS = ("name", "low_propellant_kg", "telemetry_profile")


class Gauging(Request):
    """The whole mass as it was measured at an epoch."""

    epoch: Time
    mass_kg: Positive


class SpacecraftRow(Shape):
    id: str
    config: Spacecraft
    revision: int
    spent_before_kg: float = 0.0
    contacts: tuple[TimeWindow, ...] | None = None
    gauging: Gauging | None = None
    retired: bool = False

    @property
    def first_mass_kg(self) -> float:
        """The mass before every burn on record."""
        return self.config.mass_kg + self.spent_before_kg


class StoredSpacecraft(Answer, Spacecraft):
    id: str
    revision: int
    current_mass_kg: Annotated[float, about("mass_kg or the latest gauging, less the burns executed since")]


class ContactWindows(Request):
    windows: Annotated[tuple[TimeWindow, ...], about("With none, the spacecraft is always in contact", max_length=2000)]


SPACECRAFT = Store(tables.spacecraft, SpacecraftRow, "spacecraft")


def in_service(connection: Connection, id: str, *, lock: bool = False) -> SpacecraftRow:
    """For a change. A retired spacecraft's records can only be read."""
    row = SPACECRAFT.find(connection, id, lock=lock)
    if row.retired:
        raise ConflictError(f"spacecraft {id!r} was retired; a PUT brings it back")
    return row


def put_contacts(connection: Connection, id: str, given: ContactWindows, if_match: str | None = None) -> ContactWindows:
    check_match(if_match, ContactWindows(windows=in_service(connection, id, lock=True).contacts or ()))
    ordered = tuple(sorted(given.windows, key=lambda window: window.end))
    SPACECRAFT.update(connection, id, contacts=ordered)
    return ContactWindows(windows=ordered)


def get_contacts(connection: Connection, id: str) -> ContactWindows:
    return ContactWindows(windows=SPACECRAFT.find(connection, id).contacts or ())


def get_spacecraft(connection: Connection, id: str) -> StoredSpacecraft:
    if (row := SPACECRAFT.find(connection, id)).retired:
        raise NotFoundError(f"spacecraft {id!r} was retired; its burns, telemetry, orbits and trail can still be read")
    return _answers(connection, [row])[0]


def list_spacecraft(connection: Connection, paging: Paging) -> Page[StoredSpacecraft]:
    page = SPACECRAFT.page(connection, paging, retired=False)
    return Page(items=_answers(connection, page.items), next_cursor=page.next_cursor)


def _answers(connection: Connection, found: list[SpacecraftRow]) -> list[StoredSpacecraft]:
    spent = measurements.propellant_spent_by_each(connection, [row.id for row in found], ("executed",))
    for row in found:
        if row.gauging:  # it has seen the burns before it, reported or not
            spent[row.id] += measurements.propellant_spent(connection, row.id, ("uplinked",), row.gauging.epoch.ns)
    return [
        StoredSpacecraft(
            **values_of(row.config), id=row.id, revision=row.revision, current_mass_kg=row.first_mass_kg - spent[row.id]
        )
        for row in found
    ]
