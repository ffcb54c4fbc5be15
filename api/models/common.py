"""Field types and base classes."""

import math
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from services.astro.time import Epoch

T = TypeVar("T")


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    def document(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)


class Answer(BaseModel):
    """Clients should expect fields to be added."""

    model_config = ConfigDict(extra="allow")


def _utc(text: str) -> str:
    return str(Epoch.parse(text))


def _storable(text: str) -> str:
    if "\0" in text or not text.strip():
        raise ValueError("must not be blank or hold a NUL character")
    return text


def _normalised(vector: tuple[float, float, float]) -> tuple[float, float, float]:
    size = math.hypot(*vector)
    if not 1e-9 < size < 1e9:
        raise ValueError("a direction needs a length above zero")
    return vector if abs(size - 1) < 1e-12 else (vector[0] / size, vector[1] / size, vector[2] / size)


def all_different(ids: list[str], what: str) -> None:
    if len(set(ids)) < len(ids):
        raise ValueError(f"{what} {next(id for id in ids if ids.count(id) > 1)!r} is listed twice")


ID_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9_.:+-]{0,63}$"
Id = Annotated[str, Field(pattern=ID_PATTERN)]
Text = Annotated[str, Field(min_length=1, max_length=2000), AfterValidator(_storable)]
Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_storable)]
Time = Annotated[str, Field(max_length=64, examples=["2024-03-01T00:00:00Z"]), AfterValidator(_utc)]
Number = Annotated[float, Field(strict=True)]
Positive = Annotated[Number, Field(ge=1e-9, le=1e9)]
NotNegative = Annotated[Number, Field(ge=0, le=1e9)]
Seconds = Annotated[Number, Field(ge=0, le=366 * 86400)]
Vector = tuple[Number, Number, Number]
Direction = Annotated[Vector, AfterValidator(_normalised), Field(description="Radial, transverse, normal")]


class Page(Answer, Generic[T]):
    items: list[T]
    next_cursor: str | None


class Job(Answer):
    id: str
    kind: str
    status: Literal["queued", "running", "succeeded", "failed"]
    progress: float = Field(description="From 0 to 1")
    attempts: int
    result_url: str | None
    error: str | None
    created_at: str
    finished_at: str | None


class Problem(Answer):
    """RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
