import json
import subprocess

import pytest

from cli.files import checked, read_yaml
from services.simulation.scenario import Scenario
from tests.conftest import ROOT
from tests.stack import COMMAND


@pytest.mark.parametrize(
    "path", sorted(p for p in (ROOT / "examples").glob("*.yaml") if "fleet" not in p.name), ids=lambda p: p.stem
)
def test_every_example_is_a_valid_scenario(path):
    assert checked(Scenario, read_yaml(path), path).spacecraft


@pytest.mark.slow
def test_simulate_runs_an_example_by_name_and_writes_its_report(tmp_path):
    arguments = [COMMAND, "simulate", "techsat-21", "--runs", "2", "--json", "--report", "report.html"]
    result = json.loads(subprocess.run(arguments, cwd=tmp_path, capture_output=True, check=True).stdout)
    assert len(result["runs"]) == 2
    assert "Seen from above" in (tmp_path / "report.html").read_text()


@pytest.mark.slow
def test_a_wrong_scenario_is_one_line(tmp_path):
    (tmp_path / "s.yaml").write_text((ROOT / "examples/techsat-21.yaml").read_text().replace("radius_m", "radius_km"))
    done = subprocess.run([COMMAND, "simulate", "s.yaml"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert "radius_km: unknown field" in done.stderr
