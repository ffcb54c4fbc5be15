import pytest

from tests.campaign.runner import run_campaign


@pytest.mark.slow
def test_a_few_seeds_hold_the_invariants(tmp_path):
    run_campaign(range(6), tmp_path)


@pytest.mark.campaign
def test_two_hundred_seeds_hold_the_invariants(tmp_path):
    run_campaign(range(200), tmp_path, processes=2)
