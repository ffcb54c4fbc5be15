"""Spacecraft on record, and their contacts."""

from typing import Annotated

from sqlalchemy import Connection

from db import measurements, tables
from services.commands.spacecraft import Spacecraft
from services.commands.windows import TimeWindow
from services.operations.platform import Page, Paging, Store
from services.shapes import Answer, Request, Shape, about, values_of


class SpacecraftRow(Shape):
    id: str
    config: Spacecraft
    revision: int
    spent_before_kg: float
    contacts: tuple[TimeWindow, ...] | None

    @property
    def first_mass_kg(self) -> float:
        """The mass before every burn on record."""
        return self.config.mass_kg + self.spent_before_kg


class StoredSpacecraft(Answer, Spacecraft):
    id: str
    revision: int
    current_mass_kg: Annotated[float, about("mass_kg, less the burns executed since it was set")]


class ContactWindows(Request):
    windows: Annotated[tuple[TimeWindow, ...], about("With none, the spacecraft is always in contact", max_length=2000)]


SPACECRAFT = Store(tables.spacecraft, SpacecraftRow, "spacecraft")


def put_contacts(connection: Connection, id: str, given: ContactWindows) -> ContactWindows:
    ordered = tuple(sorted(given.windows, key=lambda window: window.end))
    SPACECRAFT.update(connection, SPACECRAFT.find(connection, id).id, contacts=ordered)
    return ContactWindows(windows=ordered)


def get_contacts(connection: Connection, id: str) -> ContactWindows:
    return ContactWindows(windows=SPACECRAFT.find(connection, id).contacts or ())


def get_spacecraft(connection: Connection, id: str) -> StoredSpacecraft:
    return _answers(connection, [SPACECRAFT.find(connection, id)])[0]


def list_spacecraft(connection: Connection, paging: Paging) -> Page[StoredSpacecraft]:
    page = SPACECRAFT.page(connection, paging)
    return Page(items=_answers(connection, page.items), next_cursor=page.next_cursor)


def _answers(connection: Connection, found: list[SpacecraftRow]) -> list[StoredSpacecraft]:
    spent = measurements.propellant_spent_by_each(connection, [row.id for row in found], ("executed",))
    return [
        StoredSpacecraft(
            **values_of(row.config), id=row.id, revision=row.revision, current_mass_kg=row.first_mass_kg - spent[row.id]
        )
        for row in found
    ]
