"""Entity tags, so that a change is made only to the version that its author read."""

from services.commands.digest import digest_of
from services.errors import PreconditionError
from services.shapes import dump


def tag_of(settings: object) -> str:
    return f'"{digest_of(dump(settings))[:32]}"'


def check_match(if_match: str | None, settings: object | None) -> None:
    """`if_match` is the header as RFC 9110 has it; `settings` are None if the thing does not exist."""
    if if_match is None:
        return
    wanted = {tag.strip().removeprefix("W/").strip('"') for tag in if_match.split(",")}
    if settings is None or not wanted & {"*", tag_of(settings).strip('"')}:
        raise PreconditionError(
            "If-Match is not the present ETag: someone has changed it. Read it again, and redo your edit"
        )
