"""The commands that run the service. Each imports its own part, so that --help stays quick."""

import gc
import socket
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import platformdirs
import typer

from cli.failures import CommandError, one_line

if TYPE_CHECKING:
    from sqlalchemy import Engine

    from services.operations.platform import Settings

Host = Annotated[str, typer.Option(help="Address to listen on.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="Port to listen on.")]
DataDir = Annotated[
    Path | None,
    typer.Option(envvar="STATIONKEEPER_DATA_DIR", help="Folder of the embedded database. Default: your data folder."),
]

app = typer.Typer()


def load_settings(*needed: str, log_level: str = "INFO") -> "Settings":
    from pydantic import ValidationError

    from services.operations.platform import PREFIX, Settings, configure_logs

    try:
        settings = Settings()
    except ValidationError as error:
        raise CommandError(f"{PREFIX}{str(error.errors()[0]['loc'][0]).upper()}: {error.errors()[0]['msg']}") from None
    for name in needed:
        if not getattr(settings, name):
            raise CommandError(f"set {PREFIX}{name.upper()}, or use `stationkeeper serve` for the embedded stack")
    configure_logs(settings.log_level or log_level)
    return settings


def data_folder(given: Path | None, name: str = "stationkeeper") -> Path:
    return (given or platformdirs.user_data_path(name)).expanduser().resolve()


def _current_database(settings: "Settings") -> "Engine":
    from db import engine

    database = engine.connect(settings.database_url, pooled=False)
    engine.require_current_schema(database)
    return database


@app.command()
def serve(host: Host = "127.0.0.1", port: Port = 8000, data_dir: DataDir = None) -> None:
    """Run everything: embedded, unless STATIONKEEPER_DATABASE_URL and STATIONKEEPER_BROKER_URL are set."""
    from cli import supervisor

    with one_line():
        supervisor.serve(load_settings(log_level="WARNING"), host, port, data_folder(data_dir))


@app.command()
def demo(host: Host = "127.0.0.1", port: Port = 8000, data_dir: DataDir = None) -> None:
    """Serve, with a simulated fleet, and print its command sets."""
    from cli import supervisor
    from cli.demo import show_demo

    with one_line():
        supervisor.serve(
            load_settings(log_level="WARNING"), host, port, data_folder(data_dir, "stationkeeper-demo"), show_demo
        )


@app.command()
def api(host: Host = "127.0.0.1", port: Port = 8000) -> None:
    """Run the HTTP API alone."""
    import uvicorn

    from api.app import create_app
    from services.operations.platform import ensure_admin

    with one_line():
        settings = load_settings("database_url", "broker_url")
        with _current_database(settings).begin() as connection:
            given = settings.admin_token.get_secret_value() if settings.admin_token else None
            if made := ensure_admin(connection, given):
                print(f"Admin token: {made}", flush=True)
        application = create_app(settings)
        gc.freeze()  # or each full collection would stall all requests while it walks the libraries
        uvicorn.run(
            application, host=host, port=port, log_config=None, access_log=False, timeout_keep_alive=75,
            timeout_graceful_shutdown=3,
        )  # fmt: skip


@app.command()
def worker() -> None:
    """Run the workers alone."""
    from workers.worker import run_worker

    with one_line():
        settings = load_settings("database_url", "broker_url")
        _current_database(settings)
        sys.exit(run_worker(settings))


@app.command()
def worker_health() -> None:
    """Exit with 0 if a worker on this host is alive: a container's health check."""
    from services.operations.platform import live_workers

    with one_line(), _current_database(load_settings("database_url")).connect() as connection:
        if not live_workers(connection, f"{socket.gethostname()}-"):
            raise CommandError("no worker on this host has reported lately")


@app.command()
def migrate() -> None:
    """Bring an external database's schema up to date."""
    from db import engine

    with one_line():
        engine.migrate(engine.connect(load_settings("database_url").database_url, pooled=False))
        print("The schema is up to date.")


@app.command()
def openapi() -> None:
    """Print the API's OpenAPI description."""
    from api.app import openapi_yaml

    print(openapi_yaml(), end="")
