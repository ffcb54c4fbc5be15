"""The uplink clients. Yamcs is a stand-in on loopback, written from its published HTTP API."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import ccsds_ndm
import pytest
import yaml

from tests.conftest import ROOT
from tests.fleet import launch_pair


class StandIn(BaseHTTPRequestHandler):
    """`server.faults` says what happens to each real command in turn. Like Yamcs, it never de-duplicates."""

    def answer(self, status, body):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        name = self.path.removeprefix("/api/processors/simulator/realtime/commands")
        if name not in self.server.known:
            return self.answer(400, {"code": 400, "type": "BadRequestException", "msg": f"No such command {name}"})
        fault = None if body.get("dryRun") or not self.server.faults else self.server.faults.pop(0)
        entry = {
            "commandName": name,
            "origin": body["origin"],
            "sequenceNumber": body["sequenceNumber"],
            "args": body["args"],
        }
        states = {"Queued": "OK", "Sent": {"stuck": "PENDING", "link down": "NOK"}.get(fault, "OK")}
        entry["attr"] = [
            {"name": f"Acknowledge_{k}_Status", "value": {"type": "STRING", "stringValue": v}}
            for k, v in states.items()
        ]
        if not body.get("dryRun") and fault != "lost before":
            self.server.history.insert(0, entry)
        return self.connection.close() if fault in ("lost before", "lost after") else self.answer(200, entry)

    def do_GET(self):
        at = int(parse_qs(urlsplit(self.path).query).get("next", [0])[0])
        history = [{"origin": "someone else", "sequenceNumber": 1}] * 3 + self.server.history
        more = {"continuationToken": str(at + 2)} if len(history) > at + 2 else {}
        self.answer(200, {"commands": history[at : at + 2], **more})

    def log_message(self, *_):
        pass


@pytest.fixture
def approved(api):
    return api.approve(api.cycle(launch_pair(api)[0])["command_sets"][0])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("faults", "status", "sent"),
    [
        ([None, "lost after", "lost before"], "uplinked", [1, 2, 3, 4, 5, 6]),
        ([None, "stuck"], "in_doubt", [1, 2]),
        (["link down"], "in_doubt", [1]),
        ("unknown burn command", "in_doubt", []),
    ],
    ids=str,
)
def test_yamcs_gets_each_command_once_and_only_its_history_confirms(
    server, api, approved, tmp_path, faults, status, sent
):
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as yamcs:
        yamcs.history, yamcs.faults = [], list(faults) if isinstance(faults, list) else []
        yamcs.known = ["/AOCS/SCHEDULE_SLEW", "/PROP/SCHEDULE_BURN"][: 1 + isinstance(faults, list)]
        threading.Thread(target=yamcs.serve_forever, daemon=True).start()
        config = yaml.safe_load((ROOT / "examples/yamcs.yml").read_text()) | {
            "url": f"http://127.0.0.1:{yamcs.server_port}",
            "confirm_s": 1,
        }
        config["spacecraft"] = {approved["spacecraft_id"]: {"instance": "simulator"}}
        (tmp_path / "yamcs.yml").write_text(yaml.safe_dump(config))
        server.cli(
            "uplink",
            "yamcs",
            tmp_path / "yamcs.yml",
            "--once",
            "--group",
            approved["group_id"],
            code=0 if status == "uplinked" else 3,
        )
        yamcs.shutdown()
    assert api.status(approved) == status
    assert [entry["sequenceNumber"] for entry in reversed(yamcs.history)] == sent
    assert [entry["args"]["time"] for entry in reversed(yamcs.history)] == [
        c["start"] for c in approved["commands"][: len(sent)]
    ]


def test_the_folder_gets_one_whole_opm(server, api, approved, tmp_path):
    for _ in range(2):
        server.cli("uplink", "folder", tmp_path, "--once", "--group", approved["group_id"])
    (file,) = tmp_path.iterdir()
    assert len(ccsds_ndm.from_str(file.read_text()).segment.data.maneuver_parameters) == 3
    assert api.status(approved) == "uplinked"
