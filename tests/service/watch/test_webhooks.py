"""Webhooks and the event stream."""

import json
import threading
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from standardwebhooks import Webhook

from tests.fleet import launch_pair
from tests.stack import eventually

pytestmark = pytest.mark.core


def read_events(api, after):
    text = api.get(
        "/v1/events", params={"seconds": 0}, headers={} if after is None else {"Last-Event-ID": str(after)}
    ).text
    frames = [dict(line.split(": ", 1) for line in frame.splitlines()) for frame in text.strip().split("\n\n")]
    return int(frames[-1]["id"]), [json.loads(frame["data"]) for frame in frames if "data" in frame]


def test_webhooks_are_signed_retried_and_carry_what_the_stream_does(api):
    received, paths = [], Counter()

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            body, paths[self.path] = self.rfile.read(int(self.headers["Content-Length"])), paths[self.path] + 1
            status = 307 if self.path == "/moved" else 500 if paths[self.path] == 1 else 204
            if status == 204:
                received.append(Webhook(hooks[0]["secret"]).verify(body, dict(self.headers)))
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        hooks = [
            api.ok("POST", "/v1/webhooks", {"url": f"http://127.0.0.1:{receiver.server_port}/{path}"})
            for path in ("in", "moved")
        ]
        start, _ = read_events(api, None)
        command_set = api.uplink(api.cycle(launch_pair(api)[0])["command_sets"][0])
        streamed = [
            event for event in read_events(api, start)[1] if event["data"].get("group_id") == command_set["group_id"]
        ]
        assert [e["type"] for e in streamed] == [
            "cycle.planned",
            *(f"command_set.{s}" for s in ("proposed", "approved", "claimed", "uplinked")),
        ]
        assert read_events(api, start + 1)[1] == read_events(api, start)[1][1:]
        eventually(lambda: all(event in received for event in streamed))
        assert "307" in api.ok("GET", f"/v1/webhooks/{hooks[1]['id']}/deliveries")["items"][-1]["error"]
        assert "/elsewhere" not in paths
        for hook in hooks:
            api.ok("DELETE", f"/v1/webhooks/{hook['id']}")
        receiver.shutdown()
    assert "ALLOWED_HOSTS" in api.post("/v1/webhooks", json={"url": "http://localhost:9/"}).json()["detail"]
