"""Requests that the service makes itself: only to hosts that the settings allow, and following no redirect."""

import httpx

from services.errors import InvalidInputError
from services.operations.platform.settings import PREFIX, Settings


def check_allowed(url: str, settings: Settings) -> None:
    try:
        parsed = httpx.URL(url)
        host, port = parsed.host.lower(), parsed.port or {"http": 80, "https": 443}[parsed.scheme]
        if parsed.scheme not in ("http", "https") or not host:
            raise KeyError
    except (httpx.InvalidURL, KeyError, ValueError):
        raise InvalidInputError("url must be an http or https URL") from None
    allowed = {entry.strip().lower() for entry in settings.allowed_hosts.split(",")}
    if not allowed & {host, f"{host}:{port}"}:
        raise InvalidInputError(f"the host {host!r} is not in {PREFIX}ALLOWED_HOSTS")


def outbound_client(url: str, settings: Settings, timeout_s: float = 30.0) -> httpx.Client:
    check_allowed(url, settings)
    headers = {"Accept-Encoding": "identity"}
    return httpx.Client(follow_redirects=False, timeout=timeout_s, trust_env=False, headers=headers)


def without_secrets(url: str) -> str:
    return str(httpx.URL(url).copy_with(userinfo=b"", query=None, fragment=None))
