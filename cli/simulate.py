"""`simulate`: a scenario run closed loop on this machine's cores, with no server."""

import json
import multiprocessing
import os
import queue
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.console import Console
from rich.progress import Progress

from cli import tables
from cli.failures import one_line

if TYPE_CHECKING:
    from services.simulation.scenario import Scenario

Document = dict[str, Any]
app = typer.Typer()
_progress: Any = None


def _report_to(reports: Any) -> None:
    global _progress
    _progress = reports


def _run(scenario: "Scenario", number: int) -> Document:
    from services.formats.environment_files import bundled_environment
    from services.operations.studies import simulate_once

    return simulate_once(scenario, number, bundled_environment(), lambda share: _progress.put((number, share)))


def run_scenario(scenario: "Scenario", processes: int | None = None) -> Document:
    from services.operations.studies import simulation_of
    from services.shapes import dump
    from services.simulation.warm_up import warm_up

    warm_up()
    context, runs = multiprocessing.get_context("fork"), scenario.runs
    reports, done, screen = context.Queue(), dict[int, float](), Console(stderr=True)
    with ProcessPoolExecutor(min(processes or os.cpu_count() or 1, runs), context, _report_to, (reports,)) as pool:
        futures = [pool.submit(_run, scenario, number) for number in range(runs)]
        with Progress(console=screen, transient=True, disable=not screen.is_terminal) as bar:
            task = bar.add_task("Simulating", total=runs)
            while not all(future.done() for future in futures) or not reports.empty():
                try:
                    number, done[number] = reports.get(timeout=0.1)
                    bar.update(task, completed=sum(done.values()))
                except queue.Empty:
                    continue
        result = simulation_of(scenario, [future.result() for future in futures])
    return {name: value for name, value in dump(result).items() if name != "id"}


@app.command(epilog="Example: stationkeeper simulate examples/rausch-case-5.yaml --report case-5.html")
def simulate(
    scenario: Annotated[str, typer.Argument(help="A scenario file, or the name of one of the examples.")],
    runs: Annotated[int | None, typer.Option(min=1, help="Monte Carlo runs, in place of the file's.")] = None,
    seed: Annotated[int | None, typer.Option(min=0, help="The first run's seed, in place of the file's.")] = None,
    report: Annotated[Path | None, typer.Option(help="Write a report with plots to this HTML file.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the whole result as JSON.")] = False,
) -> None:
    """Run a group closed loop with the planners that cycles use."""
    from cli.files import checked, read_yaml, scenario_path
    from services.formats import report_html
    from services.simulation.scenario import Scenario

    with one_line():
        path, changes = scenario_path(scenario), {"runs": runs, "seed": seed}
        given = read_yaml(path) | {name: value for name, value in changes.items() if value is not None}
        result = run_scenario(checked(Scenario, given, path))
        if report:
            report.write_text(report_html.write(result), encoding="utf-8")
        if as_json:
            print(json.dumps(result))
        else:
            tables.show_simulation(result)
