"""The embedded stack: starting, stopping and starting again."""

import re
import signal
import socket
import subprocess

import psutil
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from db import engine, tables
from tests.stack import COMMAND, Api, Server, settings_env


def processes_of(server):
    postmaster = psutil.Process(int((server.folder / "data/postgres/postmaster.pid").read_text().split()[0]))
    return [postmaster, *postmaster.children(), *psutil.Process(server.process.pid).children(recursive=True)]


def still_running(processes):
    return [p for p in psutil.wait_procs(processes, 5)[1] if p.status() != psutil.STATUS_ZOMBIE]


def failure(*arguments, **settings):
    done = subprocess.run(
        [COMMAND, *map(str, arguments)], env=settings_env(**settings), capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    return line


@pytest.mark.slow
def test_the_demo_prints_command_sets_leaves_no_process_and_finds_its_data_again(tmp_path):
    seen = []
    for how in (signal.SIGINT, signal.SIGTERM):
        with Server(tmp_path, ["demo"], admin_token=None) as server:
            assert "east_west" in server.log
            assert "formation_keeping" in server.log
            assert "Traceback" not in server.log
            api = Api(server.url, re.search(r"Admin token: (\S+)", server.log)[1])
            seen.append([one["id"] for one in api.ok("GET", "/v1/command-sets")["items"]])
            processes = processes_of(server)
            assert server.stop(how) == 0
            assert still_running(processes) == []
    assert seen[0]
    assert seen[0] == seen[1]


@pytest.mark.slow
def test_the_migrations_make_the_tables_that_the_code_expects_and_one_folder_has_one_server(tmp_path):
    with Server(tmp_path) as server:
        with engine.connect(server.database_url, pooled=False).connect() as connection:
            assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []
        assert "already using the data folder" in failure("serve", "--port", 0, "--data-dir", tmp_path / "data")
        assert server.api.is_ready()
        with engine.connect(server.database_url, pooled=False).begin() as connection:
            connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert "newer than this code" in failure("serve", "--port", 0, "--data-dir", tmp_path / "data")


@pytest.mark.slow
def test_a_taken_port_is_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "already in use" in failure("serve", "--port", taken.getsockname()[1], "--data-dir", tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "settings", "cause"),
    [
        ("serve", {"broker_url": "database"}, "set both"),
        ("migrate", {"database_url": "postgresql://user:secret@/x?host=/nonexistent"}, "cannot be reached"),
        ("migrate", {"database_url": "mysql://user:secret@localhost/x"}, "STATIONKEEPER_DATABASE_URL"),
        ("worker", {}, "set STATIONKEEPER_DATABASE_URL"),
    ],
)
def test_wrong_settings_are_one_line(command, settings, cause):
    line = failure(command, **settings)
    assert cause in line
    assert "secret" not in line
