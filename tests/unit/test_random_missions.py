"""A few of the random missions that `make validate` flies."""

import pytest

from benchmarks import missions


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2, 10))
def test_a_random_mission_is_kept_or_refused_at_the_start(seed):
    mission = missions.fly(seed)
    assert mission.fault is None, mission
