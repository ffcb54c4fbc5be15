"""Bulk telemetry over HTTP, against a bare COPY of the same rows."""

import json
from functools import partial

import psycopg

from benchmarks import fleets, stack
from benchmarks.timing import report, seconds
from cli import demo_fleet
from services.astro.time import to_iso

_ROWS, _REPEATS = 100_000, 4


def _copy(connection: psycopg.Connection, text: bytes) -> None:
    with connection.cursor().copy("COPY bare FROM STDIN (FORMAT csv)") as copy:
        copy.write(text)
    connection.commit()


def main() -> None:
    group, spacecraft = demo_fleet.GROUPS["demo-formation"]
    flyer = demo_fleet.launch(group["strategy"], spacecraft, fleets.END)["demo-chief"]
    epochs, positions = fleets.fixes(flyer, _ROWS / 86400, 1, 0)
    lines = "".join(f"{t}Z,{x},{y},{z}\n" for t, (x, y, z) in zip(to_iso(epochs), positions.tolist(), strict=True))
    uploads = {
        "JSON": ("telemetry", json.dumps(fleets.body(epochs, positions)).encode()),
        "CSV file": ("telemetry/files?frame=ITRF", f"time,x,y,z\n{lines}".encode()),
    }
    with stack.running() as service, psycopg.connect(service.database_url) as connection:
        connection.execute("CREATE TABLE bare (epoch timestamptz, x float8, y float8, z float8)")
        bare = min(seconds(partial(_copy, connection, lines.encode())) for _ in range(_REPEATS))
        rows = [("COPY into a table without an index", round(len(epochs) / bare), 1.0)]
        for name, (route, content) in uploads.items():
            ids = [service.client.put(f"/v1/spacecraft/{name[0]}{k}", spacecraft)["id"] for k in range(_REPEATS)]
            post = partial(service.client.send, "POST", content=content)
            best = min(seconds(partial(post, f"/v1/spacecraft/{id}/{route}")) for id in ids)
            rows.append((name, round(len(epochs) / best), bare / best))
    report(f"Ingest of {len(epochs)} fixes (target: 0.25 of COPY)", ("way", "rows a second", "of COPY"), rows)
