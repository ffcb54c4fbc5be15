"""The scenario files that come with the package."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from services.formats import yaml_in
from services.operations.records import Document

FOLDER = Path(str(files("examples")))


@cache
def scenarios() -> Document:
    found = {path.stem: yaml_in.read(path.read_bytes()) for path in sorted(FOLDER.glob("*.yaml"))}
    return {"items": [{"id": id, "scenario": one} for id, one in found.items() if "group" in one], "next_cursor": None}
