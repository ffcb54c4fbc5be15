import os
from pathlib import Path

import pytest
from hypothesis import settings

import cli  # noqa: F401  (limits BLAS threads before NumPy loads)
from services.formats.environment_files import bundled_environment

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")

ROOT = Path(__file__).parent.parent


def missing(reason):
    """Skip, unless this is CI, where everything must run."""
    (pytest.fail if os.environ.get("STATIONKEEPER_TEST_REQUIRE") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("STATIONKEEPER_TEST_DATA") or ROOT.parent / "shared/data")
    if not (folder / "grace-2010").is_dir():
        missing("the flight data is not there: point STATIONKEEPER_TEST_DATA at its folder")
    return folder


@pytest.fixture(scope="session")
def environment():
    return bundled_environment()
