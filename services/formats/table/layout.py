"""Finding a table in a text: its title, its header and its rows."""

import re
from collections import Counter
from dataclasses import dataclass
from operator import methodcaller

from services.errors import InvalidInputError
from services.formats.table import cells as splitting
from services.formats.table.headings import POSITION, Heading, read_heading, unit_named
from services.formats.telemetry import Rejection

_COMMENT = ("#", "%", "//")
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")
_MOST_COLUMNS, _MOST_TITLE_LINES, _SAMPLE_LINES = 1000, 500, 200
_RULING = ' \t,;|-=_"'


@dataclass(frozen=True)
class Layout:
    """`columns` has the cells under each heading, and `rows` the line that each came from."""

    title: list[str]
    headings: list[Heading]
    rows: list[int]
    columns: list[list[str]]
    rejected: list[Rejection]


def find(text: str) -> Layout | None:
    lines = text.split("\n")
    if max(map(len, lines)) > splitting.LONGEST_LINE:
        raise InvalidInputError(f"the file's format is not recognised: a line is over {splitting.LONGEST_LINE} long")
    rows = [k for k, line in enumerate(lines, 1) if line[:1].isdigit() or _has_content(line)]
    if not rows:
        return None
    sample = [lines[k - 1] for k in rows[:: -(-len(rows) // _SAMPLE_LINES)]]
    delimiter = splitting.delimiter_of(sample)
    widths = Counter(len(cells) for line in sample if splitting.is_data(cells := splitting.split(line, delimiter)))
    if not widths or (width := max(widths, key=lambda w: (widths[w], w))) > _MOST_COLUMNS:
        return None
    split = ((k, splitting.split(lines[k - 1], delimiter)) for k in rows)
    first, cells = next((k, cells) for k, cells in split if len(cells) == width and splitting.is_data(cells))
    above = [(k, line) for k, line in enumerate(lines[: first - 1], 1) if line.strip(_RULING)][-_MOST_TITLE_LINES:]
    at, names, last = _header(above, delimiter, width)
    spaced = delimiter == splitting.SPACES
    if joined := spaced and len(names) == width - 1:
        cells, width = _date_with_time(cells), width - 1
    if names and (any(cells[len(names) :]) or (spaced and len(names) != width)):
        raise InvalidInputError(f"the header in line {at} has {len(names)} names, but the rows have {width} cells")

    header, start = lines[at - 1] if at else None, last + 1 if names else first
    rows = [k for k in rows if k >= start and lines[k - 1] != header]
    rejected: list[Rejection] = []
    columns = _all_alike([lines[k - 1] for k in rows], delimiter, width)
    if columns is None:
        kept = {}
        for k in rows:
            cells = splitting.split(lines[k - 1], delimiter)
            cells = _date_with_time(cells) if joined else cells
            if len(cells) < width or any(cells[max(width, len(names)) :]):
                rejected.append(Rejection(k, f"the row has {len(cells)} cells, where the others have {width}"))
            else:
                kept[k] = cells
        rows, columns = list(kept), [[cells[j] for cells in kept.values()] for j in range(width)]
    headings = [read_heading(name) for name in (*names, *[""] * width)[:width]]
    return Layout([line for k, line in above if k < (at or first)], headings, rows, columns, rejected)


def _has_content(line: str) -> bool:
    return bool(line.strip(_RULING)) and not line.lstrip().startswith(_COMMENT)


def _all_alike(lines: list[str], delimiter: str, width: int) -> list[list[str]] | None:
    """The columns in one pass, where no line needs care."""
    text = delimiter.join(lines)
    if delimiter == splitting.SPACES or '"' in text or "'" in text:
        return None
    if set(map(methodcaller("count", delimiter), lines)) != {width - 1}:
        return None
    cells = text.split(delimiter)
    cells = list(map(str.strip, cells)) if " " in text or "\t" in text else cells
    return [cells[k::width] for k in range(width)]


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
