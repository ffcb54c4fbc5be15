"""Large JSON bodies: parsed off the event loop, and refused before they can take much memory."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ValidationError

from services.errors import InvalidInputError, TooLargeError

Model = TypeVar("Model", bound=BaseModel)
_VALUES_A_ROW, _MOST_ERRORS = 12, 1000


@contextmanager
def without_collection() -> Iterator[None]:
    """Parsing makes millions of objects and no cycles; searching them for garbage would double its time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def described(model: type[BaseModel]) -> dict[str, Any]:
    """For a route's openapi_extra."""
    schema = {"$ref": f"#/components/schemas/{model.__name__}"}
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}


def parse(model: type[Model], data: bytes, most_rows: int) -> Model:
    if data.count(b",") + data.count(b"[") > _VALUES_A_ROW * (most_rows + 10):
        raise TooLargeError(f"the body is too large: the limit is {most_rows} rows a request")
    try:
        return model.model_validate_json(data.removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as error:
        if error.error_count() > _MOST_ERRORS:
            raise InvalidInputError(
                f"the body has {error.error_count()} faults: it is not of this route's form"
            ) from None
        raise RequestValidationError(error.errors(include_url=False)) from None
