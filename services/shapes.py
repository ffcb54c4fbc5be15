"""Shapes: frozen dataclasses that are parsed from JSON at an edge, and passed inside as they are.

A field's annotation has its limits and its description, so one class is the API's model, the stored form and the
value that computes. Limits are checked when JSON is parsed, and cost nothing in a constructor or in `replace`.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from datetime import UTC, datetime
from functools import cache
from typing import Annotated, Any, ClassVar, Self, TypeVar, dataclass_transform

from pydantic import (
    AfterValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    TypeAdapter,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

T = TypeVar("T")
Json = Any
JsonObject = dict[str, Json]

_STORED = "stored"


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
class Shape:
    """Every subclass is a frozen dataclass whose fields are given by keyword."""

    __pydantic_config__: ClassVar[ConfigDict]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        dataclass(frozen=True, kw_only=True)(cls)

    def check(self) -> None:
        """Raises ValueError where the fields do not fit together."""

    @model_validator(mode="after")
    def _checked(self, info: ValidationInfo) -> Self:
        if info.context != _STORED:
            self.check()
        return self


class Request(Shape):
    """What a user gives. An unknown field is refused, and a field that is None is not stored."""

    __pydantic_config__ = ConfigDict(extra="forbid", allow_inf_nan=False)


class Answer(Shape):
    """What the service works out. Clients should expect fields to be added."""

    __pydantic_config__ = ConfigDict(extra="ignore", json_schema_extra={"additionalProperties": True})


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def parse(kind: type[T], given: Json) -> T:
    """From a user. Raises pydantic's ValidationError."""
    return _adapter(kind).validate_python(given)


def load(kind: type[T], stored: Json) -> T:
    """From the service's own records, which stay readable when a later version's `check` would refuse them."""
    return _adapter(kind).validate_python(stored, context=_STORED)


def dump(value: object) -> Json:
    """As JSON's own types."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {key: dump(one) for key, one in value.items()}
    if isinstance(value, Sequence):
        return [dump(one) for one in value]
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
    if hasattr(value, "to_json"):
        return value.to_json()
    given_only = isinstance(value, Request)
    return {name: dump(one) for name, one in values_of(value).items() if one is not None or not given_only}


def values_of(value: object, kind: type | None = None) -> dict[str, Any]:
    """A dataclass's fields, or those that it has from `kind`: the arguments for a shape that extends it."""
    source = kind or value
    if not is_dataclass(source):
        raise TypeError(f"{type(value).__name__} is not a dataclass")
    return {one.name: getattr(value, one.name) for one in fields(source)}


def differing(old: T, new: T) -> set[str]:
    """The names of the fields that are not the same."""
    return {name for name, value in values_of(old).items() if value != getattr(new, name)}


def about(description: str, **limits: Any) -> Any:
    """For a field's Annotated."""
    return Field(description=description, **limits)


def all_different(ids: Sequence[str], what: str) -> None:
    if len(set(ids)) < len(ids):
        raise ValueError(f"{what} {next(id for id in ids if ids.count(id) > 1)!r} is listed twice")


def _storable(text: str) -> str:
    if "\0" in text or not text.strip():
        raise ValueError("must not be blank or hold a NUL character")
    return text


def _normalised(vector: tuple[float, float, float]) -> tuple[float, float, float]:
    size = math.hypot(*vector)
    if not 1e-9 < size < 1e9:
        raise ValueError("a direction needs a length above zero")
    return vector if abs(size - 1) < 1e-12 else (vector[0] / size, vector[1] / size, vector[2] / size)


ID_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$"
Id = Annotated[str, Field(pattern=ID_PATTERN)]
Text = Annotated[str, Field(min_length=1, max_length=2000), AfterValidator(_storable)]
Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_storable)]
Flag = Annotated[bool, Field(strict=True)]
Whole = Annotated[int, Field(strict=True)]
Number = Annotated[float, Field(strict=True)]
Positive = Annotated[Number, Field(ge=1e-9, le=1e9)]
NotNegative = Annotated[Number, Field(ge=0, le=1e9)]
Seconds = Annotated[Number, Field(ge=0, le=366 * 86400)]
Triple = tuple[Number, Number, Number]
Direction = Annotated[Triple, AfterValidator(_normalised), Field(description="Radial, transverse, normal")]
# A time of the wall clock, as the database gives it.
Moment = Annotated[datetime, PlainSerializer(dump), WithJsonSchema({"type": "string"})]
# For a part that the API describes only as an object.
OPAQUE = WithJsonSchema({"additionalProperties": True, "type": "object"})
