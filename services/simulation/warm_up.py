"""Compile the kernel, or load it from its cache, before the first job needs it."""

from services.astro import events
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.propagator import propagate
from services.astro.time import Epoch
from services.formats.environment_files import bundled_environment
from services.simulation.orbits import circular


def warm_up() -> None:
    state = circular(Epoch(0), 500e3, 50.0)
    dynamics = Dynamics(ForceModel.suited_to(state.array), Body(100.0, 1.0, 2.2, 1.0, 1.3))
    flown = propagate(state, dynamics, bundled_environment(), state.epoch + 60)
    epochs = state.epoch.plus([0, 60])
    flown.states(epochs, "ITRF")
    events.eclipses(flown, flown.start, flown.end)
