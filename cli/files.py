"""The YAML files that commands take."""

from pathlib import Path
from typing import Any

from pydantic import ValidationError

from api.models.common import Request
from api.problems import describe
from services.errors import InvalidInputError
from services.formats import yaml_in
from services.operations import examples


def read_yaml(path: Path) -> dict[str, Any]:
    try:
        return yaml_in.read(path.read_bytes())
    except InvalidInputError as error:
        raise InvalidInputError(f"{path}: {error}") from None


def checked(model: type[Request], document: object, where: object) -> dict[str, Any]:
    try:
        return model.model_validate(document).document()
    except ValidationError as error:
        raise InvalidInputError(f"{where}: {'; '.join(map(describe, error.errors()[:5]))}") from None


def scenario_path(name: str) -> Path:
    example = examples.FOLDER / f"{Path(name).stem}.yaml"
    return (
        example
        if not Path(name).exists() and Path(name).parent.name in ("", "examples") and example.exists()
        else Path(name)
    )
