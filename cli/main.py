"""The stationkeeper command."""

import typer

from cli import service, simulate

app = typer.Typer(
    help="Ground-segment flight dynamics: telemetry in, verified stationkeeping commands out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.add_typer(service.app)
app.add_typer(simulate.app)

if __name__ == "__main__":
    app(prog_name="stationkeeper")
