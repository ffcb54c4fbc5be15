"""An operator's own hand, through the command line. It runs in this process, against the real service."""

import json
import re
import shlex
import sys
from pathlib import Path

import httpx
import pytest
import yaml
from typer.testing import CliRunner

from cli import tables, uplink
from cli.client import Client
from cli.main import app
from services.astro.constants import DAY
from tests import fleet
from tests.service.outlook.world import geo
from tests.stack import TOKEN, running_service, unique


class Shell:
    def __init__(self, url, token=TOKEN):
        self.env = {"STATIONKEEPER_URL": url, "STATIONKEEPER_TOKEN": token}

    def __call__(self, line, code=0, **env):
        """Returns all that it printed."""
        done = CliRunner().invoke(app, shlex.split(line), env=self.env | env, catch_exceptions=False)
        assert done.exit_code == code, done.output
        return done.output

    def json(self, line, code=0):
        return json.loads(self(f"{line} --json", code))


@pytest.fixture
def run(server):
    return Shell(server.url)


@pytest.mark.slow
def test_the_outlook_follows_a_set_from_its_uplink_to_its_cancellation(api, run, tmp_path):
    group, satellite = geo(api)
    (one,) = api.cycle(group)["command_sets"]
    assert re.search(r"is pending.*unless the open sets fly.*allowance +margin", run(f"outlook {group}"), re.S)
    api.approve(one)
    api.ok("PUT", f"/v1/stations/{satellite.id}", {"latitude_deg": 0, "longitude_deg": 0, "altitude_m": 0})
    assert "is uplinked" in run(f"uplink folder {tmp_path} --group {group} --once")
    assert run.json(f"outlook {group}")["status"] == "ok"

    first, *_, last = (command["id"] for command in one["commands"])
    assert first in run(f"sets show {one['id']}")
    assert run.json(f"sets executed {one['id']} --done {last} --partial")["status"] == "uplinked"
    assert re.search(rf"{first} +no", run(f"sets cancel {one['id']} --reason reboot --command {first}"))
    assert "cancelled" in run(f"burns list {satellite.id}")
    assert "is at_risk" in run(f"outlook {group}", code=3)
    assert re.search(rf"{group} +at_risk", run("outlook"))


def test_a_set_in_doubt_is_resolved_and_a_burn_is_missed(api, run, proposed):
    api.approve(proposed)
    api.act(proposed, "in-doubt", {"claim_id": api.claim(proposed)["claim_id"], "reason": "the link dropped"})
    run(f"sets resolve {proposed['id']} --reason seen", code=2)
    assert run.json(f"sets resolve {proposed['id']} --uplinked --reason seen")["status"] == "uplinked"
    burn = proposed["commands"][1]["id"]
    done = run.json(f"sets executed {proposed['id']} --missed {burn}")
    assert [one["id"] for one in done["execution"] if not one["executed"]] == [burn]


def test_a_withheld_set_says_why(proposed, capsys):
    tables.show_command_set(proposed | {"withheld": "the other group's set is in doubt"})
    assert "Withheld from uplink: the other group's set is in doubt" in capsys.readouterr().out


@pytest.mark.slow
def test_a_dry_run_shows_its_commands_with_the_given_burn(api, run):
    group, satellite = geo(api)
    line = f"cycle {group} --dry-run --burn {satellite.id},east,{satellite.truth.epoch + 7200},20"
    assert re.search(r"would get.*burn +20 +east.*was a dry run", run(line), re.S)
    alone = run(f"{line.replace('east', 'west')} --only-given-burns", code=3)
    assert "stationkeeper waive" not in alone
    assert api.ok("GET", f"/v1/groups/{group}/cycles")["items"] == []


@pytest.mark.slow
def test_a_rejected_cycle_shows_the_way_on(api, run):
    closed = {"forbidden_windows": [{"start": str(fleet.EPOCH), "end": str(fleet.EPOCH + 4 * DAY)}]}
    group, _ = geo(api, strategy={"longitude_half_width_deg": 0.055}, constraints=closed)
    shown = run(f"cycle {group}", code=3)
    assert re.search(r"beside coasting.*longitude_box[^\n]*FAIL[^\n]*FAIL", shown, re.S)
    waived = run(re.search(r"stationkeeper (waive .*)", shown)[1])
    assert re.search(r"Waived by admin.*: proposed", waived, re.S)


@pytest.mark.parametrize("burn", ["a,east,2024-03-01", "a,east,2024-03-01,long", "a,east,2024-03-01,1,0,1"])
def test_a_burn_that_is_written_wrongly_is_wrong_usage(burn):
    assert "--burn" in Shell("")(f"cycle any --burn {burn}", code=2)


def test_a_burn_is_reported_and_withdrawn_and_the_mass_is_gauged(api, run):
    id = api.register("geo", fleet.GEO)
    report = f"burns report {id} --start {fleet.EPOCH} --thrust-n 10 --isp-s 290 --thruster west"
    run(f"{report} --duration-s 100 --direction 0,1", code=2)
    assert "finite" in run(f"{report} --duration-s nan --direction 0,1,0", code=1)
    burn = run.json(f"{report} --duration-s 100 --direction 0,-1,0")
    assert (burn["direction_rtn"], burn["thruster_id"]) == ([0, -1, 0], "west")
    assert "withdrawn" in run(f"burns withdraw {id} {burn['id']} --reason mistyped")
    assert "2900.000 kg" in run(f"spacecraft gauge {id} --mass-kg 2900 --epoch {fleet.EPOCH + DAY}")


