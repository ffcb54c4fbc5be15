"""The manual's commands run, its links lead somewhere, and it names every setting."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from services.operations.platform import Settings
from tests.conftest import ROOT, missing
from tests.stack import COMMAND, TOKEN, Server, settings_env

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands_of(page):
    return "\n".join(re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.S | re.M))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    if not (shutil.which("curl") and shutil.which("jq")):
        missing("curl or jq is not installed")
    with Server(tmp_path_factory.mktemp("manual")) as running:
        yield running


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if commands_of(page)], ids=lambda page: page.name)
def test_the_commands_of_a_page_run(server, page, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    env = settings_env(url=server.url, token=TOKEN) | {
        "PATH": f"{Path(COMMAND).parent}:{os.environ['PATH']}",
        "no_proxy": "127.0.0.1",
    }
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", commands_of(page)], cwd=tmp_path, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "burn" in done.stdout


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)
            assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / target).read_text().lower(), anchor


def test_every_setting_is_in_the_manual():
    text = (ROOT / "docs/settings.md").read_text()
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in text] == []
