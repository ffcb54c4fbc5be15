"""Writing CCSDS orbit messages, as KVN or XML, from the same description."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple
from xml.sax.saxutils import escape

import numpy as np

from services.astro.arrays import Floats
from services.astro.frames import rtn_axes
from services.astro.time import Epoch
from services.errors import InvalidInputError

ORIGINATOR = "STATIONKEEPER"
LONGEST_VALUE = 230  # a KVN line has at most 254 characters


class Item(NamedTuple):
    key: str
    value: str
    unit: str = ""


class Part(NamedTuple):
    """An XML element's worth of items. `line` is its form in KVN, where that has lines of bare data."""

    name: str
    items: Sequence[Item]
    line: str = ""


Segment = tuple[Sequence[Item], Iterable[Part]]


def epoch_text(epoch: Epoch) -> str:
    return str(epoch).removesuffix("Z")


def metadata(name: str, frame: str) -> list[Item]:
    if frame == "TEME":
        raise InvalidInputError("CCSDS allows TEME only in an OMM; propagate in another frame, or take CSV")
    values = {"OBJECT_NAME": name, "OBJECT_ID": name, "CENTER_NAME": "EARTH", "REF_FRAME": frame, "TIME_SYSTEM": "UTC"}
    return [Item(*pair) for pair in values.items()]


def in_rtn(covariances: Floats, states: Floats) -> Floats:
    """From an inertial frame. Velocities are turned as positions are, with nothing for the turning of the axes."""
    turn = np.zeros_like(covariances)
    turn[:, :3, :3] = turn[:, 3:, 3:] = rtn_axes(states)
    return turn @ covariances @ turn.mT


def lower_triangles(covariances: Floats) -> list[list[str]]:
    """Row by row, in km and s. A long, thin ellipsoid needs all the 16 digits that CCSDS allows."""
    rows, columns = np.tril_indices(6)
    return [[f"{term:.15e}" for term in terms] for terms in (covariances[:, rows, columns] / 1e6).tolist()]


def message(kind: str, created: Epoch, comments: list[str], segments: Iterable[Segment], xml: bool) -> str:
    header = [Item("COMMENT", comment) for comment in comments]
    header += [Item("CREATION_DATE", epoch_text(created)), Item("ORIGINATOR", ORIGINATOR)]
    return "\n".join((_xml if xml else _kvn)(kind, header, segments)) + "\n"


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split()) or "UNNAMED"


def kvn_line(item: Item) -> str:
    """KVN is ASCII, and square brackets in it mean a unit."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", item.value) if not unicodedata.combining(c))
    value = re.sub(r"[^ -~]", "?", _one_line(plain)).translate(str.maketrans("[]", "()"))[:LONGEST_VALUE]
    return (
        f"COMMENT {value}" if item.key == "COMMENT" else f"{item.key} = {value}" + f" [{item.unit}]" * bool(item.unit)
    )


def _kvn(kind: str, header: list[Item], segments: Iterable[Segment]) -> Iterable[str]:
    yield f"CCSDS_{kind}_VERS = 2.0"
    yield from map(kvn_line, header)
    for meta, parts in segments:
        lines = list(map(kvn_line, meta))
        yield from ("", "META_START", *lines, "META_STOP", "") if kind == "OEM" else lines
        for name, alike in groupby(parts, lambda part: part.name):
            data = (line for part in alike for line in ([part.line] if part.line else map(kvn_line, part.items)))
            yield from ("", "COVARIANCE_START", *data, "COVARIANCE_STOP") if name == "covarianceMatrix" else data


def _element(name: str, items: Sequence[Item]) -> str:
    inside = "".join(
        f"<{key}" + f' units="{unit}"' * bool(unit) + f">{escape(value if unit else _one_line(value))}</{key}>"
        for key, value, unit in items
    )
    return f"<{name}>{inside}</{name}>"


def _xml(kind: str, header: list[Item], segments: Iterable[Segment]) -> Iterable[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<{kind.lower()} id="CCSDS_{kind}_VERS" version="2.0">'
    yield from (_element("header", header), "<body>")
    for meta, parts in segments:
        yield from ("<segment>", _element("metadata", meta), "<data>")
        yield from (_element(part.name, part.items) for part in parts)
        yield from ("</data>", "</segment>")
    yield from ("</body>", f"</{kind.lower()}>")
