"""Choosing the arc of telemetry that a fit takes unless told: by the orbit's height, and the data's cadence."""

from collections.abc import Sequence

import numpy as np
from sqlalchemy import Connection

from services.astro.arrays import Bools, Ints, norm
from services.astro.constants import DAY, R_EARTH, R_GEO
from services.astro.state import State
from services.astro.time import Epoch
from services.estimation import relative
from services.estimation.determination import usual_arc_s
from services.estimation.quality import FEWEST_GOOD
from services.operations.orbits.solutions import newest_state
from services.operations.telemetry import ELEMENT_SET, STATE, Chunk, chunks_between, with_sets_marked

# Sparse telemetry gets a longer arc, up to this many times the usual one, to reach this many measurements.
_LONGEST_ARCS, _ENOUGH = 4, 30
# Element sets, and what is sparser still, go back to so many of them; sets take at least the shorter time.
_SPARSE_COUNT, _SHORTEST_OF_SETS_S, _LONGEST_SPARSE_S = 12, 3 * DAY, 30 * DAY


def usual_arc_of(connection: Connection, spacecraft_id: str, latest: Sequence[Chunk]) -> float:
    radii = [_radius(chunk) for chunk in latest if chunk.kind in (STATE, "range")]
    if not radii and (known := newest_state(connection, spacecraft_id) or _observers_orbit(connection, latest)):
        radii = [float(norm(known.position_m))]
    return usual_arc_s(float(np.median(radii or [R_GEO])))


def default_arc(connection: Connection, spacecraft_id: str, last: Epoch, arc_s: float) -> tuple[Epoch, list[Chunk]]:
    """Its start, and its chunks."""

    def since(start: Epoch) -> tuple[list[Chunk], Ints, Ints]:
        """The chunks, the epochs of the element sets, and those of all else."""
        found = with_sets_marked(connection, chunks_between(connection, spacecraft_id, start, last))
        sets, others = (
            np.sort(
                np.concatenate([np.empty(0, np.int64), *(c.times for c in found if (c.kind == ELEMENT_SET) is wanted)])
            )
            for wanted in (True, False)
        )
        return found, sets[within(sets, start, last)], others[within(others, start, last)]

    for length in range(1, _LONGEST_ARCS + 1):
        start = last + -length * arc_s
        found, sets, others = since(start)
        if len(others) >= _ENOUGH:
            break
    if len(others) >= FEWEST_GOOD:
        return start, found
    _, older_sets, older = since(last + -_LONGEST_SPARSE_S)
    if len(sets) > len(others):
        start = min(Epoch(int(older_sets[-_SPARSE_COUNT:][0])), last + -_SHORTEST_OF_SETS_S)
        # Denser data from before the sets would take over the fit, and leave it days old.
        before = older[: len(older) - len(others)]
        start = max(start, Epoch(int(before[-1]) + 1)) if len(before) else start
    else:
        start = min(start, Epoch(int(older[-_SPARSE_COUNT:][0])))
    return start, since(start)[0]


def within(epochs: Ints, start: Epoch, end: Epoch) -> Bools:
    return (epochs >= start.ns) & (epochs <= end.ns)


def _radius(chunk: Chunk) -> float:
    return float(np.median(norm(chunk.values[:, :3]))) + (0.0 if chunk.kind == STATE else R_EARTH)


def _observers_orbit(connection: Connection, found: Sequence[Chunk]) -> State | None:
    observers = (chunk.source for chunk in found if chunk.kind in relative.KINDS)
    return next(filter(None, (newest_state(connection, observer) for observer in observers)), None)
