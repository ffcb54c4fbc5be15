"""YAML as people write it."""

import re
from typing import Any

import yaml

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


def read(data: bytes) -> dict[str, Any]:
    """Top-level keys that start with x- are for anchors, and are dropped."""
    try:
        document = yaml.load(decode(data), _Loader)
    except yaml.YAMLError as error:
        raise InvalidInputError(" ".join(str(error).split())) from None
    if not isinstance(document, dict):
        raise InvalidInputError("the file must be a mapping of names to values")
    return {key: value for key, value in document.items() if not key.startswith("x-")}
