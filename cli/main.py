"""The stationkeeper command."""

import typer

from cli import (
    audit,
    backup,
    burns,
    command_sets,
    computing,
    groups,
    outlook,
    plan,
    service,
    simulate,
    spacecraft,
    telemetry,
    tokens,
    uplink,
)

app = typer.Typer(
    help="Ground-segment flight dynamics: telemetry in, verified stationkeeping commands out.",
    epilog="Exit codes: 0 done, 1 refused or failed, 2 wrong usage, 3 not passed, 4 not allowed, 5 unreachable.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (service, plan, simulate, telemetry, computing, outlook, audit, backup):
    app.add_typer(module.app)
app.add_typer(command_sets.app, name="sets")
app.add_typer(burns.app, name="burns")
app.add_typer(groups.app, name="groups")
app.add_typer(spacecraft.app, name="spacecraft")
app.add_typer(tokens.app, name="tokens")
app.add_typer(uplink.app, name="uplink")

if __name__ == "__main__":
    app(prog_name="stationkeeper")
