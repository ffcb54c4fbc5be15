"""Files over HTTP and through the command line."""

import hashlib
import json

import ccsds_ndm
import pytest

from services.astro.time import Epoch
from tests import fleet
from tests.conftest import ROOT
from tests.stack import run_cli

LEAD, TRAIL = (ROOT / f"examples/telemetry/{name}.csv" for name in ("lead", "trail"))
BARE = b"".join(LEAD.read_bytes().splitlines(keepends=True)[2:])


def test_dry_run_form_upload_and_profile(api):
    profile = {"frame": "ITRF", "time_scale": "UTC", "columns": "time,x,y,z"}
    route = f"/v1/spacecraft/{api.register('sat', fleet.LEO | {'telemetry_profile': profile})}/telemetry"
    seen = api.ok("POST", f"{route}/files?dry_run=true", content=BARE)
    assert (seen["accepted"], seen["batch_id"], seen["understood"]["units"]["x"]) == (121, None, "m")
    assert api.ok("GET", f"{route}/batches")["items"] == []
    assert api.ok("POST", f"{route}/files", files={"file": BARE}, data={"sigma_position_m": "5"})["accepted"] == 121
    assert api.ok("GET", f"{route}/batches")["items"][0]["sha256"] == hashlib.sha256(BARE).hexdigest()
    assert "unknown field" in api.post(f"{route}/files?timescale=GPS", content=BARE).json()["detail"]


def test_a_wrong_time_scale_is_noticed_and_its_batch_can_be_withdrawn(api):
    group, id = fleet.launch_pair(api)
    cycle, route = api.cycle(group), f"/v1/spacecraft/{id}/telemetry"
    body = fleet.fixes_until(fleet.leo_pair()[1], fleet.LEO, 3600, 60)
    receipt = api.ok("POST", route, body | {"time_scale": "GPS" if body.get("time_scale", "UTC") == "UTC" else "UTC"})
    assert "known orbit" in receipt["warnings"][0]
    assert api.ok("POST", f"{route}/batches/{receipt['batch_id']}/withdraw", {"reason": "wrong"})["withdrawal"]
    assert api.status(cycle["command_sets"][0]) == "superseded"
    assert api.result(f"/v1/spacecraft/{id}/orbit-determinations")["telemetry"]["count"] == 181
    assert (
        api.ok("GET", "/v1/audit", params={"chain": f"spacecraft:{id}"})["items"][-1]["action"] == "telemetry_withdrawn"
    )
    first = api.ok("GET", f"{route}/batches")["items"][-1]
    api.ok("POST", f"{route}/batches/{first['id']}/withdraw", {"reason": "all of it"})
    assert api.result(f"/v1/cycles/{cycle['id']}/replays")["same"]
    assert api.ok("POST", route, body)["accepted"] == 61


@pytest.mark.parametrize("format", ["oem", "oem-xml"])
def test_an_oem_is_split_at_burns_and_csv_reads_back(api, format):
    id = api.register("sat", fleet.LEO)
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=LEAD.read_bytes())
    burn = {"start": "2024-03-01T00:10:30Z", "duration_s": 100, "thrust_n": 1, "isp_s": 220, "direction_rtn": [0, 1, 0]}
    asked = {"spacecraft_id": id, "duration_s": 1800, "step_s": 60, "burns": [burn], "frame": "TOD"}
    url = api.job("/v1/propagations", asked)["result_url"]
    segments = ccsds_ndm.from_str(api.get(url, params={"format": format}).text).segments
    assert [Epoch.parse(one.metadata.start_time) - fleet.EPOCH for one in segments] == [0, 630, 730]
    again = api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=api.get(url, params={"format": "csv"}).text)
    assert (again["accepted"], again["understood"]["frame"], again["warnings"]) == (30, "TOD", [])


def test_the_command_line_from_a_fleet_file_to_an_exported_set(server, tmp_path):
    def as_json(*arguments):
        return json.loads(server.cli(*arguments, "--json").stdout)

    server.cli("apply", ROOT / "examples/fleet.yaml")
    assert "121 accepted" in server.cli("upload", "lead", LEAD).stdout
    assert "contradicts" in server.cli("upload", "trail", TRAIL, "--frame", "GCRF", code=1).stderr
    server.cli("upload", "trail", TRAIL)
    assert "is good" in server.cli("fit", "lead").stdout
    server.cli("propagate", "lead", "--duration-s", 600, "-o", tmp_path / "lead.xml")
    assert ccsds_ndm.from_file(str(tmp_path / "lead.xml")).segments
    (one,) = as_json("cycle", "pair")["command_sets"]
    viewer = server.cli("tokens", "create", "watcher", "--role", "viewer").stdout.strip()
    server.cli("sets", "approve", one["id"], "--digest", one["digest"], token=viewer, code=4)
    assert as_json("sets", "approve", one["id"], "--digest", one["digest"])["status"] == "approved"
    assert "MAN_EPOCH_IGNITION" in server.cli("sets", "export", one["id"]).stdout

    (alone,) = json.loads(run_cli("", "plan", ROOT / "examples/fleet.yaml", LEAD, TRAIL, "--json").stdout)
    assert [c | {"id": ""} for c in alone["command_sets"][0]["commands"]] == [c | {"id": ""} for c in one["commands"]]


def test_a_plan_from_coarse_fixes_is_left_to_a_person(api):
    ids = [api.register(name, fleet.LEO) for name in ("chief", "deputy")]
    for id, state in zip(ids, fleet.leo_pair(), strict=True):
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fleet.fixes_until(state, fleet.LEO, 43200, 60, 1000))
    cycle = api.cycle(api.group(fleet.pair_strategy(*ids), approval={"mode": "auto", "max_delta_v_m_s": 100}))
    assert any("low accuracy" in warning for warning in cycle["warnings"])
    assert cycle["command_sets"][0]["status"] == "proposed"
