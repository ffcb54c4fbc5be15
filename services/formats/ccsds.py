"""What CCSDS navigation messages share: KVN and XML scanned into the same entries, and their metadata."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple
from xml.parsers import expat

from services.astro import time
from services.astro.frames import FRAMES, Frame
from services.errors import InvalidInputError
from services.formats.telemetry import choose_object

_KIND = re.compile(r"\s*CCSDS_([A-Z]{3})_VERS\s*=|\s*<.*?<?(?:\w+:)?\b(oem|opm|omm|tdm)\s", re.I | re.S)
_UNIT = re.compile(r"(.*?)\s*\[([^\]]*)\]")
_FRAME_ALIASES: dict[str, Frame] = {"J2000": "EME2000", "ICRF": "GCRF"}
_XML_MARKERS = {"metadata": "META", "covarianceMatrix": "COVARIANCE"}
_MARKER = re.compile(r"(META|DATA|COVARIANCE)_(START|STOP)", re.I)
_MAX_XML_DEPTH, _MOST_MESSAGES = 16, 502


class Entry(NamedTuple):
    """A keyword and its value. A line of bare data has no keyword."""

    line: int
    key: str
    value: str
    unit: str = ""

    def number(self, unit: str = "") -> float:
        if self.unit and self.unit.lower() != unit.lower():
            raise InvalidInputError(f"{self.key} is in [{self.unit}], but the standard has [{unit}]")
        try:
            return float(self.value)
        except ValueError:
            raise InvalidInputError(f"{self.key} = {self.value[:40]!r} is not a number") from None


@dataclass
class Segment:
    """Metadata and the data under it. A message without META markers has all its entries in both."""

    meta: dict[str, Entry] = field(default_factory=dict)
    data: list[Entry] = field(default_factory=list)

    def get(self, key: str, default: str = "") -> str:
        return self.meta[key].value if key in self.meta else default

    def require(self, key: str) -> Entry:
        if not self.get(key):
            raise InvalidInputError(f"the message has no {key}")
        return self.meta[key]

    def values(self) -> "Segment":
        """The data's keywords to look up, each as it first comes."""
        return Segment({entry.key: entry for entry in reversed(self.data)})

    def time_scale(self) -> time.TimeScale:
        return time.time_scale_named(self.require("TIME_SYSTEM").value)

    def frame(self) -> Frame:
        """The frame of an Earth-centred message."""
        centre = self.require("CENTER_NAME").value
        if centre.upper() != "EARTH":
            raise InvalidInputError(f"CENTER_NAME = {centre} is not supported: orbits must be about the Earth")
        name = self.require("REF_FRAME").value.upper()
        frame = "ITRF" if re.fullmatch(r"ITRF[-_ ]?\d*", name) else _FRAME_ALIASES.get(name, name)
        for known in FRAMES:
            if frame == known:
                if known in ("TEME", "TOD") and "REF_FRAME_EPOCH" in self.meta:
                    raise InvalidInputError(f"REF_FRAME = {known} frozen at a REF_FRAME_EPOCH is not supported")
                return known
        raise InvalidInputError(f"REF_FRAME = {name} is not supported; use one of {', '.join(FRAMES)}")


def kind_of(text: str) -> str | None:
    """OEM, OPM and so on, or None if this is no CCSDS message."""
    head = re.sub(r"\A(\s*COMMENT.*\n)+", "", text[:8000])
    match = _KIND.match(head)
    return (match[1] or match[2]).upper() if match else None


def messages(text: str) -> list[str]:
    """KVN messages that follow one another in a file, each on its own line numbers."""
    starts = [0, *(match.start() for match in re.finditer(r"(?im)^[ \t]*CCSDS_[A-Z]{3}_VERS\b", text))][:_MOST_MESSAGES]
    if len(starts) == _MOST_MESSAGES:
        raise InvalidInputError(f"the file has over {_MOST_MESSAGES - 2} messages; send it in parts")
    cuts = pairwise([0, *starts[2:], len(text)])
    return ["\n" * text.count("\n", 0, start) + text[start:end] for start, end in cuts]


def of_one_object(found: list[Segment], wanted: str | None) -> tuple[str, list[Segment]]:
    """An object is chosen by its name or its id."""
    by_id = {segment.get("OBJECT_ID"): segment.get("OBJECT_NAME") for segment in found}
    names = [segment.require("OBJECT_NAME").value for segment in found]
    chosen = choose_object(names, wanted and by_id.get(wanted, wanted))
    return chosen, [segment for segment in found if segment.get("OBJECT_NAME") == chosen]


def segments(text: str) -> list[Segment]:
    """The message's segments, without comments and covariance blocks."""
    found, header, section = list[Segment](), Segment(), ""
    for entry in _xml_entries(text) if text.lstrip().startswith("<") else _kvn_entries(text):
        marker = _MARKER.fullmatch(entry.key)
        if marker:
            if section in ("META", "COVARIANCE") and entry.key != f"{section}_STOP":
                raise InvalidInputError(f"line {entry.line}: {entry.key} comes before {section}_STOP")
            section = marker[1] if marker[2] == "START" else ""
            if entry.key == "META_START":
                found.append(Segment())
        elif section == "META":
            if found[-1].meta.setdefault(entry.key, entry).value != entry.value or not entry.key:
                raise InvalidInputError(f"line {entry.line}: {entry.key or 'data'} is out of place in metadata")
        elif section != "COVARIANCE":
            (found[-1] if found else header).data.append(entry)
    if section in ("META", "COVARIANCE"):
        raise InvalidInputError(f"the message ends before {section}_STOP")
    if not found:
        header.meta = header.values().meta
    return found or [header]


def _kvn_entries(text: str) -> Iterator[Entry]:
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip()
        if not line or line[:7].upper() == "COMMENT":
            continue
        key, equals, value = line.partition("=")
        if not equals:
            yield Entry(number, line.upper(), "") if _MARKER.fullmatch(line) else Entry(number, "", line)
        elif value.endswith("]") and len(value) < 200 and (match := _UNIT.fullmatch(value.strip())):
            yield Entry(number, key.strip().upper(), match[1], match[2].strip())
        else:
            yield Entry(number, key.strip().upper(), value.strip())


def _xml_entries(text: str) -> list[Entry]:
    parser = expat.ParserCreate()
    entries: list[Entry] = []
    units: list[str] = []
    content: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(units) >= _MAX_XML_DEPTH:
            raise InvalidInputError(f"the XML is nested more than {_MAX_XML_DEPTH} deep")
        units.append(attributes.get("units", ""))
        content.clear()
        if marker := _XML_MARKERS.get(name.rpartition(":")[2]):
            entries.append(Entry(parser.CurrentLineNumber, f"{marker}_START", ""))

    def end(name: str) -> None:
        name, unit = name.rpartition(":")[2], units.pop()
        if name in _XML_MARKERS:
            entries.append(Entry(parser.CurrentLineNumber, f"{_XML_MARKERS[name]}_STOP", ""))
        elif name.isupper() and name != "COMMENT":
            entries.append(Entry(parser.CurrentLineNumber, name, "".join(content).strip(), unit))

    def refuse_doctype(*_: object) -> None:
        raise InvalidInputError("XML with a DOCTYPE is refused: entities are never expanded")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = content.append, refuse_doctype
    stripped = text.lstrip()
    skipped = text[: len(text) - len(stripped)].count("\n")
    try:
        parser.Parse(stripped, True)
    except expat.ExpatError as error:
        raise InvalidInputError(f"the XML is malformed: {error}") from None
    return [entry._replace(line=entry.line + skipped) for entry in entries] if skipped else entries
