"""Writing CCSDS Orbit Comprehensive Messages (502.0-B-3) as KVN, in the frames that TraCSS takes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Literal

from pydantic import Field

from services.astro.arrays import Floats, Ints
from services.astro.time import Epoch, to_iso
from services.errors import InvalidInputError
from services.formats.ccsds_out import LONGEST_VALUE, ORIGINATOR, Item, epoch_text, in_rtn, kvn_line, lower_triangles
from services.formats.oem import state_part
from services.shapes import Name, Request, about

_UNITS = "[km,km,km,km/s,km/s,km/s]"
_MARGIN = 5  # TraCSS wants so many states before and after the useable span


class Submission(Request):
    """What a screening service asks for, and only the operator knows."""

    purpose: Annotated[
        Literal["operational", "candidate"] | None, about("Gives an OCM the form of TraCSS, and names an ITC file")
    ] = None
    catalog_number: Annotated[Annotated[int, Field(ge=1, lt=10**9)] | None, about("For an OCM or ITC file")] = None
    international_designator: Annotated[Name | None, about("For an OCM, as are those that follow")] = None
    originator: Name | None = None
    originator_phone: Name | None = None
    originator_email: Name | None = None
    originator_address: Name | None = None
    operator: Name | None = None
    owner: Name | None = None
    country: Name | None = None


def write(
    name: str,
    arcs: Sequence[tuple[Ints, Floats]],
    covariances: Sequence[Floats] | None,
    created: Epoch,
    comments: list[str],
    id: str,
    submission: Submission,
) -> str:
    """Each arc, in EME2000 and in order of time, is a trajectory block, and its covariances are a block too."""
    margin = _MARGIN if submission.purpose else 0
    if (fewest := min(len(epochs) for epochs, _ in arcs)) <= 2 * margin:
        raise InvalidInputError(
            f"TraCSS needs at least {2 * margin + 1} states, and there are {fewest}; propagate with a shorter step_s"
        )
    times = [to_iso(epochs) for epochs, _ in arcs]
    notes = comments if covariances else [*comments, "This prediction has no covariance"]
    lines = ["CCSDS_OCM_VERS = 3.0", *(kvn_line(Item("COMMENT", note)) for note in notes)]
    lines += _keywords(CREATION_DATE=epoch_text(created), ORIGINATOR=submission.originator or ORIGINATOR, MESSAGE_ID=id)
    span = _keywords(
        TIME_SYSTEM="UTC",
        EPOCH_TZERO=times[0][0],
        OCM_DATA_ELEMENTS=_elements(["ORB"] * len(arcs) + ["COV"] * len(covariances or ())),
        START_TIME=times[0][margin],
        STOP_TIME=times[-1][-1 - margin],
    )
    lines += _block("META", _identity(name, submission), span)
    for k, (_, states) in enumerate(arcs):
        lines += _trajectory(k + 1, times[k], states, submission.purpose, margin)
    for k, matrices in enumerate(covariances or ()):
        lines += _covariance(k + 1, times[k], in_rtn(matrices, arcs[k][1]))
    return "\n".join(lines) + "\n"


def _elements(blocks: list[str]) -> str | None:
    """The list is optional, and is left out where it would be cut short."""
    listed = ", ".join(blocks)
    return listed if len(listed) <= LONGEST_VALUE else None


def _keywords(**values: str | None) -> list[str]:
    return [kvn_line(Item(key, value)) for key, value in values.items() if value is not None]


def _block(kind: str, keywords: list[str], rest: Iterable[str]) -> Iterator[str]:
    yield from ("", f"{kind}_START", *keywords, *rest, f"{kind}_STOP")


def _identity(name: str, given: Submission) -> list[str]:
    return _keywords(
        OBJECT_NAME=name,
        INTERNATIONAL_DESIGNATOR=given.international_designator or "UNKNOWN",
        OBJECT_DESIGNATOR=str(given.catalog_number or "UNKNOWN"),
        ORIGINATOR_PHONE=given.originator_phone,
        ORIGINATOR_EMAIL=given.originator_email,
        ORIGINATOR_ADDRESS=given.originator_address,
        OPERATOR=given.operator,
        OWNER=given.owner,
        COUNTRY=given.country or "UNKNOWN",
    )


def _trajectory(number: int, times: list[str], states: Floats, purpose: str | None, margin: int) -> Iterator[str]:
    keywords = _keywords(
        TRAJ_ID=str(number),
        TRAJ_BASIS=(purpose or "predicted").upper(),
        CENTER_NAME="EARTH",
        TRAJ_REF_FRAME="EME2000",
        USEABLE_START_TIME=times[margin],
        USEABLE_STOP_TIME=times[-1 - margin],
        TRAJ_TYPE="CARTPV",
    )
    lines = (part.line for part in map(state_part, times, states.tolist()))
    return _block("TRAJ", [*keywords, f"TRAJ_UNITS = {_UNITS}"], lines)


def _covariance(number: int, times: list[str], matrices: Floats) -> Iterator[str]:
    keywords = _keywords(
        COV_ID=str(number), COV_BASIS="PREDICTED", COV_REF_FRAME="RSW_INERTIAL", COV_TYPE="CARTPV", COV_ORDERING="LTM"
    )
    lines = (" ".join([when, *terms]) for when, terms in zip(times, lower_triangles(matrices), strict=True))
    return _block("COV", [*keywords, f"COV_UNITS = {_UNITS}"], lines)
