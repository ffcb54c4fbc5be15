"""Choosing which columns to read, from the headings and the user's `columns` option."""

from dataclasses import replace

from services.errors import InvalidInputError
from services.formats.table.headings import POSITION, ROLES, TIMES, VELOCITY, Heading
from services.formats.telemetry import FileOptions, choose_object

Columns = dict[str, tuple[int, Heading]]
_EXAMPLE = "such as columns=date,time,x,y,z,vx,vy,vz"
_SKIPPED = ("", "-", "_", "skip")


def choose(headings: list[Heading], options: FileOptions) -> Columns:
    """By role, the place and the heading of each column to read."""
    if options.columns:
        headings = _as_told(headings, options.columns)
    elif not any(heading.role for heading in headings):
        raise InvalidInputError(f"the table has no header that names its columns; name them in order, {_EXAMPLE}")
    chosen = _state(headings, options)
    chosen |= _time(headings, chosen["x"][1].owner)
    for role in ("quality", "frame", "scale"):
        chosen |= _only(role, [(k, heading) for k, heading in enumerate(headings) if heading.role == role][:1])
    return chosen


def _as_told(headings: list[Heading], columns: str) -> list[Heading]:
    """Roles in the order of the columns, or role=heading pairs."""
    items = [item.strip() for item in columns.split(",")]
    if all("=" in item for item in items):
        names = [heading.text.casefold() for heading in headings]
        told = {}
        for role, _, name in (item.partition("=") for item in items):
            if name.strip().casefold() not in names:
                raise InvalidInputError(f"columns= names {name!r}, which is not in the header")
            told[names.index(name.strip().casefold())] = role.strip().lower()
        axes = bool(set(told.values()) & set(POSITION))
        times = any(role in roles for role in told.values() for roles in TIMES)
        replaced = {*(POSITION if axes else ()), *(role for roles in TIMES for role in roles if times), *told.values()}
        kept = [h if h.role not in replaced else replace(h, role=None) for h in headings]
    else:
        if len(items) > len(headings):
            raise InvalidInputError(f"columns= names {len(items)} columns, but the table has {len(headings)}")
        told = {k: item.lower() for k, item in enumerate(items) if item.lower() not in _SKIPPED}
        kept = [replace(heading, role=None) for heading in headings]
    for k, role in told.items():
        if role not in ROLES:
            raise InvalidInputError(f"columns= has {role[:40]!r}; use - to skip a column, or one of {', '.join(ROLES)}")
        if headings[k].role in (*POSITION, *VELOCITY) and headings[k].role != role:
            raise InvalidInputError(f"columns= calls column {k + 1} {role}, but the header says {headings[k].text!r}")
        kept[k] = replace(headings[k], role=role, owner="")
    return kept


def _only(role: str, found: list[tuple[int, Heading]]) -> Columns:
    if len(found) > 1:
        names = " and ".join(repr(heading.text) for _, heading in found[:4])
        raise InvalidInputError(f"{names} could each be {role}; say which with columns={role}=NAME")
    return {role: found[0]} if found else {}


def _state(headings: list[Heading], options: FileOptions) -> Columns:
    axes = [(k, h) for k, h in enumerate(headings) if h.role in (*POSITION, *VELOCITY)]
    owners = [h.owner for _, h in axes if h.role == "x"]
    if len(set(owners)) > 1 and options.object is None and "" in owners:
        owner = ""
    elif any(owners) and not options.columns:
        owner = choose_object(owners, options.object)
    else:
        owner = ""
    axes = [(k, h) for k, h in axes if h.owner == owner]
    frames = {h.frame for _, h in axes if h.role in POSITION}
    if len(frames) > 1 and options.frame:
        wanted = options.frame if options.frame in frames else None
        axes = [(k, h) for k, h in axes if h.frame == wanted]
    elif len(frames) > 1 and sum(h.role == "x" for _, h in axes) > 1:
        raise InvalidInputError("the table has positions in several frames; choose with frame=")
    chosen: Columns = {}
    for role in (*POSITION, *(VELOCITY if options.use_velocity is not False else ())):
        chosen |= _only(role, [(k, h) for k, h in axes if h.role == role])
    for roles in (POSITION, VELOCITY) if chosen.keys() & set(VELOCITY) else (POSITION,):
        if missing := [role for role in roles if role not in chosen]:
            raise InvalidInputError(f"no column is {', '.join(missing)}; name the columns, {_EXAMPLE}")
    return chosen


def _time(headings: list[Heading], owner: str) -> Columns:
    """Plain names come before those with more words, such as received_time."""
    for owners in ({"", owner}, {heading.owner for heading in headings}):
        found = [(k, heading) for k, heading in enumerate(headings) if heading.owner in owners]
        for roles in sorted(TIMES, key=len, reverse=True):
            each = {role: [(k, h) for k, h in found if h.role == role] for role in roles}
            if all(each.values()):
                # The same instant on two scales needs no choice.
                return {
                    role: (
                        columns[0]
                        if len({h.scale for _, h in columns} - {None}) == len(columns)
                        else _only(role, columns)[role]
                    )
                    for role, columns in each.items()
                }
    raise InvalidInputError(f"no column is the time; name the columns, {_EXAMPLE}")
