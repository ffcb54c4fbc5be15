"""The YAML files that commands take."""

from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from api.problems import describe
from services.errors import InvalidInputError
from services.formats import yaml_in
from services.operations.studies import EXAMPLES
from services.shapes import parse

T = TypeVar("T")


def read_yaml(path: Path) -> dict[str, Any]:
    try:
        return yaml_in.read(path.read_bytes())
    except InvalidInputError as error:
        raise InvalidInputError(f"{path}: {error}") from None


def checked(kind: type[T], document: object, where: object) -> T:
    try:
        return parse(kind, document)
    except ValidationError as error:
        raise InvalidInputError(f"{where}: {'; '.join(map(describe, error.errors()[:5]))}") from None


def scenario_path(name: str) -> Path:
    example = EXAMPLES / f"{Path(name).stem}.yaml"
    return (
        example
        if not Path(name).exists() and Path(name).parent.name in ("", "examples") and example.exists()
        else Path(name)
    )
