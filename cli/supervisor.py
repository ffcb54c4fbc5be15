"""`serve`: the database, the broker, the workers and the API, started and stopped together."""

import os
import signal
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from types import FrameType

import filelock
import httpx

from cli.failures import CommandError
from cli.postgres import embedded_postgres
from cli.processes import Child
from db import engine
from services.operations.platform import PREFIX, Settings, ensure_admin, generate_token
from workers.queue import DATABASE_BROKER

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_POLL_S, _UPKEEP_S = 0.2, 5.0


@dataclass(frozen=True)
class Running:
    """`token` is None where the first token exists already and this process was not told it."""

    url: str
    token: str | None


class _StopRequest:
    """A signal is only noted, so that it never lands in the middle of starting or stopping a part."""

    def __init__(self) -> None:
        self.made = self.interrupts = False
        for number in _STOP_SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN or number != signal.SIGHUP:
                signal.signal(number, self._note)

    def _note(self, _number: int, _frame: FrameType | None) -> None:
        self.made = True
        if self.interrupts:
            self.interrupts = False
            raise KeyboardInterrupt

    @contextmanager
    def interrupting(self) -> Iterator[None]:
        with suppress(KeyboardInterrupt):
            self.interrupts = True
            try:
                yield
            finally:
                self.interrupts = False


def serve(
    settings: Settings, host: str, port: int, data_dir: Path, when_ready: Callable[[Running], None] | None = None
) -> None:
    if bool(settings.database_url) != bool(settings.broker_url):
        raise CommandError(f"set both {PREFIX}DATABASE_URL and {PREFIX}BROKER_URL, or neither for the embedded stack")
    stop = _StopRequest()
    with ExitStack() as stack:
        postgres, token = None, settings.admin_token and settings.admin_token.get_secret_value()
        if not settings.database_url:
            stack.enter_context(exclusive(data_dir))
        port = _free_port(host, port)
        if not settings.database_url:
            token = token or _kept_token(data_dir)
            postgres = stack.enter_context(embedded_postgres(data_dir / "postgres"))
            urls = {"database_url": postgres.database_url, "broker_url": DATABASE_BROKER}
            settings = settings.model_copy(update=urls)
        database = engine.connect(settings.database_url, pooled=False)
        engine.migrate(database)
        with database.begin() as connection:
            token = ensure_admin(connection, token or None) or token
        if token and not settings.admin_token:
            print(f"Admin token: {token}", flush=True)

        children = stack.enter_context(_children(settings, host, port))
        local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        running = Running(f"http://[{local}]:{port}" if ":" in local else f"http://{local}:{port}", token or None)
        print("Starting; the first start compiles the propagator, which takes up to a minute.", flush=True)
        ready, next_upkeep = False, 0.0
        while not stop.made:
            if postgres and time.monotonic() > next_upkeep:
                postgres.keep_up()
                next_upkeep = time.monotonic() + _UPKEEP_S
            for child in children:
                child.keep_up()
            if not ready and (ready := _is_ready(running.url)):
                if when_ready:
                    with stop.interrupting():
                        when_ready(running)
                print(f"Stationkeeper is serving at {running.url} (Ctrl-C stops it)", flush=True)
            time.sleep(_POLL_S)


@contextmanager
def exclusive(data_dir: Path) -> Iterator[None]:
    lock = filelock.FileLock(data_dir / "serve.lock")
    try:
        data_dir.mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise CommandError(f"another stationkeeper is already using the data folder {data_dir}") from None
    except OSError as error:
        raise CommandError(f"the data folder {data_dir} is not writable: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


def _free_port(host: str, port: int) -> int:
    """The port itself, or a free one for port 0."""
    try:
        with socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            return probe.getsockname()[1]
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "the host is not known"
        raise CommandError(f"cannot listen on {host} port {port}: {cause}; choose another with --port") from None


def _kept_token(data_dir: Path) -> str:
    """Whoever can read the data folder can read the database, so the token may lie beside it."""
    path = data_dir / "admin-token"
    path.touch(mode=0o600)
    if not path.read_text().strip():
        path.write_text(generate_token() + "\n")
    return path.read_text().strip()


@contextmanager
def _children(settings: Settings, host: str, port: int) -> Iterator[list[Child]]:
    urls = {f"{PREFIX}DATABASE_URL": settings.database_url, f"{PREFIX}BROKER_URL": settings.broker_url}
    children: list[Child] = []
    try:
        for arguments in (["worker"], ["api", "--host", host, "--port", str(port)]):
            children.append(Child(arguments, {f"{PREFIX}LOG_LEVEL": "WARNING", **os.environ, **urls}))
        yield children
    finally:
        for child in children:
            child.ask_to_stop()
        for child in children:
            child.wait_or_kill()


def _is_ready(url: str) -> bool:
    """The URL is plain HTTP; without verify=False, each try would load the certificate store."""
    try:
        return httpx.get(f"{url}/readyz", trust_env=False, verify=False).status_code == 200
    except httpx.TransportError:
        return False
