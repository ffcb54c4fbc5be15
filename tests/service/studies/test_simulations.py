"""Simulations over the workers."""

from benchmarks import cases


def test_a_monte_carlo_runs_over_the_workers_and_matches_a_local_run(api):
    scenario = cases.scenario("tragesser-in-plane", runs=5, duration_s=25220) | {"name": "<b>x</b>"}
    job = api.job("/v1/simulations", scenario)
    result = api.ok("GET", job["result_url"])
    assert [run["seed"] for run in result["runs"]] == [0, 1, 2, 3, 4]
    assert result["runs"][0]["members"] == cases.first_run(scenario)["runs"][0]["members"]
    page = api.get(job["result_url"], params={"format": "html"}).text
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert "Distance from station" in page


def test_a_simulation_that_cannot_run_fails_as_a_whole(api):
    job = api.job(
        "/v1/simulations", cases.scenario("drag-only", runs=3, chief_orbit={"altitude_m": 125e3, "inclination_deg": 5})
    )
    assert job["status"] == "failed"
    assert "re-enters" in job["error"]
