"""Simulations as jobs: one job for each Monte Carlo run, under a parent that ends with the last of them."""

from collections.abc import Callable

from sqlalchemy import Connection

from db import jobs as leases
from db import rows, tables
from services.astro.constants import DAY
from services.astro.environment import Environment
from services.errors import InvalidInputError
from services.formats import report_html
from services.operations import documents, environments, jobs, records, studies
from services.operations.jobs import Commit, Work
from services.operations.records import Document
from services.operations.settings import Settings
from services.simulation import measures
from services.simulation.closed_loop import World

JOB, RUN_JOB = "simulation", "simulation_run"


def run_once(document: Document, number: int, environment: Environment, progress: Callable[[float], None]) -> Document:
    seed = document["seed"] + number
    return {
        "seed": seed,
        **World(documents.scenario_from(document), seed, environment).run(progress).document(not number),
    }


def result_of(document: Document, runs: list[Document]) -> Document:
    listed = [{name: value for name, value in run.items() if name != "plots"} for run in runs]
    return {"name": document["name"], "summary": measures.summary(runs), "runs": listed, "plots": runs[0]["plots"]}


def request(connection: Connection, document: Document, settings: Settings, actor: str) -> Document:
    if document["runs"] > settings.max_simulation_runs:
        raise InvalidInputError(f"runs is over the limit of {settings.max_simulation_runs}")
    if documents.scenario_from(document).duration_s > settings.max_propagation_days * DAY:
        raise InvalidInputError(f"the scenario is longer than the limit of {settings.max_propagation_days:g} days")
    parent = jobs.submit(connection, JOB, {"scenario": document, "environment": environments.in_use(connection)}, actor)
    rows.update(connection, tables.jobs, parent["id"], status="running")
    children = ({"id": rows.new_id(), "request": {"number": number}} for number in range(document["runs"]))
    connection.execute(tables.jobs.insert().values(kind=RUN_JOB, actor=actor, parent_id=parent["id"]), list(children))
    return jobs.get(connection, parent["id"])


def compute_run(work: Work) -> Commit:
    with work.engine.connect() as connection:
        asked = records.find(connection, tables.jobs, work.job.parent_id).request
        environment = environments.load(connection, asked["environment"])
    result = run_once(asked["scenario"], work.request["number"], environment, work.advance)

    def commit(connection: Connection) -> str:
        parent = records.find(connection, tables.jobs, work.job.parent_id, lock=True)
        rows.insert(connection, tables.simulation_runs, job_id=parent.id, number=work.request["number"], result=result)
        if leases.finished_runs(connection, parent.id) == asked["scenario"]["runs"]:
            runs = [row.result for row in rows.every(connection, tables.simulation_runs, job_id=parent.id)]
            url = studies.store(connection, "simulations", asked, result_of(asked["scenario"], runs))
            rows.delete(connection, tables.simulation_runs, job_id=parent.id)
            leases.finish(connection, parent, url, None)
        return f"/v1/jobs/{parent.id}"

    return commit


def report(connection: Connection, id: str) -> str:
    return report_html.write(studies.get(connection, "simulations", id))
