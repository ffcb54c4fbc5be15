"""What the tests of several rooms ask of the service."""

import numpy as np

from services.astro.time import Epoch
from tests.conftest import ROOT

LEAD, TRAIL = (ROOT / f"examples/telemetry/{name}.csv" for name in ("lead", "trail"))
CASES = ROOT / "tests/cases"


def cycles_of(api, group):
    return api.ok("GET", f"/v1/groups/{group}/cycles")["items"]


def alerts_of(api, group):
    return {alert["kind"]: alert for alert in api.ok("GET", "/v1/alerts", params={"group_id": group})["items"]}


def positions(api, source, epochs, **more):
    span = {
        "start": str(Epoch(int(epochs[0]))),
        "end": str(Epoch(int(epochs[-1]))),
        "step_s": (epochs[1] - epochs[0]) / 1e9,
    }
    states = api.result("/v1/propagations", {**source, **span, "frame": "ITRF", **more})["states"]
    by_epoch = {Epoch.parse(state["epoch"]).ns: state["position_m"] for state in states}
    return np.array([by_epoch[epoch] for epoch in epochs.tolist()])


def request_for(case, **more):
    state = {name: case[name] for name in ("epoch", "frame", "time_scale", "position_m", "velocity_m_s")}
    given = {name: case[name] for name in ("spacecraft", "duration_s", "burns", "force_model")}
    return {"state": state, "step_s": case["duration_s"] / 4, **given, **more}


def fit(api, id, **options):
    return api.result(f"/v1/spacecraft/{id}/orbit-determinations", options)


def post_file(api, id, content, **options):
    return api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=content, params=options)
