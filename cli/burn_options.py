"""Burns and directions, as they are written in options."""

import typer

from cli.tables import Document

BURN = "SPACECRAFT,THRUSTER,START,DURATION_S[,R,T,N]"


def direction(text: str) -> list[float]:
    try:
        radial, transverse, normal = map(float, text.split(","))
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not three numbers, as R,T,N", param_hint="--direction") from None
    return [radial, transverse, normal]


def given_burn(text: str) -> Document:
    wrong = typer.BadParameter(f"{text!r} is not {BURN}", param_hint="--burn")
    try:
        spacecraft, thruster, start, *rest = (part.strip() for part in text.split(","))
        duration_s, *pointing = map(float, rest)
    except ValueError:
        raise wrong from None
    if len(pointing) not in (0, 3):
        raise wrong
    return {
        "spacecraft_id": spacecraft,
        "thruster_id": thruster,
        "start": start,
        "duration_s": duration_s,
        "direction_rtn": pointing or None,
    }
