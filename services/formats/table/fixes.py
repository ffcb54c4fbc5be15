"""From a table's rows to fixes. A frame or a time scale is never guessed."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import compress
from typing import TypeVar

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.frames import FRAMES, Frame
from services.astro.time import TIME_SCALES, TimeScale
from services.errors import InvalidInputError
from services.formats import motion
from services.formats.table import columns, quality, times
from services.formats.table.cells import Numbers, is_blank
from services.formats.table.columns import Columns
from services.formats.table.headings import POSITION, SCALE_WORDS, TIMES, VELOCITY, frame_in, words_of
from services.formats.table.layout import Layout
from services.formats.telemetry import (
    Block,
    FileOptions,
    Rejection,
    Telemetry,
    Understanding,
    screened,
    timed,
)

T = TypeVar("T")
_METRES = {"m": 1.0, "km": 1e3, "dm": 0.1, "cm": 0.01, "mm": 1e-3}
_STATED = re.compile(r"\b(ref(?:erence)?[ _]frame|frame|time[ _]?(?:scale|system))\W{0,3}[:=,;\t]\W{0,3}(\w+)", re.I)


def read(layout: Layout, options: FileOptions) -> Telemetry:
    chosen, rejected = columns.choose(layout.headings, options), list(layout.rejected)
    layout = _without(layout, _no_fix(layout, chosen, options), rejected)
    if not layout.rows:
        return Telemetry("table", [], rejected)
    axes = {role: layout.columns[chosen[role][0]] for role in (*POSITION, *VELOCITY) if role in chosen}
    numbers = Numbers(cell for cells in axes.values() for cell in cells[:: -(-len(cells) // 200)])
    states, faults = _states(axes, numbers)
    layout, states = _without(layout, faults, rejected), np.delete(states, list(faults), axis=0)
    roles = max((roles for roles in TIMES if chosen.keys() >= set(roles)), key=len)
    parts = [layout.columns[chosen[role][0]] for role in roles]
    whens = parts[0] if len(parts) == 1 else list(map(times.JOINT.join, zip(*parts, strict=True)))

    scales = [*_said("scale", layout, chosen, SCALE_WORDS.get), *(chosen[role][1].scale for role in roles)]
    scale = _one("time_scale", scales, options.time_scale)
    form = times.settle({role: chosen[role][1].text for role in roles}, whens, numbers, options, scale)
    scale = _required("time_scale", _one("time_scale", [*scales, form.scale], options.time_scale), TIME_SCALES)
    frames = [*_said("frame", layout, chosen, frame_in), *(chosen[role][1].frame for role in axes)]
    frame = _required("frame", _one("frame", frames, options.frame), FRAMES)

    block, units = _in_si(timed(frame, scale, layout.rows, whens, states, rejected, form.as_iso), chosen, options)
    understood = Understanding(
        object=chosen["x"][1].owner or None,
        columns={role: heading.text or f"column {k + 1}" for role, (k, heading) in chosen.items()},
        units=units,
        time_format=form.form,
    )
    return Telemetry("table", [screened(block, rejected)], rejected, understood=understood)


def _without(layout: Layout, faults: dict[int, str], rejected: list[Rejection]) -> Layout:
    if not faults:
        return layout
    rejected += [Rejection(layout.rows[k], reason) for k, reason in faults.items()]
    keep = [k not in faults for k in range(len(layout.rows))]
    kept = [list(compress(cells, keep)) for cells in layout.columns]
    return replace(layout, rows=list(compress(layout.rows, keep)), columns=kept)


def _no_fix(layout: Layout, chosen: Columns, options: FileOptions) -> dict[int, str]:
    if "quality" not in chosen:
        if options.good_quality:
            raise InvalidInputError("good_quality is given, but no column is the quality; name it with columns=")
        return {}
    cells, name = layout.columns[chosen["quality"][0]], chosen["quality"][1].text or "the quality"
    meanings = {cell: quality.normal(cell) for cell in set(cells)}
    good = quality.good_values(name, set(meanings.values()), options.good_quality)
    return {k: f"no fix: {name} is {cell[:20]!r}" for k, cell in enumerate(cells) if meanings[cell] not in good}


def _states(axes: dict[str, list[str]], numbers: Numbers) -> tuple[Floats, dict[int, str]]:
    """A row may leave all of its velocity blank."""
    states, faults = np.full((len(axes["x"]), 6), np.nan), dict[int, str]()
    for at, (role, cells) in enumerate(axes.items()):
        states[:, at], unread = numbers.column(cells, role)
        for k, reason in unread.items():
            if role in POSITION or not all(is_blank(axes[other][k]) for other in VELOCITY):
                faults.setdefault(k, reason)
    return states, faults


def _said(role: str, layout: Layout, chosen: Columns, meaning: Callable[[str], T | None]) -> list[T]:
    """What title lines such as `frame: ITRF`, and a column of that role, declare."""
    stated = (found for line in layout.title for found in _STATED.findall(line))
    names = {value for key, value in stated if ("frame" in key.lower()) == (role == "frame")}
    if role in chosen:
        names |= set(layout.columns[chosen[role][0]]) - {""}
    meanings = []
    for name in sorted(names):
        word = next(iter(words_of(name.lower())), "")
        if found := meaning(word):
            meanings.append(found)
        elif word not in ("eci", "inertial"):
            raise InvalidInputError(f"the file gives the {role} {name[:40]!r}, which is not supported")
    return meanings


def _one(option: str, said: Iterable[T | None], given: T | None) -> T | None:
    found = list(dict.fromkeys(filter(None, said)))
    if len(found) > 1:
        raise InvalidInputError(f"the file gives more than one {option}: {', '.join(map(str, found))}")
    if found and given and given != found[0]:
        raise InvalidInputError(f"{option}={given} contradicts the file, which says {found[0]}")
    return found[0] if found else given


def _required(option: str, value: T | None, choices: tuple[Frame, ...] | tuple[TimeScale, ...]) -> T:
    if value is None:
        raise InvalidInputError(
            f"the file does not say its {option.replace('_', ' ')}; give {option}= ({', '.join(choices)})"
        )
    return value


def _in_si(block: Block, chosen: Columns, options: FileOptions) -> tuple[Block, dict[str, str]]:
    """A unit that is not stated is taken only where no other can be an Earth orbit."""
    states, units = block.states.copy(), {}
    for roles, at, option, given in (
        (POSITION, 0, "position_unit", options.position_unit),
        (VELOCITY, 3, "velocity_unit", options.velocity_unit),
    ):
        if roles[0] not in chosen or np.isnan(states[:, at : at + 3]).all():
            continue
        stated = [chosen[role][1].unit for role in roles]
        common = _one(option, stated, given) if given or not all(stated) else None
        if not (common or all(stated)):
            common = _speed_unit(replace(block, states=states)) if at else _length_unit(states[:, :3])
        for k, (role, unit) in enumerate(zip(roles, stated, strict=True)):
            units[role] = unit = unit or common or ""
            if unit.removesuffix("/s") not in _METRES or unit.endswith("/s") != bool(at):
                raise InvalidInputError(f"the unit {unit!r} of {chosen[role][1].text!r} is not supported")
            with np.errstate(over="ignore"):
                states[:, at + k] *= _METRES[unit.removesuffix("/s")]
    return replace(block, states=states), units


def _length_unit(positions: Floats) -> str:
    with np.errstate(all="ignore"):
        radii = norm(positions)
    radius = float(np.median(radii[radii > 0])) if (radii > 0).any() else 0.0
    if 6.3e3 < radius < 5e5:
        return "km"
    if 6.3e6 < radius < 5e8:
        return "m"
    raise InvalidInputError(
        f"positions of size {radius:.6g} are no Earth orbit in m or km; check them, or give position_unit="
    )


def _speed_unit(block: Block) -> str:
    factor = motion.speed_factor(block)
    for unit in ("m", "km", "dm"):
        if factor and 0.5 < factor / _METRES[unit] < 2:
            return f"{unit}/s"
    raise InvalidInputError(
        "the file does not say the velocities' unit, and the positions do not show it; "
        "give velocity_unit= (m/s, km/s, dm/s), or use_velocity=false"
    )
