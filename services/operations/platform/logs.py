"""Structured logs. Every line carries the ids of the request, job and cycle that it belongs to."""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from types import MappingProxyType

from services.shapes import dump

_ids: ContextVar[Mapping[str, str]] = ContextVar("ids", default=MappingProxyType({}))


@contextmanager
def logging_about(**ids: str | None) -> Iterator[None]:
    before = _ids.set({**_ids.get(), **{name: value for name, value in ids.items() if value}})
    try:
        yield
    finally:
        _ids.reset(before)


def request_id() -> str | None:
    return _ids.get().get("request_id")


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        time = dump(datetime.fromtimestamp(record.created, UTC))
        line = {
            "time": time,
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            **_ids.get(),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line | getattr(record, "fields", {}))


def configure_logs(level: str) -> None:
    """Libraries are heard only from warnings up: below that they print URLs, which can hold secrets."""
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines())
    logging.basicConfig(
        level=max(logging.WARNING, logging.getLevelNamesMapping()[level]), handlers=[handler], force=True
    )
    for name in ("api", "cli", "services", "workers"):
        logging.getLogger(name).setLevel(level)
