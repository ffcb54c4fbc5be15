"""Comparing new fixes with what is known of the spacecraft: its newest solution, or else its nearest telemetry."""

import numpy as np
from sqlalchemy import Connection

from db import measurements
from services.astro import elements, frames
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import DAY, R_EARTH
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.errors import InvalidInputError, PropagationError
from services.formats import motion
from services.formats.environment_files import bundled_environment
from services.formats.telemetry import Block
from services.operations.telemetry.chunks import END_OF_TIME, STATE, chunks_between

_COMPARED, _FOLLOWED_S, _OTHER_SIZE = 7, 3 * DAY, 0.05
# The distance allowed at once, and its growth: for a solution, drag and a stationkeeping burn.
_OF_A_SOLUTION, _OF_FIXES = (5e3, 0.6), (10e3, 15.0)
_ANY_BODY = Body(mass_kg=1.0, drag_area_m2=0.0, cd=0.0, srp_area_m2=0.0, cr=0.0)


def orbit_warnings(
    connection: Connection, spacecraft_id: str, solution: State | None, blocks: list[Block]
) -> list[str]:
    block = max(blocks, key=lambda one: len(one.rows), default=None)
    if block is None or not len(block.rows):
        return []
    candidates = []
    if solution:
        candidates.append((solution, _OF_A_SOLUTION))
    if state := _from_stored_fixes(connection, spacecraft_id, block):
        candidates.append((state, _OF_FIXES))
    if not candidates:
        return []
    known, allowed = min(candidates, key=lambda c: c[1][0] + c[1][1] * np.abs(c[0].epoch.until(block.epochs)).min())
    nearest = np.argsort(np.abs(block.epochs - known.epoch.ns))[:_COMPARED]
    try:
        said = _mismatch(known, allowed, block.epochs[nearest], block.states[nearest], block.frame)
    except (PropagationError, InvalidInputError):
        return []
    advice = "check the spacecraft, the frame and the time scale, and withdraw the batch if one is wrong"
    return [f"the fixes are far from this spacecraft's known orbit, {said}: {advice}"] if said else []


def _from_stored_fixes(connection: Connection, spacecraft_id: str, block: Block) -> State | None:
    start = measurements.latest_start(connection, spacecraft_id, int(block.epochs.max()))
    start = start or measurements.latest_start(connection, spacecraft_id, END_OF_TIME.ns)
    found = chunks_between(connection, spacecraft_id, Epoch(start), Epoch(start)) if start else []
    for chunk in reversed([chunk for chunk in found if chunk.kind == STATE]):
        epochs, states = chunk.times, chunk.values
        stored = Block(frames.frame_named(chunk.frame), "UTC", np.arange(len(epochs)), epochs, states)
        return motion.rough_state(stored, Epoch(int(block.epochs.min())))
    return None


def _mismatch(
    known: State, allowed: tuple[float, float], epochs: Ints, states: Floats, frame: frames.Frame
) -> str | None:
    environment, radius = bundled_environment(), float(np.median(norm(states[:, :3])))
    known = known.in_frame("GCRF", environment.earth_orientation)
    lowest = float(elements.perigee_radius(known.array))
    highest = 2 * float(elements.semi_major_axis(known.array)) - lowest
    if not R_EARTH < lowest < highest < np.inf:
        return None
    if not (1 - _OTHER_SIZE) * lowest < radius < (1 + _OTHER_SIZE) * highest:
        return f"at {radius / 1e3:.0f} km from the Earth's centre against {lowest / 1e3:.0f} to {highest / 1e3:.0f} km"
    elapsed = known.epoch.until(epochs)
    if not (near := np.abs(elapsed) < _FOLLOWED_S).any():
        return None
    epochs, states, elapsed = epochs[near], states[near], elapsed[near]
    forces = ForceModel(8, 8, sun_moon=True)
    first, last = Epoch(int(epochs.min())), Epoch(int(epochs.max()))
    flown = propagate(known, Dynamics(forces, _ANY_BODY), environment, last, first)
    distances = norm(flown.positions(epochs, frame) - states[:, :3])
    too_far = np.median(distances - allowed[0] - allowed[1] * np.abs(elapsed)) > 0
    return f"by {np.median(distances) / 1e3:.0f} km" if too_far else None
