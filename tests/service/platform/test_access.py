"""Every route against every role, and Schemathesis over the whole description."""

import re
import subprocess
import sys
from pathlib import Path

import httpx
import pytest
import yaml

from services.operations.platform import ROLES
from tests.conftest import ROOT
from tests.stack import TOKEN, Api, running_service, unique

ROUTES = [
    (method.upper(), path)
    for path, item in yaml.safe_load((ROOT / "openapi.yaml").read_text())["paths"].items()
    for method in item
]
# The policy, said again independently of the code: the first pattern that matches gives the roles beside admin.
POLICY = [
    (r"GET /(healthz|readyz|v1/me)$", ROLES),
    (r"\w+ /v1/(tokens|webhooks)", ()),
    (r"GET /v1/(command-sets|events|.*/contacts)", ("viewer", "operator", "approver", "uplink")),
    (r"GET ", ("viewer", "operator", "approver")),
    (r"POST .*/(telemetry|telemetry/files|tracking|relative-measurements)$", ("telemetry", "operator")),
    (r"POST .*/(approve|waive|confirm)$", ("approver",)),
    (r"POST .*/(reject|hold|decline)$", ("approver", "operator")),
    (r"POST .*/(claims|uplinked|in-doubt)$", ("uplink",)),
    (r".*/(executed|cancelled|contacts)$", ("uplink", "operator")),
    (r"", ("operator",)),
]


@pytest.mark.parametrize("role", ROLES)
def test_every_route_against_a_role(server, api, role):
    token = api.ok("POST", "/v1/tokens", {"name": unique(role), "roles": [role]})
    own = Api(server.url, token["secret"])
    for method, path in ROUTES:
        allowed = next(roles for pattern, roles in POLICY if re.match(pattern, f"{method} {path}"))
        response = own.request(
            method, re.sub(r"{\w+}", "none", path), params={"seconds": 0} if "events" in path else None, json={"no": 0}
        )
        assert (response.status_code != 403) == (role in (*allowed, "admin")), f"{method} {path}"
        assert response.status_code < 500
    api.ok("DELETE", f"/v1/tokens/{token['name']}")
    for method, path in ROUTES:
        assert (own.request(method, re.sub(r"{\w+}", "none", path)).status_code == 401) == (not path.endswith("z"))


@pytest.mark.slow
def test_schemathesis_finds_no_server_error(tmp_path):
    """With no allowed host, no URL that it makes up is ever requested."""
    with running_service(tmp_path, max_queued_jobs=20, max_job_s=2, max_simulation_run_s=2) as server:
        command = [
            str(Path(sys.executable).parent / "schemathesis"),
            "run",
            str(ROOT / "openapi.yaml"),
            "--url",
            server.url,
        ]
        command += [
            "--header",
            f"Authorization: Bearer {TOKEN}",
            "--checks",
            "not_a_server_error",
            "--seed",
            "1",
            "--phases",
            "fuzzing",
        ]
        command += [
            "--max-examples",
            "12",
            "--exclude-path-regex",
            "/events$",
            "--suppress-health-check",
            "all",
            "--no-color",
        ]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stdout[-6000:] + server.log[-3000:]
        assert "Traceback" not in server.log


def test_v1_needs_a_token_and_health_does_not(server):
    with httpx.Client(base_url=server.url, trust_env=False) as anyone:
        assert anyone.get("/healthz").status_code == anyone.get("/readyz").status_code == 200
        for headers in ({}, {"Authorization": "Bearer wrong"}, {"Authorization": "Basic eDp5"}):
            response = anyone.post("/v1/propagations", content="{", headers=headers)
            assert (response.status_code, response.headers["www-authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize("path", ["spacecraft/none", "jobs/none", "cycles/%00", "groups/%00", "command-sets/1", "none"])
def test_what_is_not_there_is_a_404_problem(api, path):
    assert api.get(f"/v1/{path}").json()["status"] == 404
