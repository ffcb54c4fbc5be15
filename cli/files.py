"""The YAML files that commands take."""

import re
from importlib.resources import files
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from api.models.common import Request
from api.problems import describe
from services.errors import InvalidInputError
from services.formats.text import decode


class _Loader(yaml.SafeLoader):
    """Times stay text, 1e-4 is a number, and a key that stands twice is an error, as a person expects."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        keys = [key.value for key, _ in node.value if isinstance(key, yaml.ScalarNode) and key.value != "<<"]
        if len(set(keys)) < len(keys):
            twice = next(key for key in keys if keys.count(key) > 1)
            raise yaml.MarkedYAMLError(problem=f"the key {twice!r} stands twice", problem_mark=node.start_mark)
        return {str(key): value for key, value in super().construct_mapping(node, deep).items()}


_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"), list("-+.0123456789")
)


def read_yaml(path: Path) -> dict[str, Any]:
    """Top-level keys that start with x- are for anchors, and are dropped."""
    try:
        document = yaml.load(decode(path.read_bytes()), _Loader)
    except (yaml.YAMLError, InvalidInputError) as error:
        raise InvalidInputError(f"{path}: {' '.join(str(error).split())}") from None
    if not isinstance(document, dict):
        raise InvalidInputError(f"{path}: the file must be a mapping of names to values")
    return {key: value for key, value in document.items() if not key.startswith("x-")}


def checked(model: type[Request], document: object, where: object) -> dict[str, Any]:
    try:
        return model.model_validate(document).document()
    except ValidationError as error:
        raise InvalidInputError(f"{where}: {'; '.join(map(describe, error.errors()[:5]))}") from None


def scenario_path(name: str) -> Path:
    example = Path(str(files("examples"))) / f"{Path(name).stem}.yaml"
    return (
        example
        if not Path(name).exists() and Path(name).parent.name in ("", "examples") and example.exists()
        else Path(name)
    )
