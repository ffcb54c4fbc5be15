from api.app import openapi_yaml
from tests.conftest import ROOT


def test_openapi_yaml_is_current():
    assert (ROOT / "openapi.yaml").read_text() == openapi_yaml(), "openapi.yaml is stale: run `make openapi`"
