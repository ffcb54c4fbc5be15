"""A whole cycle through the command line."""

import json

import ccsds_ndm
import pytest

from tests.conftest import ROOT
from tests.service.helpers import LEAD, TRAIL
from tests.stack import run_cli

pytestmark = pytest.mark.core


@pytest.mark.slow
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
