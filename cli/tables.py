"""The API's answers as tables for people."""

from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

Document = dict[str, Any]


def _console() -> Console:
    """Markup is off, so that users' text stays text."""
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 200
    return console


def say(text: str) -> None:
    _console().print(text, soft_wrap=True)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    shown = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for name in header:
        shown.add_column(name, overflow="fold")
    for row in rows:
        shown.add_row(
            *("" if cell is None else f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in row)
        )
    say(title)
    _console().print(shown)


def show_cycle(cycle: Document) -> None:
    say(f"\nGroup {cycle['group_id']}: cycle {cycle['id']} as of {cycle['as_of']} is {cycle['status']}")
    if cycle["reason"]:
        say(f"Reason: {cycle['reason']}")
    for warning in cycle["warnings"]:
        say(f"Warning: {warning}")
    if cycle["checks"]:
        rows = (
            (c["name"], ", ".join(c["subjects"]), "pass" if c["passed"] else "FAIL", c["value"], c["limit"], c["unit"])
            for c in cycle["checks"]
        )
        table("Checks", ("check", "spacecraft", "result", "value", "limit", "unit"), rows)
    for command_set in cycle["command_sets"]:
        show_command_set(command_set)


def show_command_set(one: Document) -> None:
    title = (
        f"Command set {one['id']} for {one['spacecraft_id']}: {one['status']}, {one['delta_v_m_s']:.4f} m/s, "
        f"{one['propellant_kg']:.4f} kg, uplink by {one['uplink_by']}"
    )
    rows = (
        (
            command["start"],
            command["kind"],
            command.get("duration_s"),
            command.get("thruster_id"),
            " ".join(f"{part:+.4f}" for part in command.get("delta_v_rtn_m_s", ())),
            command.get("purpose") or ("area_m2" in command and f"{command['area_m2']:g} m2") or None,
        )
        for command in one["commands"]
    )
    table(title, ("start (UTC)", "kind", "s", "thruster", "delta-v R T N (m/s)", "purpose"), rows)


def show_simulation(result: Document) -> None:
    def cell(figure: Document | None) -> str:
        spread = f" ({figure['min']:.4g} to {figure['max']:.4g})" if figure and figure["min"] != figure["max"] else ""
        return f"{figure['mean']:.5g}{spread}" if figure else ""

    group, members = result["summary"]["group"], result["summary"]["members"]
    table(
        f"{result['name']}: {len(result['runs'])} run(s)",
        ("group", "mean (range)"),
        ((k, cell(v)) for k, v in group.items()),
    )
    names = dict.fromkeys(name for member in members.values() for name in member)
    table(
        "Members", ("", *members), ((name, *(cell(member.get(name)) for member in members.values())) for name in names)
    )
    for run in result["runs"]:
        for reason in run["reasons"]:
            say(f"Seed {run['seed']}, {reason}")
    for warning in result["runs"][0]["warnings"]:
        say(f"Warning: {warning}")


def show_trail(entries: list[Document]) -> None:
    def gist(details: Document) -> str:
        return ", ".join(
            str(details[name]) for name in ("spacecraft_id", "name", "status", "quality", "reason") if details.get(name)
        )

    rows = ((e["sequence"], e["time"], e["actor"], e["action"], gist(e["details"]), e["hash"][:12]) for e in entries)
    table(f"Audit trail {entries[0]['chain']}", ("#", "time (UTC)", "actor", "action", "about", "hash"), rows)
