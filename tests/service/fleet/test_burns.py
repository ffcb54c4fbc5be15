"""Burns that are on board."""

import numpy as np
import pytest

pytestmark = pytest.mark.core


def test_uplinked_burns_enter_predictions_until_reported_as_missed(api, proposed):
    def end_position():
        request = {"spacecraft_id": proposed["spacecraft_id"], "duration_s": 30000, "step_s": 30000}
        return np.array(api.result("/v1/propagations", request)["states"][-1]["position_m"])

    coasting = end_position()
    api.uplink(proposed)
    assert np.linalg.norm(end_position() - coasting) > 1000
    api.act(proposed, "executed", {"commands": [{"id": c["id"], "executed": False} for c in proposed["commands"]]})
    assert np.linalg.norm(end_position() - coasting) < 0.01
