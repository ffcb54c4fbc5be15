"""Finding a table in a text: its title, its header and its rows."""

import re
from collections import Counter
from dataclasses import dataclass

from services.errors import InvalidInputError
from services.formats.table import cells as splitting
from services.formats.table.headings import POSITION, Heading, read_heading, unit_named
from services.formats.telemetry import Rejection

_COMMENT = ("#", "%", "//")
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")
_MOST_COLUMNS, _MOST_TITLE_LINES = 1000, 500


@dataclass(frozen=True)
class Layout:
    """Every row has a cell for each heading."""

    title: list[str]
    headings: list[Heading]
    rows: list[tuple[int, list[str]]]
    rejected: list[Rejection]


def find(text: str) -> Layout | None:
    lines = [(k, line) for k, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|-=_"')]
    if any(len(line) > splitting.LONGEST_LINE for _, line in lines):
        raise InvalidInputError(
            f"the file's format is not recognised: a line is over {splitting.LONGEST_LINE} characters"
        )
    body = [(k, line) for k, line in lines if not line.lstrip().startswith(_COMMENT)]
    if not body:
        return None
    delimiter = splitting.delimiter_of([line for _, line in body])
    rows = [(k, splitting.split(line, delimiter)) for k, line in body]
    widths = Counter(len(cells) for _, cells in rows[:: -(-len(rows) // 500)] if splitting.is_data(cells))
    if not widths or (width := max(widths, key=lambda w: (widths[w], w))) > _MOST_COLUMNS:
        return None
    first = next(k for k, cells in rows if len(cells) == width and splitting.is_data(cells))
    above = [(k, line) for k, line in lines if k < first][-_MOST_TITLE_LINES:]
    at, names, last = _header(above, delimiter, width)
    if delimiter == splitting.SPACES and len(names) == width - 1:
        rows, width = [(k, _date_with_time(cells)) for k, cells in rows], width - 1
    if names and (len(names) < width - 1 or (len(names) != width and delimiter == splitting.SPACES)):
        raise InvalidInputError(f"the header in line {at} has {len(names)} names, but the rows have {width} cells")
    if names and any(len(cells) > len(names) and cells[len(names)] for k, cells in rows if k == first):
        raise InvalidInputError(f"the header in line {at} has {len(names)} names, but the rows have {width} cells")

    kept, rejected, header = [], [], dict(rows).get(at)
    for k, cells in rows:
        if k < (last + 1 if names else first) or cells == header:
            continue
        if len(cells) < width or any(cells[max(width, len(names)) :]):
            rejected.append(Rejection(k, f"the row has {len(cells)} cells, where the others have {width}"))
        else:
            kept.append((k, cells))
    headings = [read_heading(name) for name in (*names, *[""] * width)[:width]]
    return Layout([line for k, line in above if k < (at or first)], headings, kept, rejected)


def _header(above: list[tuple[int, str]], delimiter: str, width: int) -> tuple[int, list[str], int]:
    """The header's line, its names with the units of the line below, and its last line."""
    candidates = [(k, _names(line, delimiter, width)) for k, line in reversed(above)]
    named = (
        (k, names) for k, names in candidates if set(POSITION) <= {read_heading(n).role for n in names[:_MOST_COLUMNS]}
    )
    as_wide = ((k, n) for k, n in candidates[:2] if len(n) == width and all(n[:4]) and not splitting.count_numbers(n))
    at, names = next(named, None) or next(as_wide, (0, []))
    for k, units in candidates:
        if names and k > at and sum(map(bool, map(unit_named, units))) >= 3:
            units = [""] * (len(names) - len(units)) + units if delimiter == splitting.SPACES else units
            padded = [*units, *[""] * len(names)]
            return at, [f"{n} [{u.strip('[]()')}]" if u else n for n, u in zip(names, padded, strict=False)], k
    return at, names, at


def _names(line: str, delimiter: str, width: int) -> list[str]:
    line = line.lstrip("#%/ ")
    if delimiter == splitting.SPACES and len(wide := re.split(r"\s{2,}", line.strip())) in (width, width - 1):
        return wide
    return splitting.split(line, delimiter)


def _date_with_time(cells: list[str]) -> list[str]:
    k = next((k for k, cell in enumerate(cells) if k and _TIME_OF_DAY.match(cell)), None)
    return cells if k is None else [*cells[: k - 1], f"{cells[k - 1]} {cells[k]}", *cells[k + 1 :]]
