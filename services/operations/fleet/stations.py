"""Ground stations."""

from sqlalchemy import Connection

from db import rows, tables
from services.commands.contacts import StoredStation
from services.estimation.ground import Station
from services.operations.platform import Page, Paging, Store, check_match
from services.shapes import Shape, values_of


class StationRow(Shape):
    id: str
    config: Station

    @property
    def answer(self) -> StoredStation:
        return StoredStation(id=self.id, **values_of(self.config))


STATIONS = Store(tables.stations, StationRow)


def put_station(connection: Connection, id: str, config: Station, if_match: str | None = None) -> StoredStation:
    rows.lock_name(connection, f"station {id}")
    old = STATIONS.one(connection, id=id)
    check_match(if_match, old.config if old else None)
    if old and old.config == config:
        return old.answer
    return STATIONS.upsert(connection, StationRow(id=id, config=config)).answer


def get_station(connection: Connection, id: str) -> StoredStation:
    return STATIONS.find(connection, id).answer


def list_stations(connection: Connection, paging: Paging) -> Page[StoredStation]:
    return STATIONS.page(connection, paging).viewed(lambda row: row.answer)
