"""A small client of the HTTP API."""

from typing import Any

import httpx

from cli.failures import CommandError

_WAIT_S = 20


class ApiError(CommandError):
    def __init__(self, status: int, detail: str) -> None:
        super().__init__(detail)
        self.status = status


class Client:
    def __init__(self, url: str, token: str) -> None:
        local = httpx.URL(url).host in ("127.0.0.1", "localhost", "::1")
        headers = {"Authorization": f"Bearer {token}"}
        self.http = httpx.Client(base_url=url, headers=headers, timeout=_WAIT_S + 100, trust_env=not local)

    def send(self, method: str, path: str, **more: Any) -> httpx.Response:
        try:
            response = self.http.request(method, path, **more)
        except httpx.TransportError as error:
            raise CommandError(f"the service at {self.http.base_url} cannot be reached: {error}") from None
        if not response.is_success:
            problem = "json" in response.headers.get("content-type", "")
            raise ApiError(response.status_code, response.json()["detail"] if problem else response.reason_phrase)
        return response

    def get(self, path: str, **query: Any) -> Any:
        return self.send("GET", path, params=query).json()

    def put(self, path: str, body: object) -> Any:
        return self.send("PUT", path, json=body).json()

    def post(self, path: str, body: object = None) -> Any:
        response = self.send("POST", path, json=body)
        return response.json() if response.content else None

    def compute(self, path: str, body: object = None) -> Any:
        """Starts a job, waits for it, and returns its result."""
        job = self.post(path, body)
        while job["status"] in ("queued", "running"):
            job = self.send("GET", f"/v1/jobs/{job['id']}", headers={"Prefer": f"wait={_WAIT_S}"}).json()
        if job["status"] == "failed":
            raise CommandError(job["error"])
        return self.get(job["result_url"])
