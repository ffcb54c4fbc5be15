"""A backup that is older than the last uplink."""

import subprocess

import pytest

from tests.fleet import launch_slot
from tests.service.outlook.world import outlook
from tests.stack import COMMAND, Server, run_cli, settings_env


@pytest.mark.slow
def test_after_a_restore_the_burns_that_were_sent_since_are_not_planned_again(tmp_path):
    (tmp_path / "new").mkdir()
    with Server(tmp_path) as server:
        group = launch_slot(server.api, approval={"mode": "auto", "max_delta_v_m_s": 9})
        backup = [COMMAND, "backup", tmp_path / "copy", "--data-dir", tmp_path / "data"]
        subprocess.run(backup, env=settings_env(), check=True)
        sent = server.api.uplink(server.api.cycle(group)["command_sets"][0])

    assert (
        "1 group(s) are held" in run_cli("", "restore", tmp_path / "copy", "--data-dir", tmp_path / "new/data").stdout
    )
    with Server(tmp_path / "new") as server:
        api = server.api
        held = api.cycle(group)
        assert (held["status"], held["command_sets"], "restored" in held["reason"]) == ("rejected", [], True)
        assert outlook(api, group)["status"] in ("unknown", "at_risk")
        for command in sent["commands"]:
            names = ("start", "duration_s", "thrust_n", "isp_s", "direction_rtn", "thruster_id")
            api.ok("POST", f"/v1/spacecraft/{sent['spacecraft_id']}/burns", {name: command[name] for name in names})
        api.ok("POST", f"/v1/groups/{group}/release", {"reason": "the uplink log is entered"})
        assert outlook(api, group)["status"] == "ok"
        again = api.cycle(group)
        assert again["status"] in ("planned", "no_action")
        assert sum(one["delta_v_m_s"] for one in again["command_sets"]) < 0.1 * sent["delta_v_m_s"]
