"""The container files, as far as can be without a Docker engine."""

import re
import subprocess
import sys

import pytest
import yaml

from tests.conftest import ROOT
from tests.stack import COMMAND, eventually
from tests.system.parts import own_servers

COMPOSE = (ROOT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]


def test_no_default_secret_no_root_and_nothing_is_evicted_or_lost():
    secrets = re.findall(r"\$\{(\w+)(.{2})", COMPOSE)
    assert set(secrets) == {("POSTGRES_PASSWORD", ":?"), ("STATIONKEEPER_ADMIN_TOKEN", ":?")}
    assert re.search(r"^USER stationkeeper$", (ROOT / "Dockerfile").read_text(), re.M)
    assert "noeviction" in SERVICES["redis"]["command"]
    for service in SERVICES.values():
        assert service["volumes"][0].partition(":")[0] in yaml.safe_load(COMPOSE)["volumes"]
        assert service.get("depends_on", {}).keys() <= SERVICES.keys()


@pytest.mark.slow
def test_its_commands_run_as_processes(tmp_path):
    with own_servers(tmp_path) as parts:

        def here(words):
            """Only the programs' places, the port and the listening address differ."""
            programs = {"stationkeeper": COMMAND, "python": sys.executable, "0.0.0.0": "127.0.0.1"}
            return [programs.get(word, word.replace("8000", str(parts.port))) for word in words]

        def succeeds(words):
            return (
                subprocess.run(here(words), env=parts.env | {"no_proxy": "127.0.0.1"}, capture_output=True).returncode
                == 0
            )

        parts.kill("redis")
        parts.start("redis", [*SERVICES["redis"]["command"], "--bind", "127.0.0.1", "--port", str(parts.redis_port)])
        assert succeeds(["stationkeeper", *SERVICES["migrate"]["command"]])
        assert not succeeds(SERVICES["worker"]["healthcheck"]["test"][1:])
        for name in ("api", "worker"):
            parts.start(name, here(["stationkeeper", *SERVICES[name]["command"]]))
        eventually(parts.api.is_ready, 240)
        assert all(succeeds(SERVICES[name]["healthcheck"]["test"][1:]) for name in ("api", "worker"))
        assert parts.redis.config_get("maxmemory-policy") == {"maxmemory-policy": "noeviction"}
