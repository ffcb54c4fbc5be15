"""Failures of the command, each as one line and an exit code."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError
from sqlalchemy.exc import ArgumentError, OperationalError

from db.engine import SchemaError
from services.errors import StationkeeperError
from services.operations.settings import PREFIX, Settings


class CommandError(StationkeeperError):
    """The command cannot go on."""


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        first = error.errors()[0]
        raise CommandError(f"{PREFIX}{str(first['loc'][0]).upper()}: {first['msg']}") from None


@contextmanager
def one_line() -> Iterator[None]:
    try:
        yield
    except (StationkeeperError, SchemaError, OSError) as error:
        sys.exit(f"stationkeeper: {error}")
    except OperationalError as error:
        sys.exit(f"stationkeeper: the database cannot be reached: {str(error.orig).splitlines()[0]}")
    except ArgumentError:
        sys.exit(f"stationkeeper: {PREFIX}DATABASE_URL is not a valid URL")
