"""Earth-orientation and space-weather files."""

import gzip
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import astropy_iers_data
import pytest

from services.astro.time import Epoch
from services.shapes import dump
from tests import fleet
from tests.stack import running_service


@pytest.mark.slow
def test_environment_files_are_versioned_and_jobs_pin_them(tmp_path, data):
    published = (data / "space-weather/sw19571001.txt.gz").read_bytes()

    class Mirror(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(302 if self.path == "/moved" else 200)
            self.send_header("Location", "/finals")
            self.end_headers()
            with Path(astropy_iers_data.IERS_A_FILE).open("rb") as file:
                self.wfile.write(b"" if self.path == "/moved" else b"".join(file.readlines()[-900:]))

    request = {"state": dump(fleet.leo_pair(epoch=Epoch.parse("2026-08-01T00:00:00"))[0])}
    request |= {"spacecraft": fleet.LEO, "duration_s": 6000, "step_s": 6000}
    with (
        HTTPServer(("127.0.0.1", 0), Mirror) as mirror,
        running_service(tmp_path, allowed_hosts=f"127.0.0.1:{mirror.server_port}") as server,
    ):
        threading.Thread(target=mirror.serve_forever, daemon=True).start()
        api, url = server.api, f"http://127.0.0.1:{mirror.server_port}"
        before = api.result("/v1/propagations", request)
        assert "stale" in before["warnings"][0]
        assert (
            "cut short"
            in api.post(
                "/v1/environment/files", content=gzip.decompress(published)[:131000].rpartition(b"\n")[0]
            ).json()["detail"]
        )
        uploaded = api.ok("POST", "/v1/environment/files", content=published)
        assert uploaded["observed_until"] == "2026-08-21"
        after = api.result("/v1/propagations", request)
        assert (after["warnings"], after["environment"]["space_weather"]) == ([], uploaded["version"])
        assert after["states"] != before["states"]
        assert before["environment"]["space_weather"] in {
            v["version"] for v in api.ok("GET", "/v1/environment/versions")["items"]
        }

        assert api.result("/v1/environment/refreshes", {"url": f"{url}/finals"})["kind"] == "earth_orientation"
        assert "redirects" in api.job("/v1/environment/refreshes", {"url": f"{url}/moved"})["error"]
        assert (
            "ALLOWED_HOSTS"
            in api.post("/v1/environment/refreshes", json={"url": f"{server.url}/healthz"}).json()["detail"]
        )
        mirror.shutdown()
