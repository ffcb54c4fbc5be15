"""Results of jobs that command nothing: designs, line-of-sight options, simulations and replays."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from sqlalchemy import Connection

from db import tables
from services.errors import NotFoundError
from services.operations.platform.store import Numbered, Store
from services.shapes import Json, JsonObject, dump, load

Result = TypeVar("Result")
# A result gets its id when it is stored.
UNSTORED = ""


class _Row(Numbered):
    kind: str
    request: Json
    result: JsonObject


_RESULTS = Store(tables.studies, _Row, "study")


@dataclass(frozen=True)
class ResultKind(Generic[Result]):
    route: str
    result: type[Result]

    def store(self, connection: Connection, request: object, result: Result) -> str:
        """Returns its URL."""
        stored = {name: value for name, value in dump(result).items() if name != "id"}
        return (
            f"/v1/{self.route}/{_RESULTS.insert(connection, _Row(kind=self.route, request=request, result=stored)).id}"
        )

    def get(self, connection: Connection, id: str) -> Result:
        row = _RESULTS.find(connection, id)
        if row.kind != self.route:
            raise NotFoundError(f"{id} is under /v1/{row.kind}")
        return load(self.result, {"id": row.id, **row.result})
