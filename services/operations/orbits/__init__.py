"""Orbit determinations and propagations.
It owns the stored solutions and their scores, and the selection of the evidence for them.
"""

from services.operations.orbits.ephemerides import Propagation, get_propagation
from services.operations.orbits.evidence import hardware_of, load_evidence, select_evidence, still_holds
from services.operations.orbits.exports import export_propagation
from services.operations.orbits.fits import ORBIT_DETERMINATION, OrbitRequest, request_fit
from services.operations.orbits.propagations import PROPAGATION, PropagationRequest, request_propagation
from services.operations.orbits.published import select_ephemerides
from services.operations.orbits.scores import (
    EarlierOrbit,
    Score,
    Scores,
    list_scores,
    orbits_to_score,
    scores_of,
    store_scored,
)
from services.operations.orbits.selection import FitInputs, Hardware, Selection
from services.operations.orbits.solutions import (
    Ephemeris,
    Maneuver,
    Orbit,
    Point,
    Residuals,
    get_orbit,
    list_orbits,
    newest_state,
    residuals_of,
    smoothed_states,
    store_solution,
)
from services.operations.orbits.tracked import TrackedOrbit, new_telemetry_agrees, track_orbits, tracked_orbits

__all__ = [
    "ORBIT_DETERMINATION", "PROPAGATION", "EarlierOrbit", "Ephemeris", "FitInputs", "Hardware", "Maneuver", "Orbit",
    "OrbitRequest", "Point", "Propagation", "PropagationRequest", "Residuals", "Score", "Scores", "Selection",
    "TrackedOrbit", "export_propagation", "get_orbit", "get_propagation", "hardware_of", "list_orbits", "list_scores",
    "load_evidence", "new_telemetry_agrees", "newest_state", "orbits_to_score", "request_fit", "request_propagation",
    "residuals_of", "scores_of", "select_ephemerides", "select_evidence", "smoothed_states", "still_holds",
    "store_scored", "store_solution", "track_orbits", "tracked_orbits",
]  # fmt: skip
