import pytest

from tests.fleet import launch_pair
from tests.stack import running_service


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with running_service(tmp_path_factory.mktemp("service"), allowed_hosts="127.0.0.1") as running:
        yield running


@pytest.fixture
def api(server):
    return server.api


@pytest.fixture
def proposed(api):
    return api.cycle(launch_pair(api)[0])["command_sets"][0]
