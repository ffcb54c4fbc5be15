"""A small client of the HTTP API. It repeats a request that got no answer; its idempotency key makes that safe."""

import json
import time
import uuid
from collections.abc import Iterator
from typing import Any

import httpx
from rich.console import Console
from rich.progress import Progress

from cli.failures import FAILED, NOT_ALLOWED, UNREACHABLE, ChangedError, CommandError

_WAIT_S = 2
_PAUSES_S = (0.5, 1.0, 3.0)
_CODES = {401: NOT_ALLOWED, 403: NOT_ALLOWED, 429: UNREACHABLE, 502: UNREACHABLE, 503: UNREACHABLE, 504: UNREACHABLE}


class Client:
    def __init__(self, url: str, token: str) -> None:
        if not url.startswith(("http://", "https://")):
            raise CommandError(f"the service's URL must start with http:// or https://, not {url!r}")
        local = httpx.URL(url).host in ("127.0.0.1", "localhost", "::1")
        self.http = httpx.Client(
            base_url=url, headers={"Authorization": f"Bearer {token}"}, timeout=120, trust_env=not local
        )

    def send(self, method: str, path: str, headers: dict[str, str] | None = None, **more: Any) -> httpx.Response:
        try:
            json.dumps(more.get("json"), allow_nan=False)
        except (TypeError, ValueError):
            raise CommandError("a value is not a finite number, or is of a kind that JSON does not have") from None
        headers = (headers or {}) | ({"Idempotency-Key": str(uuid.uuid4())} if method == "POST" else {})
        for pause in _PAUSES_S:
            try:
                return self._once(method, path, headers=headers, **more)
            except CommandError as error:
                if error.code != UNREACHABLE:
                    raise
                time.sleep(pause)
        return self._once(method, path, headers=headers, **more)

    def _once(self, method: str, path: str, **more: Any) -> httpx.Response:
        try:
            response = self.http.request(method, path, **more)
        except httpx.TransportError as error:
            raise CommandError(f"the service at {self.http.base_url} cannot be reached: {error}", UNREACHABLE) from None
        if not response.is_success:
            problem = "problem+json" in response.headers.get("content-type", "")
            raise (ChangedError if response.status_code == 412 else CommandError)(
                response.json()["detail"] if problem else response.reason_phrase,
                _CODES.get(response.status_code, FAILED),
            )
        return response

    def get(self, path: str, **query: Any) -> Any:
        return self.send("GET", path, params={name: value for name, value in query.items() if value is not None}).json()

    def every(self, path: str, **query: Any) -> Iterator[Any]:
        page: dict[str, Any] = {"next_cursor": None}
        while True:
            page = self.get(path, limit=500, cursor=page["next_cursor"], **query)
            yield from page["items"]
            if page["next_cursor"] is None:
                return

    def put(self, path: str, body: object) -> Any:
        return self.send("PUT", path, json=body).json()

    def post(self, path: str, body: object = None) -> Any:
        response = self.send("POST", path, json=body)
        return response.json() if response.content else None

    def finished(self, path: str, body: object = None) -> str:
        """Starts a job, waits for it, and returns its result's URL. A terminal shows its progress."""
        job, screen = self.post(path, body), Console(stderr=True)
        with Progress(console=screen, transient=True, disable=not screen.is_terminal) as bar:
            task = bar.add_task(job["kind"].replace("_", " "), total=None)
            while job["status"] in ("queued", "running"):
                job = self.send("GET", f"/v1/jobs/{job['id']}", {"Prefer": f"wait={_WAIT_S}"}).json()
                bar.update(task, completed=job["progress"], total=1 if job["progress"] else None)
        if job["status"] == "failed":
            raise CommandError(job["error"])
        return job["result_url"]

    def compute(self, path: str, body: object = None) -> Any:
        return self.get(self.finished(path, body))
