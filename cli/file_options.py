"""The API's options for a telemetry file, as flags that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

_HELP = {
    "frame": "GCRF, EME2000, ITRF, TEME or TOD.",
    "time_scale": "UTC, TAI, TT or GPS.",
    "object": "Which one, if the file has several.",
    "columns": "In order, as date,time,x,y,z,vx,vy,vz; or by name, as x=East.",
    "position_unit": "m or km.",
    "velocity_unit": "m/s, km/s or dm/s.",
    "use_velocity": "false keeps the positions alone.",
    "date_order": "dmy, mdy or ymd.",
    "time_format": "Of a plain number: unix, unix_ms, gps_seconds, mjd, jd or spreadsheet.",
    "good_quality": "The quality column's values that mean a fix, as 3,4.",
    "sigma_position_m": "Of each axis; estimated if absent.",
    "sigma_velocity_m_s": "Of each axis; estimated if absent.",
}


def with_file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replaces the command's `options` parameter by the flags; it gets those that were given."""

    @wraps(command)
    def flagged(**arguments: Any) -> None:
        given = {name: value for name in _HELP if (value := arguments.pop(name)) is not None}
        command(options=given, **arguments)

    own = [one for one in inspect.signature(command).parameters.values() if one.name != "options"]
    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[str | None, typer.Option(help=text, rich_help_panel="What the file does not say")],
        )
        for name, text in _HELP.items()
    ]
    flagged.__signature__ = inspect.Signature([*own, *flags])  # type: ignore[attr-defined]
    flagged.__annotations__ = {one.name: one.annotation for one in (*own, *flags)}
    return flagged
