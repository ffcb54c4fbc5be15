"""The API's answers as tables for people."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

Document = dict[str, Any]
_COMMAND = ("start (UTC)", "kind", "s", "thruster", "delta-v R T N (m/s)", "purpose")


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


def of(title: str, *fields: str) -> Callable[[list[Document]], None]:
    """Shows these fields of a list's items."""

    def cell(value: object) -> object:
        parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
        return value if parts is None else ", ".join(map(str, parts))

    return lambda items: table(title, fields, ([cell(item[name]) for name in fields] for item in items))


def show_receipts(receipts: list[Document]) -> None:
    for one in receipts:
        read, counts = one["understood"], f"{one['duplicates']} duplicates, {one['rejected_count']} rejected"
        kind = ", ".join(filter(None, map(read.get, ("format", "object", "frame", "time_scale"))))
        verb = "would be accepted" if one["dry_run"] else "accepted"
        say(f"{one['file']}: {one['accepted']} {verb}, {counts} ({kind}; {read['start']} to {read['end']})")
        if one["dry_run"]:
            for role, heading in (read.get("columns") or {}).items():
                say(f"  {role} from {heading!r}" + (f" in {read['units'][role]}" if role in read["units"] else ""))
            show_states({"frame": read["frame"], "states": read["first_rows"], "warnings": []})
        for row in one["rejected"][:5]:
            say(f"  row {row['row']}: {row['reason']}")
        for warning in one["warnings"]:
            say(f"  Warning: {warning}")


def show_states(ephemeris: Document) -> None:
    rows = (
        (one["epoch"], *(f"{x:.3f}" for x in one["position_m"]), *(f"{v:.6f}" for v in one["velocity_m_s"] or ()))
        for one in ephemeris["states"]
    )
    header = ("epoch (UTC)", "x (m)", "y (m)", "z (m)", "vx (m/s)", "vy (m/s)", "vz (m/s)")
    table(f"States in {ephemeris['frame']}", header, rows)
    for warning in ephemeris["warnings"]:
        say(f"Warning: {warning}")


def show_orbit(orbit: Document) -> None:
    estimated = "".join(f", {name} {value:.4g}" for name, value in orbit["parameters"].items())
    say(f"Orbit {orbit['id']} of {orbit['spacecraft_id']} is {orbit['quality']}{estimated}")
    of("Residuals", "kind", "source", "used", "rejected", "rms", "unit")(orbit["measurements"])
    if orbit["maneuvers"]:
        of("Burns", "start", "status", "delta_v_rtn_m_s")(orbit["maneuvers"])
    show_states(orbit | {"states": [orbit]})


def _result(check: Document) -> str:
    return "pass" if check["passed"] else "FAIL"


def show_checks(checks: list[Document]) -> None:
    figures = ("value", "limit", "unit", "allowance", "margin")
    if checks:
        rows = ((c["name"], ", ".join(c["subjects"]), _result(c), *(c[name] for name in figures)) for c in checks)
        table(
            "Checks (the value is nominal; the margin is after the allowance)",
            ("check", "spacecraft", "result", *figures),
            rows,
        )


def show_cycle(cycle: Document, kept: bool = True) -> None:
    """A cycle that is not `kept` by a service cannot be waived."""
    kind = "dry run" if cycle["dry_run"] else "cycle"
    say(f"\nGroup {cycle['group_id']}: {kind} {cycle['id']} as of {cycle['as_of']} is {cycle['status']}")
    if cycle["reason"]:
        say(f"Reason: {cycle['reason']}")
    for warning in cycle["warnings"]:
        say(f"Warning: {warning}")
    show_checks(cycle["checks"])
    for id, commands in (cycle["commands"] or {}).items():
        table(f"Commands that {id} would get", _COMMAND, map(_command, commands))
    if effort := cycle["best_effort"]:
        _show_beside_coasting(effort)
    if waiver := cycle["waiver"]:
        say(f"Waived by {waiver['actor']} at {waiver['time']}: {waiver['reason']}")
    elif effort:
        for id, commands in effort["commands"].items():
            table(f"Commands of the best effort for {id}", _COMMAND, map(_command, commands))
        if kept and not cycle["dry_run"]:
            say(f"An approver can accept the miss with: stationkeeper waive {cycle['id']} --reason REASON")
    for command_set in cycle["command_sets"]:
        show_command_set(command_set)
    if cycle["dry_run"]:
        say("This was a dry run: nothing is offered, and nothing is superseded.")


def _show_beside_coasting(effort: Document) -> None:
    def cells(check: Document | None) -> tuple[object, ...]:
        return (_result(check), check["value"], check["allowance"], check["margin"]) if check else (None,) * 4

    best, coasting = (
        {(check["name"], ", ".join(check["subjects"])): check for check in effort[name]}
        for name in ("checks", "coasting_checks")
    )
    rows = (
        (*key, check["limit"], check["unit"], *cells(best.get(key)), *cells(check)) for key, check in coasting.items()
    )
    figures = ("value", "allowance", "margin")
    header = ("check", "spacecraft", "limit", "unit", "best effort", *figures, "coasting", *figures)
    table("The best effort beside coasting", header, rows)


def _command(command: Document) -> tuple[object, ...]:
    return (
        command["start"],
        command["kind"],
        command.get("duration_s"),
        command.get("thruster_id"),
        " ".join(f"{part:+.4f}" for part in command.get("delta_v_rtn_m_s", ())),
        command.get("purpose") or ("area_m2" in command and f"{command['area_m2']:g} m2") or None,
    )


def show_command_set(one: Document) -> None:
    title = (
        f"Command set {one['id']} for {one['spacecraft_id']}: {one['status']}, {one['delta_v_m_s']:.4f} m/s, "
        f"{one['propellant_kg']:.4f} kg, uplink by {one['uplink_by']}"
    )
    ran = {report["id"]: "yes" if report["executed"] else "no" for report in one["execution"] or ()}
    rows = (
        (*_command(command), command["id"], *([ran.get(command["id"])] if ran else [])) for command in one["commands"]
    )
    table(title, (*_COMMAND, "id", *(["ran"] if ran else [])), rows)
    if one["reason"]:
        say(f"Reason: {one['reason']}")
    if one["withheld"] and one["status"] in ("proposed", "approved"):
        say(f"Withheld from uplink: {one['withheld']}")
    say(f"Digest {one['digest']}")


def approval_in_words(rule: Document) -> str:
    if rule["mode"] != "auto":
        return rule["mode"]
    return f"auto up to {rule['max_delta_v_m_s']:g} m/s a set" + ", best efforts included" * rule["best_effort"]


def show_pending_approval(group: Document) -> None:
    if pending := group["pending_approval"]:
        say(
            f"Group {group['id']}'s approval stays {approval_in_words(group['approval'])}. The change to "
            f"{approval_in_words(pending['approval'])} is pending until an approver other than "
            f"{pending['requested_by']} runs: stationkeeper groups confirm-approval {group['id']}"
        )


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