def test_a_group_is_held_released_and_retired(api, run):
    group = api.group(fleet.slot_strategy(id := api.register("geo", fleet.GEO)))
    assert "is unknown" in run(f"outlook {group}", code=3)
    assert "held by admin" in run(f"groups hold {group} --reason anomaly")
    assert run.json(f"groups release {group} --reason cleared")["hold"] is None
    assert group in run(f"spacecraft retire {id}", code=1)
    run(f"groups retire {group}")
    assert run.json(f"spacecraft retire {id}") == {"id": id, "retired": True}


def test_an_edit_sets_paths_and_is_pinned_to_a_read(api, run):
    id = api.register("geo", fleet.GEO)
    line = f"spacecraft edit {id}"
    first = run.json(f"{line} --set thrusters.1.thrust_n=98e-1 --set 'name=One = two'")
    assert (first["thrusters"][1]["thrust_n"], first["name"]) == (9.8, "One = two")
    run(f"{line} --set cr=1.25 --if-match {first['etag']}")
    assert "has changed since" in run(f"{line} --set cr=1.1 --if-match {first['etag']}", code=1)
    for change, code, cause in (
        ("cr", 2, "dotted.path"),
        ("cr=[", 2, "YAML"),
        ("cr.x=1", 1, "single value"),
        ("thrusters.4.isp_s=1", 1, "list of 4"),
        ("current_mass_kg=1", 1, "not a setting"),
        ("nmae=x", 1, "unknown field"),
    ):
        assert cause in run(f"{line} --set {change}", code)
    assert api.ok("GET", f"/v1/spacecraft/{id}")["cr"] == 1.25


EDITOR = """
import os, pathlib, sys, httpx
file = pathlib.Path(sys.argv[-1])
file.write_text(file.read_text().replace("cycle_days: 14", "cycle_days: 7"))
if len(sys.argv) > 2:
    headers = {"Authorization": "Bearer " + os.environ["STATIONKEEPER_TOKEN"]}
    other = httpx.Client(base_url=os.environ["STATIONKEEPER_URL"], headers=headers, trust_env=False)
    other.put(sys.argv[1], json=other.get(sys.argv[1]).json() | {"name": "theirs"}).raise_for_status()
"""


def test_an_edit_that_comes_second_is_refused_and_what_was_typed_is_kept(api, run, tmp_path):
    group = api.group(fleet.slot_strategy(api.register("geo", fleet.GEO)))
    (tmp_path / "editor.py").write_text(EDITOR)
    editor, path = f"{sys.executable} {tmp_path / 'editor.py'}", f"/v1/groups/{group}"
    assert "is unchanged" in run(f"groups edit {group}", EDITOR="true")
    refusal = run(f"groups edit {group}", code=1, EDITOR=f"{editor} {path}")
    kept = Path(re.search(r"has changed since.*kept in (\S+)", refusal)[1])
    assert yaml.safe_load(kept.read_text())["strategy"]["cycle_days"] == 7
    kept.unlink()
    run(f"groups edit {group}", EDITOR=editor)
    stored = api.ok("GET", path)
    assert (stored["name"], stored["strategy"]["cycle_days"]) == ("theirs", 7)


@pytest.mark.slow
def test_a_looser_approval_waits_for_a_second_person(tmp_path):
    with running_service(tmp_path, second_approver=True) as server:
        run, group = Shell(server.url), unique("slot")
        second = Shell(server.url, run("tokens create second --role approver").strip())
        config = {"strategy": fleet.slot_strategy("sat"), "approval": {"mode": "auto", "max_delta_v_m_s": 5}}
        (tmp_path / "fleet.yaml").write_text(json.dumps({"spacecraft": {"sat": fleet.GEO}, "groups": {group: config}}))
        assert f"stationkeeper groups confirm-approval {group}" in run(f"apply {tmp_path}/fleet.yaml")
        run(f"groups confirm-approval {group} --yes", code=4)
        assert re.search("up to 5 m/s.*give --yes", second(f"groups confirm-approval {group}", code=1), re.S)
        assert "is now auto" in second(f"groups confirm-approval {group} --yes")
        assert "is waiting" in second(f"groups confirm-approval {group} --yes", code=1)
        assert "is pending" in run(f"groups edit {group} --set approval.best_effort=true")
        assert "stays auto" in second(f"groups decline-approval {group} --reason untried")


def answering(monkeypatch, *answers):
    """Stands in for a service whose judge is slow. The last answer repeats."""
    asked = []

    def once(self, method, path, headers, **more):
        asked.append(headers)
        return answers[min(len(asked), len(answers)) - 1]

    monkeypatch.setattr(Client, "_once", once)
    monkeypatch.setattr(uplink, "_IDLE_S", 0)
    return Shell("http://127.0.0.1"), asked


def test_not_yet_is_not_nothing_left(monkeypatch, tmp_path):
    later = httpx.Response(204, headers={"Retry-After": "1"})
    run, asked = answering(monkeypatch, later, later, httpx.Response(204))
    run(f"uplink folder {tmp_path} --once")
    assert [headers["Prefer"] for headers in asked] == ["wait=10"] * 3
    monkeypatch.setattr(uplink, "_PATIENCE_S", 0.05)
    assert "still not been judged" in answering(monkeypatch, later)[0](f"uplink folder {tmp_path} --once", code=3)


def test_an_outlook_that_is_not_up_to_date_does_not_pass(monkeypatch):
    run, _ = answering(monkeypatch, httpx.Response(200, json={"status": "ok", "up_to_date": False}))
    run.json("outlook any", code=3)
