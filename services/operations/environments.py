"""Versions of the Earth-orientation and space-weather tables. Every version that a job used is kept."""

import io
from dataclasses import asdict
from typing import Any

import httpx
import numpy as np
from sqlalchemy import Connection, select
from sqlalchemy.dialects.postgresql import insert

from db import rows, tables
from db.rows import Record
from services.astro.environment import EarthOrientation, Environment, SpaceWeather
from services.astro.time import mjd_to_date
from services.errors import InvalidInputError, TooLargeError
from services.formats import text
from services.formats.environment_files import bundled_environment, merged, read_environment_file
from services.operations import clock, jobs, outbound, records
from services.operations.jobs import Commit, Work
from services.operations.records import Document, Paging
from services.operations.settings import Settings

JOB = "environment_refresh"
BUNDLED = "bundled"
_KINDS: dict[str, Any] = {"earth_orientation": EarthOrientation, "space_weather": SpaceWeather}
_MOST_CACHED = 8
# By version, which is a hash of the content, so an entry can never be out of date.
_cache: dict[str, Any] = {}
_versions, _tables = tables.environment_versions, tables.environment_tables


def in_use(connection: Connection) -> Document:
    """The newest upload of each kind, unless the installed table has later observations."""
    versions = {}
    for kind in _KINDS:
        bundled = getattr(bundled_environment(), kind)
        row = rows.newest(connection, _versions, source=rows.other_than(BUNDLED), kind=kind)
        if row is None or row.last_observed_mjd < bundled.last_observed_mjd:
            row = rows.newest(connection, _versions, version=bundled.version)
            row = row or _store(connection, kind, bundled, BUNDLED, "system")
        versions[kind] = row.version
    return versions


def load(connection: Connection, versions: Document) -> Environment:
    return Environment(*(_table(connection, kind, versions[kind]) for kind in _KINDS))


def current(connection: Connection) -> Environment:
    return load(connection, in_use(connection))


def pinned(work: Work) -> Environment:
    with work.engine.begin() as connection:
        return current(connection)


def _table(connection: Connection, kind: str, version: str) -> Any:
    if (table := _cache.get(version)) is None:
        packed = connection.execute(select(_tables.c.arrays).where(_tables.c.version == version)).scalar_one()
        with np.load(io.BytesIO(packed)) as arrays:
            table = _KINDS[kind](**{name: array if array.ndim else array.item() for name, array in arrays.items()})
        if len(_cache) >= _MOST_CACHED:
            _cache.clear()
        _cache[version] = table
    return table


def _store(connection: Connection, kind: str, table: Any, source: str, actor: str) -> Record:
    rows.lock_name(connection, "environment")
    if source == BUNDLED and (known := rows.newest(connection, _versions, version=table.version)):
        return known
    packed = io.BytesIO()
    np.savez_compressed(packed, **asdict(table))
    connection.execute(insert(_tables).values(version=table.version, arrays=packed.getvalue()).on_conflict_do_nothing())
    named = {"kind": kind, "version": table.version, "source": source, "actor": actor}
    return rows.insert(connection, _versions, last_observed_mjd=int(table.last_observed_mjd), **named)


def upload(connection: Connection, data: bytes, source: str, actor: str) -> Document:
    """The file's rows replace those of the same days, but a forecast never replaces an observation."""
    new: Any = read_environment_file(text.decode(data))
    kind = next(name for name, form in _KINDS.items() if isinstance(new, form))
    rows.lock_name(connection, "environment")
    return view(_store(connection, kind, merged(getattr(current(connection), kind), new), source, actor))


def request_refresh(connection: Connection, url: str, settings: Settings, actor: str) -> Document:
    outbound.check_allowed(url, settings)
    return jobs.submit(connection, JOB, {"url": url}, actor)


def refresh(work: Work) -> Commit:
    url, data = work.request["url"], bytearray()
    try:
        with outbound.client(url, work.settings) as client, client.stream("GET", url) as response:
            if response.status_code != 200:
                raise InvalidInputError(f"the URL answered {response.status_code}; redirects are not followed")
            for part in response.iter_raw():
                data += part
                if len(data) > work.settings.max_body_bytes:
                    raise TooLargeError(f"the file is over the limit of {work.settings.max_body_bytes} bytes")
    except httpx.HTTPError as error:
        raise InvalidInputError(f"the URL could not be read: {type(error).__name__}") from None
    source = outbound.without_secrets(url)
    return lambda connection: (
        f"/v1/environment/versions/{upload(connection, bytes(data), source, work.job.actor)['id']}"
    )


def summary(connection: Connection) -> Document:
    environment, now = current(connection), clock.now()
    return {
        kind: view(row) | {"warnings": table.warnings(now, now)}
        for kind in _KINDS
        if (table := getattr(environment, kind)) and (row := rows.newest(connection, _versions, version=table.version))
    }


def get(connection: Connection, id: str) -> Document:
    return view(records.find(connection, _versions, id))


def listing(connection: Connection, paging: Paging) -> Document:
    return records.listing(connection, _versions, paging, view)


def view(row: Record) -> Document:
    return {name: row._mapping[name] for name in ("id", "kind", "version", "source", "actor")} | {
        "observed_until": str(mjd_to_date(row.last_observed_mjd)),
        "created_at": clock.text(row.created_at),
    }
