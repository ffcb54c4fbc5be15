"""Formats that give one state at a time, as telemetry: OPM, OMM and TLE."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from services.astro.state import State
from services.astro.time import TimeScale
from services.errors import InvalidInputError
from services.formats import ccsds, mean_elements, opm
from services.formats.telemetry import (
    Block,
    FileOptions,
    Rejection,
    Telemetry,
    Understanding,
    check_agreement,
    choose_object,
    screened,
)

LOW_ACCURACY_FORMATS = ("tle", "omm")
MEAN_ELEMENT_SIGMAS = (2000.0, 2.0)
_LOW_ACCURACY = "low accuracy: SGP4 mean elements are good to kilometres, and are weighted so"


def read_opm(text: str, options: FileOptions) -> Telemetry:
    telemetry = _messages("opm", text, options, opm.read_state)
    if "MAN_EPOCH_IGNITION" in text:
        telemetry.warnings.append("the OPM's manoeuvres are not taken in; report those that are flown as burns")
    return telemetry


def read_omm(text: str, options: FileOptions) -> Telemetry:
    return _low_accuracy(_messages("omm", text, options, mean_elements.omm_state))


def read_tles(text: str, options: FileOptions) -> Telemetry:
    lines, pairs = text.split("\n"), list(mean_elements.tle_pairs(text))
    titles = {
        lines[row - 2].removeprefix("0 ").strip().casefold(): first[2:7].strip() for row, first, _ in pairs if row > 1
    }
    wanted = options.object and titles.get(options.object.casefold(), options.object).lstrip("0")
    chosen = choose_object((first[2:7].strip().lstrip("0") for _, first, _ in pairs), wanted)
    ours = [
        (row, partial(mean_elements.tle_state, a, b)) for row, a, b in pairs if a[2:7].strip().lstrip("0") == chosen
    ]
    telemetry = _gathered("tle", chosen, ours, "UTC", options)
    paired = {line for _, *pair in pairs for line in pair}
    for row, line in enumerate(map(str.strip, lines), 1):
        if line.startswith(("1 ", "2 ")) and line not in paired:
            telemetry.rejected.append(Rejection(row, "the line is cut short, or the other line of its TLE is missing"))
    return _low_accuracy(telemetry)


def _low_accuracy(telemetry: Telemetry) -> Telemetry:
    return replace(telemetry, sigmas=MEAN_ELEMENT_SIGMAS, warnings=[_LOW_ACCURACY])


def _messages(format: str, text: str, options: FileOptions, read: Callable[[ccsds.Segment], State]) -> Telemetry:
    name, segments = ccsds.of_one_object(
        [s for part in ccsds.messages(text) for s in ccsds.segments(part)], options.object
    )
    readers = [(segment.values().require("EPOCH").line, partial(read, segment)) for segment in segments]
    return _gathered(format, name, readers, segments[0].time_scale(), options)


def _gathered(
    format: str, name: str, readers: list[tuple[int, partial[State]]], scale: TimeScale, options: FileOptions
) -> Telemetry:
    check_agreement("time_scale", scale, options.time_scale)
    found, rejected = [], []
    for row, read in readers:
        try:
            found.append((row, read()))
        except InvalidInputError as error:
            rejected.append(Rejection(row, str(error)))
    blocks = []
    for frame in dict.fromkeys(state.frame for _, state in found):
        check_agreement("frame", frame, options.frame)
        columns = zip(*((row, s.epoch.ns, s.array) for row, s in found if s.frame == frame), strict=True)
        blocks.append(screened(Block(frame, scale, *map(np.array, columns)), rejected))
    return Telemetry(format, blocks, rejected, understood=Understanding(name))
