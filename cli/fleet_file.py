"""A fleet as a YAML file: stations, spacecraft and groups, in the API's own terms."""

import re
from pathlib import Path
from typing import Any

from api.models.common import ID_PATTERN, Request
from api.models.groups import Group
from api.models.spacecraft import Spacecraft
from api.models.tracking import Station
from cli.files import checked, read_yaml
from services.errors import InvalidInputError

Fleet = dict[str, dict[str, dict[str, Any]]]
_SECTIONS: dict[str, type[Request]] = {"stations": Station, "spacecraft": Spacecraft, "groups": Group}


def read_fleet(path: Path) -> Fleet:
    """All of it is checked before any is used. Sections come in the order in which they can be applied."""
    document = read_yaml(path)
    if unknown := document.keys() - _SECTIONS.keys():
        raise InvalidInputError(f"{path}: {min(unknown)!r} is not one of {', '.join(_SECTIONS)}")
    return {
        section: {
            id: checked(model, config, f"{path}: {section}.{id}")
            for id, config in _by_id(document.get(section) or {}, f"{path}: {section}").items()
        }
        for section, model in _SECTIONS.items()
    }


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
