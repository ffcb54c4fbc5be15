"""`backup` and `restore`, with the pg_dump and pg_restore that come with the embedded PostgreSQL."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import typer

from cli.failures import CommandError, one_line
from cli.service import DataDir, data_folder, load_settings

app = typer.Typer()


@contextmanager
def _database(data_dir: Path, must_be_idle: bool) -> Iterator[str]:
    """The external database's URL, or the embedded one's, which is started for the while if need be."""
    from cli.postgres import embedded_postgres, url_if_running
    from cli.supervisor import exclusive

    if url := load_settings().database_url or (not must_be_idle and url_if_running(data_dir / "postgres")):
        yield url
        return
    if not (must_be_idle or (data_dir / "postgres").is_dir()):
        raise CommandError(f"there is no database in {data_dir}")
    with ExitStack() as stack:
        stack.enter_context(exclusive(data_dir))
        yield stack.enter_context(embedded_postgres(data_dir / "postgres")).database_url


def _run_tool(name: str, url: str, *arguments: str) -> None:
    """The password goes by the environment, where other users cannot read it."""
    from cli.postgres import tool_for
    from db import engine

    parsed = engine.psycopg_url(url).set(drivername="postgresql")
    with engine.connect(url, pooled=False).connect() as connection:
        tool = tool_for(name, int((connection.dialect.server_version_info or (0,))[0]))
    secret = {"PGPASSWORD": parsed.password} if parsed.password else {}
    command = [
        str(tool),
        "--no-owner",
        "--no-privileges",
        "--dbname",
        parsed._replace(password=None).render_as_string(),
        *arguments,
    ]
    done = subprocess.run(command, env=os.environ | secret, capture_output=True, text=True)
    if done.returncode:
        raise CommandError(done.stderr.strip().partition("\n")[0])


@app.command(epilog="Example: stationkeeper backup monday.dump")
def backup(file: Path, data_dir: DataDir = None) -> None:
    """Write a consistent copy of the database, also while the service runs. It holds the webhooks' secrets."""
    with one_line(), _database(data_folder(data_dir), must_be_idle=False) as url:
        unfinished = file.with_name(f"{file.name}.part")
        unfinished.touch(mode=0o600)
        _run_tool("pg_dump", url, "--format", "custom", "--file", str(unfinished))
        unfinished.rename(file)
        print(f"Wrote {file}")


@app.command(epilog="Example: stationkeeper restore monday.dump --data-dir new-folder")
def restore(file: Path, data_dir: DataDir = None) -> None:
    """Load a backup into an empty database. Open sets are put in doubt, and every group is held."""
    import sqlalchemy

    from db import engine
    from services.operations.commanding import doubt_after_restore, hold_after_restore

    with one_line(), _database(data_folder(data_dir), must_be_idle=True) as url:
        database = engine.connect(url, pooled=False)
        if sqlalchemy.inspect(database).get_table_names():
            raise CommandError("the database is not empty; restore into a new one, or a new data folder")
        _run_tool("pg_restore", url, "--single-transaction", str(file.resolve()))
        engine.migrate(database)
        with database.begin() as connection:
            print(f"Restored {file}; {doubt_after_restore(connection)} command set(s) are now in_doubt")
            print(f"{hold_after_restore(connection)} group(s) are held: report what was sent since, then release each")
