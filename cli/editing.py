"""Changing the settings of a group or a spacecraft, without overwriting anyone else's change."""

import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from textwrap import indent
from typing import Annotated, Any, NamedTuple

import typer
import yaml

from cli.client import Client
from cli.failures import FAILED, ChangedError, CommandError
from cli.tables import Document
from services.errors import InvalidInputError, StationkeeperError

Changes = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="PATH=VALUE",
        help="A dotted path, with numbers for the items of a list, and a value in YAML. Without it, $EDITOR opens.",
    ),
]
IfMatch = Annotated[
    str | None, typer.Option(metavar="ETAG", help="Refuse if it has changed since the read that gave this ETag.")
]
# A PUT passes over these, so a change to one would seem to work and do nothing.
_SET_BY_THE_SERVICE = {"id", "revision", "latest_as_of", "hold", "pending_approval", "current_mass_kg"}


class Edited(NamedTuple):
    before: Document
    after: Document
    etag: str

    @property
    def in_words(self) -> str:
        what = "is unchanged, at" if self.after["revision"] == self.before["revision"] else "is now at"
        return f"{self.after['id']} {what} revision {self.after['revision']}, ETag {self.etag}"


def edit(client: Client, path: str, changes: Sequence[str] | None, if_match: str | None) -> Edited:
    read = client.send("GET", path)
    before, etag = read.json(), read.headers["ETag"]
    settings = {name: value for name, value in read.json().items() if name not in _SET_BY_THE_SERVICE}

    def put(changed: Document) -> Edited:
        if fixed := changed.keys() & _SET_BY_THE_SERVICE:
            raise CommandError(f"{min(fixed)} is not a setting: only the service changes it")
        try:
            stored = client.send("PUT", path, {"If-Match": etag if if_match is None else if_match}, json=changed)
        except ChangedError:
            raise CommandError(
                f"{before['id']} has changed since it was read, so this edit is not stored. "
                "Look at it as it is now, and edit it again"
            ) from None
        return Edited(before, stored.json(), stored.headers["ETag"])

    if changes:
        for change in changes:
            _assign(settings, change)
        return put(settings)
    with _in_editor(before["id"], settings) as typed:
        return Edited(before, before, etag) if typed == settings else put(typed)


def _assign(settings: Document, change: str) -> None:
    from services.formats import yaml_in

    path, equals, text = change.partition("=")
    if not (equals and all(names := path.split("."))):
        raise typer.BadParameter(f"{change!r} is not dotted.path=VALUE", param_hint="--set")
    try:
        value = yaml_in.read(f"value:\n{indent(text, ' ')}".encode())["value"]
    except InvalidInputError as error:
        raise typer.BadParameter(f"the value of {path} is not YAML: {error}", param_hint="--set") from None
    holder: Any = settings
    for depth, name in enumerate(names):
        key = _key(holder, name, ".".join(names[:depth]))
        if depth == len(names) - 1:
            holder[key] = value
        elif isinstance(holder, dict) and holder.get(key) is None:
            holder[key] = {}
        holder = holder[key]


def _key(holder: object, name: str, where: str) -> str | int:
    if isinstance(holder, dict):
        return name
    if not isinstance(holder, list):
        raise CommandError(f"{where} is a single value, so it has no {name!r}")
    if not (name.isdecimal() and int(name) < len(holder)):
        raise CommandError(f"{where} is a list of {len(holder)}, numbered from 0, so it has no {name!r}")
    return int(name)


@contextmanager
def _in_editor(id: str, settings: Document) -> Iterator[Document]:
    """The file is removed only once the block has stored it, so that no failure loses what was typed."""
    from services.formats import yaml_in

    if not (editor := os.environ.get("EDITOR") or os.environ.get("VISUAL") or ("vi" if sys.stdin.isatty() else "")):
        raise CommandError("give --set, or name an editor in EDITOR")
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix=f"{id}-", suffix=".yaml", delete=False) as file:
        yaml.safe_dump(settings, file, sort_keys=False, allow_unicode=True)
    path = Path(file.name)
    try:
        if code := subprocess.run(f"{editor} {shlex.quote(file.name)}", shell=True).returncode:
            raise CommandError(f"the editor ended with code {code}, so nothing is stored")
        yield yaml_in.read(path.read_bytes())
    except StationkeeperError as error:
        raise CommandError(f"{error}. What you typed is kept in {path}", getattr(error, "code", FAILED)) from None
    path.unlink()
