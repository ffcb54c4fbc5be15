"""The two promises: the API only grows, and what a release stored opens whole."""

import copy
import gzip
import json

import pytest
import yaml

from tests.conftest import ROOT
from tests.stack import Server, run_cli

RELEASES = sorted(path.parent for path in (ROOT / "tests/releases").glob("*/openapi.yaml"))
PROSE = ("description", "summary", "title", "tags", "info")
LOWER, UPPER = (
    ("minimum", "exclusiveMinimum", "minItems", "minLength"),
    ("maximum", "exclusiveMaximum", "maxItems", "maxLength"),
)


def breaks(old, new, path=""):
    """Whatever a program written against the old description could trip over."""
    if isinstance(old, list) and isinstance(new, list):
        yield from (f"{path}: lost {one}" for one in old if all(any(breaks(one, other, path)) for other in new))
        if path.endswith("/parameters"):
            known = {one["name"] for one in old}
            yield from (
                f"{path}: needs {one['name']}" for one in new if one.get("required") and one["name"] not in known
            )
    elif isinstance(old, dict) and isinstance(new, dict):
        is_request, names = old.get("additionalProperties") is False, path.endswith("/properties")
        for key in old.keys() | new.keys():
            if key in PROSE and not names:
                continue
            if key == "required" and is_request:
                yield from (f"{path}: needs {name}" for name in set(new.get(key, ())) - set(old.get(key, ())))
            elif key in LOWER + UPPER and not names:
                if key in new and (key not in old or (new[key] - old[key]) * (1 if key in LOWER else -1) > 0):
                    yield f"{path}: tighter {key}"
            elif key in old:
                yield from breaks(old[key], new[key], f"{path}/{key}") if key in new else [f"{path}: lost {key}"]
    elif old != new:
        yield f"{path}: was {old}, is {new}"


def as_before(old, new):
    """The new answer without the fields that were added since."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: as_before(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [as_before(*pair) for pair in zip(old, new, strict=True)]
    return old if isinstance(old, float) and new == pytest.approx(old, rel=1e-9) else new


def description(folder):
    return yaml.safe_load((folder / "openapi.yaml").read_text())


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_api_has_only_grown(release):
    assert list(breaks(description(release), description(ROOT))) == []


def test_the_check_sees_a_lost_route_a_lost_field_and_a_new_demand():
    old = description(RELEASES[0])
    new = copy.deepcopy(old)
    schemas = new["components"]["schemas"]
    del new["paths"]["/v1/fleet"], schemas["Cycle"]["properties"]["checks"]
    schemas["Thruster"]["required"].append("slew_s")
    schemas["Thruster"]["properties"]["new"] = {"type": "number"}
    assert len(list(breaks(old, new))) == 3


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_database_opens_whole(release, tmp_path):
    run_cli("", "restore", release / "database.dump", "--data-dir", tmp_path / "data")
    with Server(tmp_path) as server:
        for path, answer in json.loads(gzip.decompress((release / "answers.json.gz").read_bytes())).items():
            assert as_before(answer, server.api.ok("GET", path)) == answer, path
        assert "chains verify" in server.cli("audit", "verify").stdout
        orbit = server.api.result("/v1/spacecraft/lead/orbit-determinations")
        assert (orbit["quality"], orbit["telemetry"]["count"]) == ("good", 121)
