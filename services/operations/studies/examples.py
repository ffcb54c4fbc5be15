"""The scenario files that come with the package."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from services.formats import yaml_in
from services.operations.platform import Page
from services.shapes import Answer, JsonObject

EXAMPLES = Path(str(files("examples")))


class Example(Answer):
    id: str
    scenario: JsonObject


@cache
def example_scenarios() -> Page[Example]:
    found = {path.stem: yaml_in.read(path.read_bytes()) for path in sorted(EXAMPLES.glob("*.yaml"))}
    return Page(items=[Example(id=id, scenario=one) for id, one in found.items() if "group" in one], next_cursor=None)
