"""The service as separate processes, on a PostgreSQL and a Redis of the test's own."""

import os
import shutil
import signal
import subprocess
from contextlib import contextmanager, suppress

import psutil
import redis

from cli.postgres import embedded_postgres
from tests.conftest import missing
from tests.stack import COMMAND, TOKEN, Api, eventually, free_port, settings_env


class Parts:
    def __init__(self, folder, postgres, **settings):
        self.folder, self.postgres, self.port, self.redis_port, self.running = (
            folder,
            postgres,
            free_port(),
            free_port(),
            {},
        )
        urls = {"database_url": postgres.database_url, "broker_url": f"redis://127.0.0.1:{self.redis_port}/0"}
        self.env = settings_env(admin_token=TOKEN, **urls, **settings)
        self.url = f"http://127.0.0.1:{self.port}"
        self.api, self.redis = Api(self.url), redis.Redis("127.0.0.1", self.redis_port)

    def start(self, name, command=None):
        command = (
            command
            or {
                "redis": ["redis-server", "--bind", "127.0.0.1", "--port", str(self.redis_port), "--save", ""],
                "api": [COMMAND, "api", "--port", str(self.port)],
                "worker": [COMMAND, "worker"],
            }[name.partition("-")[0]]
        )
        with (self.folder / f"{name}.log").open("a") as log:
            self.running[name] = subprocess.Popen(
                command, env=self.env, stdout=log, stderr=log, cwd=self.folder, start_new_session=True
            )

    def kill(self, name):
        process = self.running.pop(name)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def children(self, name):
        return psutil.Process(self.running[name].pid).children()

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def start_all(self, *workers):
        subprocess.run([COMMAND, "migrate"], env=self.env, check=True, capture_output=True)
        for name in ("api", *(workers or ["worker"])):
            self.start(name)
        eventually(self.api.is_ready, 240)


@contextmanager
def own_servers(folder, **settings):
    if not shutil.which("redis-server"):
        missing("redis-server is not installed")
    with embedded_postgres(folder / "postgres") as postgres:
        parts = Parts(folder, postgres, **settings)
        try:
            parts.start("redis")
            yield parts
        finally:
            for name in list(parts.running):
                parts.kill(name)
