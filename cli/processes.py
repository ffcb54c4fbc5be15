"""Child processes that are started again if they die, and that never outlive their parent."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

from cli.failures import CommandError

log = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_GRACE_S = 8.0
_QUICK_DEATH_S, _MOST_QUICK_DEATHS = 10.0, 5


def _end_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


class Child:
    """A part of the service, in a session of its own so that its parent decides the order of stopping."""

    def __init__(self, arguments: list[str], environment: dict[str, str]) -> None:
        self.arguments, self.environment, self.quick_deaths = arguments, environment, 0
        self._start()

    def _start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            # -P keeps a folder named api or db in the working directory from being imported.
            [sys.executable, "-P", "-m", "cli.main", *self.arguments],
            env=self.environment,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=_end_with_parent,
        )

    def keep_up(self) -> None:
        if self.process.poll() is None:
            return
        self._kill_session()
        self.quick_deaths = self.quick_deaths + 1 if time.monotonic() - self.started < _QUICK_DEATH_S else 0
        if self.quick_deaths >= _MOST_QUICK_DEATHS:
            raise CommandError(f"the {self.arguments[0]} keeps stopping; its messages are above")
        log.warning("the %s stopped with code %s; starting it again", self.arguments[0], self.process.returncode)
        self._start()

    def ask_to_stop(self) -> None:
        self.process.terminate()
        self.deadline = time.monotonic() + _GRACE_S

    def wait_or_kill(self) -> None:
        """A job that is cut short here is run again after the next start."""
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(max(self.deadline - time.monotonic(), 0))
        self._kill_session()
        self.process.wait()

    def _kill_session(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
