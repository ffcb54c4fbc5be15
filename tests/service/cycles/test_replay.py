"""Computing a cycle again."""

import json
import uuid
from importlib.metadata import version

import psycopg
import pytest

from services.astro.time import Epoch
from services.commands.chain import FIRST_LINK, entry_hash
from tests import fleet
from tests.fleet import launch_pair

pytestmark = pytest.mark.core


def test_a_replay_gives_the_same_commands_after_everything_has_changed(server, api, data):
    group, deputy = launch_pair(api, Epoch.parse("2026-08-01T00:00:00"))
    cycle = api.cycle(group)
    api.uplink(cycle["command_sets"][0])
    late = fleet.fixes_until(fleet.leo_pair(epoch=Epoch.parse("2026-08-01T00:00:00"))[1], fleet.LEO, 3607, 61)
    assert api.ok("POST", f"/v1/spacecraft/{deputy}/telemetry", late | {"states": late["states"][:-1]})["accepted"]
    api.ok("PUT", f"/v1/spacecraft/{deputy}", fleet.LEO | {"mass_kg": 90})
    api.ok("POST", "/v1/environment/files", content=(data / "space-weather/sw19571001.txt.gz").read_bytes())
    assert "the same, bit for bit" in server.cli("replay", cycle["id"]).stdout


def as_another_version_planned_it(server, cycle):
    """A copy of a cycle with a sound trail, in which one burn is longer and the last is missing."""
    id, link, entries = str(uuid.uuid4()), FIRST_LINK, server.api.ok("GET", f"/v1/cycles/{cycle['id']}/audit")["items"]
    steps = {entry["action"]: entry["details"] for entry in entries}
    steps["inputs"]["software_version"] = "0.0.9"
    (commands,) = steps["planned"]["commands"].values()
    commands[1]["duration_s"] += 1
    del commands[-2:]
    with psycopg.connect(server.database_url) as connection:
        columns = "group_id, requested_by, status, as_of_ns, result"
        connection.execute(
            f"INSERT INTO cycles (id, {columns}) SELECT %s, {columns} FROM cycles WHERE id = %s", (id, cycle["id"])
        )
        for entry in entries:
            link = entry_hash(id, link, entry)
            values = (
                id,
                *(entry[name] for name in ("sequence", "time", "actor", "action")),
                json.dumps(entry["details"]),
                link,
            )
            connection.execute("INSERT INTO audit_entries VALUES (%s, %s, %s, %s, %s, %s, %s)", values)
    return id


def test_a_replay_of_another_versions_cycle_names_both_and_shows_the_differences(server, api):
    id = as_another_version_planned_it(server, api.cycle(launch_pair(api)[0]))
    said = server.cli("replay", id, code=3).stdout
    assert (
        f"Recorded by version 0.0.9, replayed by version {version('stationkeeper')}. The audit trail verifies" in said
    )
    assert "[1].duration_s: was" in said
    assert "had 4 items, has 6" in said
