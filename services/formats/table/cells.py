"""Splitting a table into cells, and reading its numbers."""

import csv
import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from services.astro.arrays import Floats

_NUMBER = re.compile(r"[-+\u2212]?(\d[\d.,' \u202f]*|[.,]\d+)([eEdD][-+]?\d+)?", re.ASCII)
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{other}' \u202f]\d{{3}})+(\{mark}\d*)?") for mark, other in (".,", ",.")
}
_BLANK = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}
# In a spaced table these are one cell: a name with its unit, a date with a month's name, a time with AM or PM.
_SPACED_CELL = re.compile(
    r'"[^"]*"|\d{1,2} +[A-Za-z]{3} +\d{4}\b|\d\S*:\S+ +(?:[AP]M|UTC|GPS|TAI|TT)\b|\S+(?: *[\[(][^\])]{0,20}[\])])?'
)
SPACES = " "
LONGEST_LINE = 20_000


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        cells = _SPACED_CELL.findall(line)
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [cell.strip().strip("\"'") for cell in cells]


def count_numbers(cells: Iterable[str]) -> int:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)


def delimiter_of(sample: list[str]) -> str:
    """The one that leaves the most lines with a time and three numbers, and then the fewest broken cells."""

    def merit(delimiter: str) -> tuple[int, int]:
        rows = [cells for line in sample if is_data(cells := split(line, delimiter))]
        return len(rows), -sum(len(cells) - count_numbers(filter(None, cells)) - cells.count("") for cells in rows)

    merits = {delimiter: merit(delimiter) for delimiter in ("\t", ";", "|", ",", SPACES)}
    enough = 0.8 * max(rows for rows, _ in merits.values())
    usable = [delimiter for delimiter, (rows, _) in merits.items() if rows >= enough]
    # Commas and spaces also stand inside numbers and times; the others never do.
    return max(usable, key=merits.__getitem__) if usable[0] == "," else usable[0]


def is_data(cells: list[str]) -> bool:
    return len(cells) >= 4 and count_numbers(cells) >= 3


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANK


class Numbers:
    """A table's way to write numbers. Marks between thousands count only where the table shows that it has them."""

    def __init__(self, sample: Iterable[str]) -> None:
        cells = [cell.replace("\u2212", "-") for cell in sample if _NUMBER.fullmatch(cell)]
        grouped = [cell for cell in cells if len(re.findall(r"[.,' \u202f]", cell)) > 1]
        votes = {mark: sum(bool(_GROUPED[mark].fullmatch(cell)) for cell in grouped) for mark in ".,"}
        self.grouped = 10 * max(votes.values()) > len(cells)
        if not self.grouped:
            votes = {mark: sum(mark in cell for cell in cells) for mark in ".,"}
        self.mark = max(votes, key=votes.__getitem__)

    def plain(self, cell: str) -> str:
        cell = cell.replace("\u2212", "-")
        if self.grouped and _GROUPED[self.mark].fullmatch(cell):
            cell = re.sub(rf"[^-+\d{self.mark}]", "", cell)
        return cell.replace(self.mark, ".").replace("D", "e").replace("d", "e")

    def read(self, cell: str, name: str) -> float:
        try:
            if "_" in cell:
                raise ValueError
            try:
                return float(self.plain(cell) if self.grouped or self.mark == "," else cell)
            except ValueError:
                return float(self.plain(cell))
        except ValueError:
            raise ValueError(f"{name} is {cell[:40]!r}, not a number" if cell else f"{name} is empty") from None

    def column(self, cells: list[str], name: str) -> tuple[Floats, dict[int, str]]:
        """The numbers, with NaN for those that cannot be read; and why, by place."""
        with suppress(ValueError):
            if self.mark == "." and not self.grouped and "_" not in "".join(cells):
                return np.fromiter(map(float, cells), float, len(cells)), {}
        values, faults = np.full(len(cells), np.nan), {}
        for k, cell in enumerate(cells):
            try:
                values[k] = self.read(cell, name)
            except ValueError as error:
                faults[k] = str(error)
        return values, faults
