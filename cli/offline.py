"""The service's own operations, run in this process on a private database that is thrown away."""

import hashlib
import re
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rich.console import Console
from sqlalchemy import Engine

from cli.failures import CommandError
from cli.fleet_file import Fleet
from cli.postgres import embedded_postgres
from db import engine
from services.commands.spacecraft import Spacecraft
from services.cycle.group import MANUAL
from services.errors import InvalidInputError, StationkeeperError
from services.formats.reader import read_telemetry
from services.formats.telemetry import FileOptions, SeveralObjectsError, Telemetry
from services.operations.configuration import put_group, put_spacecraft
from services.operations.cycles import CYCLE, CycleRequest, get_cycle, request_cycle
from services.operations.fleet import put_station
from services.operations.platform import JOBS, Settings, Work
from services.operations.telemetry import ingest_telemetry
from services.shapes import JsonObject, dump

_ACTOR = "plan"


class File(NamedTuple):
    path: Path
    spacecraft_id: str
    telemetry: Telemetry
    sha256: str


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except StationkeeperError as error:
        raise CommandError(f"{path}: {error}") from None


def _key(name: str) -> str:
    return "-" + re.sub(r"[\W_]+", "-", name.lower()).strip("-") + "-"


def read(told: str | None, path: Path, fleet: dict[str, Spacecraft], options: FileOptions) -> list[File]:
    """A file belongs to the spacecraft that is told, that its name holds, that it names inside, or to the only one."""
    data = path.read_bytes()
    in_name = [id for id in fleet if _key(id) in _key(path.name)]
    in_name = [id for id in in_name if not any(id != other and _key(id) in _key(other) for other in in_name)]
    owners = [told] if told else list(fleet) if len(fleet) == 1 else in_name if len(in_name) == 1 else []
    found, faults = [], []
    with _naming(path):
        if told and told not in fleet:
            raise InvalidInputError(f"the fleet has no spacecraft {told!r}")
        for id in owners or fleet:
            profile = fleet[id].telemetry_profile or FileOptions()
            names = {_key(name) for name in (id, fleet[id].name, profile.object) if name}
            try:
                parsed = _of_object(data, options, profile, names)
            except InvalidInputError as error:
                faults.append(error)
                continue
            if owners or _key(parsed.understood.object or "") in names:
                found.append(File(path, id, parsed, hashlib.sha256(data).hexdigest()))
        if not found and len(faults) == len(owners or fleet) > 0:
            raise faults[0]
        if not found:
            raise InvalidInputError(f"say whose it is, as SPACECRAFT={path}; the fleet has {', '.join(fleet)}")
    return found


def _of_object(data: bytes, options: FileOptions, profile: FileOptions, names: set[str]) -> Telemetry:
    try:
        return read_telemetry(data, options, profile)
    except SeveralObjectsError as error:
        with suppress(StopIteration):
            ours = next(name for name in error.names if _key(name) in names)
            return read_telemetry(data, replace(options, object=ours), profile)
        raise


@contextmanager
def scratch_database() -> Iterator[Engine]:
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    with (
        tempfile.TemporaryDirectory(prefix="stationkeeper-") as folder,
        embedded_postgres(Path(folder) / "pg") as server,
    ):
        database = engine.connect(server.database_url, pooled=False)
        engine.migrate(database)
        yield database


def load(database: Engine, fleet: Fleet, files: list[File]) -> list[JsonObject]:
    """Groups get the simulated clock, so that telemetry of any date can be planned from."""
    receipts = []
    with database.begin() as connection:
        for id, station in fleet.stations.items():
            put_station(connection, id, station)
        for id, config in fleet.spacecraft.items():
            put_spacecraft(connection, id, config, _ACTOR)
        for id, group in fleet.groups.items():
            put_group(connection, id, replace(group, clock="simulated", approval=MANUAL), _ACTOR)
        for one in files:
            with _naming(one.path):
                receipt = ingest_telemetry(connection, one.spacecraft_id, one.telemetry, one.sha256, _ACTOR)
            receipts.append({"file": f"{one.path} ({one.spacecraft_id})", **dump(receipt)})
    return receipts


def cycle(database: Engine, group_id: str, asked: CycleRequest) -> JsonObject:
    with database.begin() as connection:
        job = JOBS.find(connection, request_cycle(connection, group_id, asked, _ACTOR).id)
    with Console(stderr=True).status(f"Planning {group_id}"):
        commit = CYCLE.run(Work(database, Settings(), job))
    with database.begin() as connection:
        return dump(get_cycle(connection, commit(connection).rpartition("/")[2]))
