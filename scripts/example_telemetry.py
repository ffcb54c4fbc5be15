"""Write the simulated fixes in examples/telemetry: `python -m scripts.example_telemetry`."""

from pathlib import Path

import numpy as np

from cli.fleet_file import read_fleet
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch, spaced, to_iso
from services.commands.spacecraft import Spacecraft
from services.formats.environment_files import bundled_environment
from services.geo.geo_ei import GeoEi
from services.simulation import orbits
from services.simulation.sensors import noisy_positions

EXAMPLES, END, NOISE_M = Path(__file__).parent.parent / "examples", Epoch.parse("2024-03-01T00:00:00"), 5.0


def write(id: str, state: State, dynamics: Dynamics, arc_s: float, step_s: float) -> None:
    epochs, truth = spaced(END + -arc_s, END, step_s), propagate(state, dynamics, bundled_environment(), END + -arc_s)
    positions = noisy_positions(truth, epochs, "ITRF", NOISE_M, np.random.default_rng(list(id.encode())))
    rows = "".join(f"{t},{x:.1f},{y:.1f},{z:.1f}\n" for t, (x, y, z) in zip(to_iso(epochs), positions, strict=True))
    header = f"# Simulated, with {NOISE_M:g} m of noise\nutc_time,ecef_x [m],ecef_y [m],ecef_z [m]\n"
    (EXAMPLES / "telemetry" / f"{id}.csv").write_text(header + rows)


def _body(spacecraft: Spacecraft) -> Body:
    return spacecraft.body(spacecraft.mass_kg)


def main() -> None:
    pair, slot, environment = (
        read_fleet(EXAMPLES / "fleet.yaml"),
        read_fleet(EXAMPLES / "fleet-geo.yaml"),
        bundled_environment(),
    )
    lead = orbits.circular(END, 550e3, 53.0)
    dynamics = Dynamics(ForceModel.suited_to(lead.array), _body(pair.spacecraft["lead"]))
    write("lead", lead, dynamics, 6 * 3600, 180)
    write("trail", orbits.ahead_of(lead, -53e3, dynamics, environment), dynamics, 6 * 3600, 180)
    box = slot.groups["slot"].strategy
    assert isinstance(box, GeoEi)
    for member in box.members:
        dynamics = Dynamics(ForceModel(8, 8, True, True), _body(slot.spacecraft[member.id]))
        write(member.id, orbits.on_station(END, box, member, dynamics, environment), dynamics, 48 * 3600, 1800)


if __name__ == "__main__":
    main()
