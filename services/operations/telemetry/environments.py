"""Versions of the Earth-orientation and space-weather tables. Every version that a job used is kept."""

import io
from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated, Literal, TypeVar

import httpx
import numpy as np
from sqlalchemy import Connection, select
from sqlalchemy.dialects.postgresql import insert

from db import rows, tables
from services.astro.environment import EarthOrientation, Environment, SpaceWeather
from services.astro.time import mjd_to_date
from services.errors import InvalidInputError, TooLargeError
from services.formats import text
from services.formats.environment_files import bundled_environment, merged, read_environment_file
from services.operations.platform import (
    SYSTEM,
    Commit,
    Job,
    JobKind,
    Numbered,
    Page,
    Paging,
    Settings,
    Store,
    Work,
    check_allowed,
    now,
    outbound_client,
    without_secrets,
)
from services.shapes import Answer, Moment, Request, Text, about, values_of

Table = TypeVar("Table", EarthOrientation, SpaceWeather)
TableKind = Literal["earth_orientation", "space_weather"]
BUNDLED = "bundled"
_MOST_CACHED = 8
# By version, which is a hash of the content, so an entry can never be out of date.
_cache: dict[str, EarthOrientation | SpaceWeather] = {}
_tables = tables.environment_tables


class Refresh(Request):
    url: Annotated[Text, about("Its host must be in STATIONKEEPER_ALLOWED_HOSTS")]


class EnvironmentVersion(Answer):
    id: str
    kind: TableKind
    version: str
    source: str
    actor: str
    observed_until: str
    created_at: Moment


class VersionInUse(EnvironmentVersion):
    warnings: list[str]


class EnvironmentInUse(Answer):
    earth_orientation: VersionInUse
    space_weather: VersionInUse


class _VersionRow(Numbered):
    kind: TableKind
    version: str
    source: str
    actor: str
    last_observed_mjd: int

    @property
    def answer(self) -> EnvironmentVersion:
        return EnvironmentVersion(
            id=self.id,
            kind=self.kind,
            version=self.version,
            source=self.source,
            actor=self.actor,
            observed_until=str(mjd_to_date(self.last_observed_mjd)),
            created_at=self.created_at,
        )


_VERSIONS = Store(tables.environment_versions, _VersionRow)


def _kind_of(table: EarthOrientation | SpaceWeather) -> TableKind:
    return "earth_orientation" if isinstance(table, EarthOrientation) else "space_weather"


def environment_versions(connection: Connection) -> dict[str, str]:
    """The newest upload of each kind, unless the installed table has later observations."""
    versions, installed = dict[str, str](), bundled_environment()
    for bundled in (installed.earth_orientation, installed.space_weather):
        row = _VERSIONS.newest(connection, source=rows.other_than(BUNDLED), kind=_kind_of(bundled))
        if row is None or row.last_observed_mjd < bundled.last_observed_mjd:
            row = _VERSIONS.newest(connection, version=bundled.version) or _store(connection, bundled, BUNDLED, SYSTEM)
        versions[row.kind] = row.version
    return versions


def load_environment(connection: Connection, versions: Mapping[str, str]) -> Environment:
    return Environment(
        _table(connection, EarthOrientation, versions["earth_orientation"]),
        _table(connection, SpaceWeather, versions["space_weather"]),
    )


def current_environment(connection: Connection) -> Environment:
    return load_environment(connection, environment_versions(connection))


def pinned_environment(work: Work) -> Environment:
    with work.engine.begin() as connection:
        return current_environment(connection)


def _table(connection: Connection, kind: type[Table], version: str) -> Table:
    if isinstance(known := _cache.get(version), kind):
        return known
    packed = connection.execute(select(_tables.c.arrays).where(_tables.c.version == version)).scalar_one()
    with np.load(io.BytesIO(packed)) as arrays:
        table = kind(**{name: array if array.ndim else array.item() for name, array in arrays.items()})
    if len(_cache) >= _MOST_CACHED:
        _cache.clear()
    _cache[version] = table
    return table


def _store(connection: Connection, table: EarthOrientation | SpaceWeather, source: str, actor: str) -> _VersionRow:
    rows.lock_name(connection, "environment")
    if source == BUNDLED and (known := _VERSIONS.newest(connection, version=table.version)):
        return known
    packed = io.BytesIO()
    np.savez_compressed(packed, **asdict(table))
    connection.execute(insert(_tables).values(version=table.version, arrays=packed.getvalue()).on_conflict_do_nothing())
    observed = int(table.last_observed_mjd)
    row = _VersionRow(
        kind=_kind_of(table), version=table.version, source=source, actor=actor, last_observed_mjd=observed
    )
    return _VERSIONS.insert(connection, row)


def upload_environment(connection: Connection, data: bytes, source: str, actor: str) -> EnvironmentVersion:
    """The file's rows replace those of the same days, but a forecast never replaces an observation."""
    new = read_environment_file(text.decode(data))
    rows.lock_name(connection, "environment")
    old = current_environment(connection)
    table = merged(old.earth_orientation, new) if isinstance(new, EarthOrientation) else merged(old.space_weather, new)
    return _store(connection, table, source, actor).answer


def request_refresh(connection: Connection, asked: Refresh, settings: Settings, actor: str) -> Job:
    check_allowed(asked.url, settings)
    return ENVIRONMENT_REFRESH.submit(connection, asked, actor)


def _refresh(work: Work, asked: Refresh) -> Commit:
    url, data = asked.url, bytearray()
    try:
        with outbound_client(url, work.settings) as client, client.stream("GET", url) as response:
            if response.status_code != 200:
                raise InvalidInputError(f"the URL answered {response.status_code}; redirects are not followed")
            for part in response.iter_raw():
                data += part
                if len(data) > work.settings.max_body_bytes:
                    raise TooLargeError(f"the file is over the limit of {work.settings.max_body_bytes} bytes")
    except httpx.HTTPError as error:
        raise InvalidInputError(f"the URL could not be read: {type(error).__name__}") from None
    source, actor = without_secrets(url), work.job.actor
    return lambda connection: (
        f"/v1/environment/versions/{upload_environment(connection, bytes(data), source, actor).id}"
    )


ENVIRONMENT_REFRESH = JobKind("environment_refresh", Refresh, _refresh)


def environment_in_use(connection: Connection) -> EnvironmentInUse:
    def in_use(table: EarthOrientation | SpaceWeather) -> VersionInUse:
        row = _VERSIONS.newest(connection, version=table.version)
        assert row
        return VersionInUse(**values_of(row.answer), warnings=table.warnings(present, present))

    used, present = current_environment(connection), now()
    return EnvironmentInUse(earth_orientation=in_use(used.earth_orientation), space_weather=in_use(used.space_weather))


def get_environment_version(connection: Connection, id: str) -> EnvironmentVersion:
    return _VERSIONS.find(connection, id).answer


def list_environment_versions(connection: Connection, paging: Paging) -> Page[EnvironmentVersion]:
    return _VERSIONS.page(connection, paging).viewed(lambda row: row.answer)
