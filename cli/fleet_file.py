"""A fleet as a YAML file: stations, spacecraft and groups, in the API's own terms."""

import re
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from cli.files import checked, read_yaml
from services.commands.spacecraft import Spacecraft
from services.cycle.group import Group
from services.errors import InvalidInputError
from services.estimation.ground import Station
from services.shapes import ID_PATTERN

T = TypeVar("T")


class Fleet(NamedTuple):
    """Sections come in the order in which they can be applied."""

    stations: dict[str, Station]
    spacecraft: dict[str, Spacecraft]
    groups: dict[str, Group]


def read_fleet(path: Path) -> Fleet:
    """All of it is checked before any is used."""
    document = read_yaml(path)
    if unknown := document.keys() - set(Fleet._fields):
        raise InvalidInputError(f"{path}: {min(unknown)!r} is not one of {', '.join(Fleet._fields)}")

    def section(name: str, kind: type[T]) -> dict[str, T]:
        entries = _by_id(document.get(name) or {}, f"{path}: {name}")
        return {id: checked(kind, config, f"{path}: {name}.{id}") for id, config in entries.items()}

    return Fleet(section("stations", Station), section("spacecraft", Spacecraft), section("groups", Group))


def _by_id(entries: object, where: str) -> dict[str, Any]:
    if isinstance(entries, list) and all(isinstance(one, dict) and "id" in one for one in entries):
        count, entries = len(entries), {str(one["id"]): {k: v for k, v in one.items() if k != "id"} for one in entries}
        if len(entries) < count:
            raise InvalidInputError(f"{where}: an id stands twice")
    if not isinstance(entries, dict):
        raise InvalidInputError(f"{where} must map ids to their settings")
    for id in entries:
        if not re.search(ID_PATTERN, id):
            raise InvalidInputError(f"{where}: the id {id!r} may hold only letters, digits, '.', '_' and '-'")
    return entries
