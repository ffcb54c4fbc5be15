"""What the commands that talk to a running service share."""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

import platformdirs
import typer

from cli.client import Client
from cli.failures import NOT_ALLOWED, CommandError, one_line

DEFAULT_URL = "http://127.0.0.1:8000"
Url = Annotated[str, typer.Option(envvar="STATIONKEEPER_URL", help="The service. The token is STATIONKEEPER_TOKEN.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")]
Name = Annotated[str, typer.Argument(callback=lambda text: quote(text, safe=""), show_default=False)]
Reason = Annotated[str, typer.Option(help="For the audit trail.")]


def _token(url: str) -> str:
    """Never an option, which every user of the machine could read. A local server's own file is the last resort."""
    folder = Path(os.environ.get("STATIONKEEPER_DATA_DIR") or platformdirs.user_data_path("stationkeeper"))
    if token := os.environ.get("STATIONKEEPER_TOKEN") or os.environ.get("STATIONKEEPER_ADMIN_TOKEN"):
        return token.strip()
    if url.startswith("http://127.0.0.1:") and (folder / "admin-token").is_file():
        return (folder / "admin-token").read_text().strip()
    raise CommandError("set STATIONKEEPER_TOKEN to your token", NOT_ALLOWED)


@contextmanager
def connected(url: str) -> Iterator[Client]:
    with one_line():
        yield Client(url, _token(url))


def show(document: Any, as_json: bool, for_people: Callable[[Any], object]) -> None:
    if as_json:
        print(json.dumps(document, indent=2))
    else:
        for_people(document)


def save(client: Client, path: str, format: str | None, output: Path | None, usual: str) -> None:
    """Downloads to a file, or to standard output. Without a format, the file's ending decides."""
    by_ending = {".csv": "csv", ".json": "json", ".xml": f"{usual}-xml"}.get(output.suffix.lower() if output else "")
    content = client.send("GET", path, params={"format": format or by_ending or usual}).content
    (output.write_bytes if output else sys.stdout.buffer.write)(content)
