"""The real service on an external PostgreSQL and Redis, in a database that is dropped afterwards."""

import os
import secrets
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager

import httpx
import psycopg
from sqlalchemy import make_url

from cli.client import Client
from cli.processes import Child

SERVER_URL = os.environ.get("STATIONKEEPER_TEST_DATABASE_URL", "postgresql://postgres@127.0.0.1:5432/postgres")
BROKER_URL = os.environ.get("STATIONKEEPER_TEST_BROKER_URL", "redis://127.0.0.1:6379/0")


class Stack:
    """`source` is a folder with another version's code to run."""

    def __init__(self, database_url: str, source: str | None = None) -> None:
        self.environment = dict(os.environ) | ({"PYTHONPATH": source} if source else {})
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port: int = probe.getsockname()[1]
        self.database_url, self.token = database_url, secrets.token_hex()
        self.client = Client(f"http://127.0.0.1:{self.port}", self.token)

    @contextmanager
    def part(self, arguments: list[str], **more: object) -> Iterator[Child]:
        settings = {"database_url": self.database_url, "broker_url": BROKER_URL, "admin_token": self.token}
        settings |= {"log_level": "WARNING", **{name: str(value) for name, value in more.items()}}
        child = Child(arguments, self.environment | {f"STATIONKEEPER_{k.upper()}": v for k, v in settings.items()})
        try:
            yield child
        finally:
            child.ask_to_stop()
            child.wait_or_kill()

    @contextmanager
    def workers(self, processes: int) -> Iterator[Child]:
        with self.part(["worker"], worker_processes=processes, simulation_processes=0) as child:
            self.wait_for("/readyz")
            yield child

    def wait_for(self, path: str) -> None:
        for _ in range(600):
            try:
                if self.client.http.get(path).is_success:
                    return
            except httpx.TransportError:
                pass
            time.sleep(0.2)
        raise TimeoutError(f"{path} does not answer")


@contextmanager
def running(source: str | None = None) -> Iterator[Stack]:
    name = f"stationkeeper_bench_{secrets.token_hex(4)}"
    with psycopg.connect(SERVER_URL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            stack = Stack(make_url(SERVER_URL).set(database=name).render_as_string(hide_password=False), source)
            with stack.part(["migrate"]) as migration:
                migration.process.wait()
            with stack.part(["api", "--port", str(stack.port)]):
                stack.wait_for("/healthz")
                yield stack
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
