"""Simulations as jobs: one job for each Monte Carlo run, under a parent that ends with the last of them."""

from collections.abc import Callable
from typing import Annotated

from sqlalchemy import Connection

from db import jobs as leases
from db import rows, tables
from services.astro.constants import DAY
from services.astro.environment import Environment
from services.errors import InvalidInputError
from services.formats import report_html
from services.operations.platform import (
    JOBS,
    UNSTORED,
    Commit,
    Job,
    JobKind,
    ResultKind,
    Settings,
    Store,
    Work,
    get_job,
    submit_job,
)
from services.operations.telemetry import environment_versions, load_environment
from services.shapes import Answer, JsonObject, Shape, about, dump, load
from services.simulation import measures
from services.simulation.closed_loop import World
from services.simulation.scenario import Scenario


class Simulation(Answer):
    id: str
    name: str
    summary: Annotated[JsonObject, about("Mean, min and max of each figure, for the group and each member")]
    runs: list[JsonObject]
    plots: Annotated[list[JsonObject], about("Of the first run")]


class _SimulationJob(Shape):
    scenario: Scenario
    environment: dict[str, str]


class _RunJob(Shape):
    number: int


class _FinishedRun(Shape):
    job_id: str
    number: int
    result: JsonObject


SIMULATIONS = ResultKind("simulations", Simulation)
_RUNS = Store(tables.simulation_runs, _FinishedRun)


def simulate_once(
    scenario: Scenario, number: int, environment: Environment, progress: Callable[[float], None]
) -> JsonObject:
    seed = scenario.seed + number
    return {"seed": seed, **World(scenario, seed, environment).run(progress).document(not number)}


def simulation_of(scenario: Scenario, runs: list[JsonObject]) -> Simulation:
    listed = [{name: value for name, value in run.items() if name != "plots"} for run in runs]
    return Simulation(
        id=UNSTORED, name=scenario.name, summary=measures.summary(runs), runs=listed, plots=runs[0]["plots"]
    )


def request_simulation(connection: Connection, scenario: Scenario, settings: Settings, actor: str) -> Job:
    if scenario.runs > settings.max_simulation_runs:
        raise InvalidInputError(f"runs is over the limit of {settings.max_simulation_runs}")
    if scenario.span_s > settings.max_propagation_days * DAY:
        raise InvalidInputError(f"the scenario is longer than the limit of {settings.max_propagation_days:g} days")
    asked = _SimulationJob(scenario=scenario, environment=environment_versions(connection))
    parent = submit_job(connection, "simulation", asked, actor)
    JOBS.update(connection, parent.id, status="running")
    runs = [{"id": rows.new_id(), "request": dump(_RunJob(number=number))} for number in range(scenario.runs)]
    connection.execute(JOBS.table.insert().values(kind=SIMULATION_RUN.name, actor=actor, parent_id=parent.id), runs)
    return get_job(connection, parent.id)


def _run(work: Work, run: _RunJob) -> Commit:
    parent_id = work.job.parent_id or ""
    with work.engine.connect() as connection:
        asked = load(_SimulationJob, JOBS.find(connection, parent_id).request)
        environment = load_environment(connection, asked.environment)
    result = simulate_once(asked.scenario, run.number, environment, work.advance)

    def commit(connection: Connection) -> str:
        parent = JOBS.find(connection, parent_id, lock=True)
        _RUNS.insert(connection, _FinishedRun(job_id=parent.id, number=run.number, result=result))
        if leases.finished_runs(connection, parent.id) == asked.scenario.runs:
            runs = [row.result for row in _RUNS.every(connection, job_id=parent.id)]
            url = SIMULATIONS.store(connection, asked, simulation_of(asked.scenario, runs))
            _RUNS.delete(connection, job_id=parent.id)
            leases.finish(connection, parent, url, None)
        return f"/v1/jobs/{parent.id}"

    return commit


SIMULATION_RUN = JobKind("simulation_run", _RunJob, _run)


def simulation_report(connection: Connection, id: str) -> str:
    return report_html.write(dump(SIMULATIONS.get(connection, id)))
