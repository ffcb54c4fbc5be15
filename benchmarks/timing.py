"""Timing and reporting."""

import time
from collections.abc import Callable, Iterable, Sequence

from cli import tables


def best_ms(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of several warm runs."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return 1e3 * min(times)


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def report(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    tables.table(
        title, header, ([f"{c:.3g}" if isinstance(c, float) and abs(c) < 1e3 else c for c in row] for row in rows)
    )
