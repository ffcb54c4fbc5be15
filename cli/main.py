"""The stationkeeper command."""

import typer

from cli import audit, backup, service, simulate, uplink

app = typer.Typer(
    help="Ground-segment flight dynamics: telemetry in, verified stationkeeping commands out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.add_typer(service.app)
app.add_typer(simulate.app)
app.add_typer(audit.app)
app.add_typer(backup.app)
app.add_typer(uplink.app, name="uplink")

if __name__ == "__main__":
    app(prog_name="stationkeeper")
