"""A receiver's fix-quality column: which of its values mean a usable fix."""

from services.errors import InvalidInputError
from services.formats.table.headings import words_of

_GOOD_WORDS = {"true", "t", "yes", "y", "ok", "good", "valid", "a", "fix", "3d", "3d fix", "3d_fix", "dgps", "rtk"}
_BAD_WORDS = {
    "",
    "false",
    "f",
    "no",
    "n",
    "bad",
    "invalid",
    "v",
    "none",
    "no fix",
    "no_fix",
    "nofix",
    "2d",
    "2d fix",
    "nan",
}


def normal(cell: str) -> str:
    return cell.strip().lower().removesuffix(".0").removesuffix(",0")


def good_values(heading: str, seen: set[str], given: str | None) -> set[str]:
    if given:
        return {normal(value) for value in given.split(",")}
    words, digits = set(words_of(heading)), {value for value in seen if value.isdecimal()}
    if not digits and seen & (_GOOD_WORDS | _BAD_WORDS - {""}):
        return _GOOD_WORDS
    if words & {"valid", "ok"} or (words & {"fix"} and digits <= {"0", "1"} and not words & {"type", "mode"}):
        return {"1"}
    if {"fix", "quality"} <= words and "3" not in digits:
        return {"1", "2", "4", "5"}  # NMEA GGA
    if words & {"fix", "nav", "navigation"} and (digits & {"3", "4"} or words & {"state", "type", "mode"}):
        return {"3", "4"}  # three-dimensional
    if len(seen) == 1 and "fix" not in words:
        return seen
    raise InvalidInputError(
        f"the column {heading!r} holds {', '.join(sorted(seen)[:8])}; say which values mean a fix with good_quality="
    )
