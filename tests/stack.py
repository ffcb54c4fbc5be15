"""The installed service as real processes, and a client of it."""

import os
import signal
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import httpx
import psycopg
from sqlalchemy import make_url

TOKEN = "token-of-the-tests"
COMMAND = str(Path(sys.executable).parent / "stationkeeper")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def unique(name):
    return f"{name}-{uuid.uuid4().hex[:8]}"


def settings_env(**settings):
    """Bytecode is kept, or each of the many processes would compile the source again."""
    dropped = "STATIONKEEPER_", "PYTHONDONTWRITEBYTECODE"
    clean = {name: value for name, value in os.environ.items() if not name.startswith(dropped)}
    return clean | {f"STATIONKEEPER_{name.upper()}": str(value) for name, value in settings.items() if value}


def eventually(condition, seconds=60, what="the condition"):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"{what} did not come within {seconds} s"
        time.sleep(0.1)
    return found


def run_cli(url, *arguments, code=0, token=TOKEN, **more):
    done = subprocess.run(
        [COMMAND, *map(str, arguments)], env=settings_env(url=url, token=token), capture_output=True, text=True, **more
    )
    assert done.returncode == code, done.stdout + done.stderr
    return done


class Api(httpx.Client):
    def __init__(self, url, token=TOKEN):
        super().__init__(
            base_url=url, headers={"Authorization": f"Bearer {token}"}, timeout=180, trust_env=False, verify=False
        )

    def ok(self, method, path, body=None, **more):
        response = self.request(method, path, json=body, **more)
        assert response.is_success, response.text
        return response.json() if response.content else None

    def job(self, path, body=None):
        response = self.post(path, json=body, headers={"Prefer": "wait=150"})
        assert response.status_code == 202, response.text
        return response.json()

    def result(self, path, body=None):
        job = self.job(path, body)
        assert job["status"] == "succeeded", job
        return self.ok("GET", job["result_url"])

    def register(self, name, config):
        return self.ok("PUT", f"/v1/spacecraft/{unique(name)}", config)["id"]

    def group(self, strategy, **more):
        return self.ok("PUT", f"/v1/groups/{unique('group')}", {"strategy": strategy, "clock": "simulated", **more})[
            "id"
        ]

    def cycle(self, group, as_of=None):
        return self.result(f"/v1/groups/{group}/cycles", {"as_of": str(as_of)} if as_of else {})

    def act(self, command_set, step, body=None):
        return self.ok("POST", f"/v1/command-sets/{command_set['id']}/{step}", body)

    def approve(self, command_set):
        return self.act(command_set, "approve", {"digest": command_set["digest"]})

    def claim(self, command_set, **more):
        wanted = {name: command_set[name] for name in ("group_id", "spacecraft_id")}
        return self.ok("POST", "/v1/uplink/claims", wanted | more)

    def uplink(self, command_set):
        self.approve(command_set)
        return self.act(command_set, "uplinked", {"claim_id": self.claim(command_set)["claim_id"]})

    def status(self, command_set):
        return self.ok("GET", f"/v1/command-sets/{command_set['id']}")["status"]

    def is_ready(self):
        try:
            return self.get("/readyz").status_code == 200
        except httpx.TransportError:
            return False


class Server:
    """`stationkeeper serve`, or another command that takes the same options."""

    def __init__(self, folder, command=("serve",), **settings):
        self.port, self.folder, self.log_path = free_port(), folder, folder / f"{unique('log')}.txt"
        self.url, self.settings = f"http://127.0.0.1:{self.port}", {"admin_token": TOKEN} | settings
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen(
                [COMMAND, *command, "--port", str(self.port), "--data-dir", str(folder / "data")],
                env=settings_env(**self.settings),
                stdout=log,
                stderr=subprocess.STDOUT,
                cwd=folder,
            )
        self.api = Api(self.url)

    def cli(self, *arguments, **more):
        return run_cli(self.url, *arguments, **more)

    @property
    def log(self):
        return self.log_path.read_text()

    @property
    def database_url(self):
        if self.settings.get("database_url"):
            return self.settings["database_url"]
        socket_folder = (self.folder / "data/postgres/postmaster.pid").read_text().splitlines()[4]
        return f"postgresql://postgres@/stationkeeper?host={socket_folder}"

    def __enter__(self):
        try:
            eventually(lambda: "is serving" in self.log or self.process.poll() is not None, 240, "the service")
            assert self.process.poll() is None, self.log
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.wait(60)

    def __exit__(self, *_):
        self.api.close()
        self.stop()


@contextmanager
def scratch_database(server_url):
    name = unique("stationkeeper").replace("-", "_")
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    try:
        yield make_url(server_url).set(database=name).render_as_string(hide_password=False)
    finally:
        with psycopg.connect(server_url, autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def running_service(folder, **settings):
    """Embedded, or on the PostgreSQL and Redis that the STATIONKEEPER_TEST_ settings name."""
    if external := os.environ.get("STATIONKEEPER_TEST_DATABASE_URL"):
        broker = os.environ["STATIONKEEPER_TEST_BROKER_URL"]
        with (
            scratch_database(external) as url,
            Server(folder, database_url=url, broker_url=broker, **settings) as server,
        ):
            yield server
    else:
        with Server(folder, **settings) as server:
            yield server
