"""Two people editing, a second approver, and retiring a spacecraft."""

import pytest

from tests import fleet
from tests.service.outlook.world import trail
from tests.stack import Api, running_service, unique

STATION = {"latitude_deg": 60, "longitude_deg": 10, "altitude_m": 100}


@pytest.mark.parametrize("kind", ["groups", "spacecraft", "stations"])
def test_the_later_of_two_edits_is_refused(api, kind):
    config = {"spacecraft": fleet.GEO, "stations": STATION}.get(kind) or {
        "strategy": fleet.slot_strategy(api.register("geo", fleet.GEO))
    }
    path = f"/v1/{kind}/{unique('edited')}"
    assert api.put(path, json=config, headers={"If-Match": "*"}).status_code == 412
    api.ok("PUT", path, config)
    read = api.get(path)
    first = api.put(path, json=read.json() | {"name": "mine"}, headers={"If-Match": read.headers["etag"]})
    second = api.put(path, json=read.json() | {"name": "theirs"}, headers={"If-Match": read.headers["etag"]})
    assert (first.status_code, second.status_code) == (200, 412)
    assert (api.get(path).json()["name"], api.get(path).headers["etag"]) == ("mine", first.headers["etag"])
    assert "unknown field" in api.put(path, json=read.json() | {"nmae": "typo"}).text


def test_a_retired_spacecraft_keeps_its_records(api):
    group, deputy = fleet.launch_pair(api)
    path = f"/v1/spacecraft/{deputy}"
    assert group in api.delete(path).json()["detail"]
    api.ok("DELETE", f"/v1/groups/{group}")
    api.ok("DELETE", path)
    assert api.get(path).status_code == 404
    assert api.post(f"{path}/masses", json={"epoch": str(fleet.EPOCH), "mass_kg": 90}).status_code == 409
    assert api.put(f"/v1/groups/{group}", json={"strategy": fleet.slot_strategy(deputy)}).status_code == 422
    assert api.ok("GET", f"{path}/telemetry/batches")["items"]
    assert "retired" in trail(api, f"spacecraft:{deputy}")
    assert api.ok("PUT", path, fleet.LEO)["id"] == deputy


def test_with_a_second_approver_nobody_approves_or_loosens_alone(tmp_path):
    with running_service(tmp_path, second_approver=True) as server:
        api, auto = server.api, {"mode": "auto", "max_delta_v_m_s": 5}
        second = Api(server.url, api.ok("POST", "/v1/tokens", {"name": "second", "roles": ["approver"]})["secret"])
        group = fleet.launch_slot(api)
        path, confirm = f"/v1/groups/{group}", f"/v1/groups/{group}/approval/confirm"

        def put(approval):
            stored = api.ok("PUT", path, api.ok("GET", path) | {"approval": approval})
            return stored["approval"].get("max_delta_v_m_s"), bool(stored["pending_approval"])

        assert put(auto) == (None, True)
        (command_set,) = api.cycle(group)["command_sets"]
        assert command_set["status"] == "proposed"
        assert (
            api.post(
                f"/v1/command-sets/{command_set['id']}/approve", json={"digest": command_set["digest"]}
            ).status_code
            == 403
        )
        assert second.approve(command_set)["status"] == "approved"

        assert api.post(confirm, json={"approval": auto}).status_code == 403
        assert second.post(confirm, json={"approval": auto | {"max_delta_v_m_s": 6}}).status_code == 409
        assert second.ok("POST", confirm, {"approval": auto})["approval"]["mode"] == "auto"
        assert api.cycle(group)["command_sets"][0]["status"] == "approved"
        assert put(auto | {"max_delta_v_m_s": 9}) == put(auto | {"best_effort": True}) == (5, True)
        assert put(auto) == (5, True), "an edit that leaves the approval alone keeps the request"
        assert not second.ok("POST", f"{path}/approval/decline", {"reason": "too much"})["pending_approval"]
        assert "approval_declined" in trail(api, f"group:{group}")
        assert put(auto | {"max_delta_v_m_s": 9}) == (5, True)
        assert api.ok("GET", "/v1/fleet")["items"][0]["pending_approval"]["approval"]["max_delta_v_m_s"] == 9
        assert put(auto | {"max_delta_v_m_s": 4}) == (4, False)
