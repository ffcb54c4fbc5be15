"""The service that one process's seeds share, a careful client of it, and the blows that it can be dealt."""

import subprocess
from contextlib import ExitStack, suppress
from itertools import count

import httpx
import psutil

from tests.stack import COMMAND, Server, eventually, settings_env, unique

_SETTINGS = {"worker_processes": 1, "simulation_processes": 1, "job_lease_s": 8, "job_attempts": 8}
WAIT = {"Prefer": "wait=60"}


class Service(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.homes = (folder / f"home-{number}" for number in count())

    def __enter__(self):
        self._start(self._new_home())
        return self

    def _new_home(self):
        (home := next(self.homes)).mkdir(parents=True)
        return home

    def _start(self, home):
        self.server = self.enter_context(Server(home, **_SETTINGS))

    def ask(self, method, path, body=None, headers=None, may_be=()):
        """The same request under the same key, until it is answered. A refusal must be one of `may_be`."""
        headers = (headers or {}) | ({"Idempotency-Key": unique("key")} if method == "POST" else {})

        def attempt():
            with suppress(httpx.TransportError):
                response = self.server.api.request(method, path, json=body, headers=headers)
                return response.status_code not in (429, 503) and response

        response = eventually(attempt, 120, f"an answer to {method} {path}")
        said = f"{method} {path} {body if len(str(body)) < 500 else ''} gave {response.status_code}: {response.text}"
        assert response.is_success or response.status_code in may_be, said
        return response

    def get(self, path, headers=None):
        return self.ask("GET", path, headers=headers).json()

    def post(self, path, body=None):
        return self.ask("POST", path, body).json()

    def items(self, path, **filters):
        return self.get(str(httpx.URL(path, params=filters | {"limit": 500})))["items"]

    def result(self, job):
        path = f"/v1/jobs/{job['id']}"
        job = eventually(lambda: (now := self.get(path, WAIT))["status"] not in ("queued", "running") and now, 180)
        assert job["status"] == "succeeded", job
        return self.get(job["result_url"])

    def kill(self, part):
        """`api` or `worker`, which the supervisor then starts again."""
        children = psutil.Process(self.server.process.pid).children
        eventually(lambda: [child for child in children() if _runs(child, part)], 60, f"the {part}")[0].kill()

    def back_up(self):
        file = self.server.folder / unique("backup")
        _run("backup", file, "--data-dir", self.server.folder / "data")
        return file

    def restore(self, file):
        self.close()
        home = self._new_home()
        _run("restore", file, "--data-dir", home / "data")
        self._start(home)


def _runs(process, part):
    with suppress(psutil.Error):
        return part in process.cmdline()


def _run(*arguments):
    done = subprocess.run([COMMAND, *arguments], env=settings_env(), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
