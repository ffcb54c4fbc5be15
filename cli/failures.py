"""Failures of the command, each as one line and an exit code."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from services.errors import StationkeeperError

# Typer exits with 2 for wrong usage.
FAILED, NOT_PASSED, NOT_ALLOWED, UNREACHABLE = 1, 3, 4, 5


class CommandError(StationkeeperError):
    def __init__(self, message: str, code: int = FAILED) -> None:
        super().__init__(message)
        self.code = code


class ChangedError(CommandError):
    """What was to be replaced is no longer as it was read."""


@contextmanager
def one_line() -> Iterator[None]:
    try:
        yield
    except (StationkeeperError, OSError) as error:
        print(f"stationkeeper: {error}", file=sys.stderr)
        sys.exit(getattr(error, "code", FAILED))
    except Exception as error:
        from db import engine  # only now, since most commands never touch the database

        if (cause := engine.cause_in_words(error)) is None:
            raise
        sys.exit(f"stationkeeper: {cause}")
