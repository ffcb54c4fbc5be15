"""A group's cycle: gather, compute, record.
It owns the cycles on record, with their reviews, tracks, replays and schedules.
"""

from services.operations.cycles.compute import outcome_of
from services.operations.cycles.gather import gather_inputs, loaded
from services.operations.cycles.history import (
    CYCLES,
    Cycle,
    CycleRow,
    get_cycle,
    latest_cycle,
    list_cycles,
    trail_of_cycle,
)
from services.operations.cycles.inputs import (
    AXES,
    ChosenOption,
    CycleInputs,
    CycleJob,
    CycleRequest,
    RestoringImpulse,
    RestoringOption,
)
from services.operations.cycles.replay import REPLAY, REPLAYS, Replay, request_replay
from services.operations.cycles.run import CYCLE, queue_of, request_cycle, submit_cycle
from services.operations.cycles.schedules import start_due_cycles
from services.operations.cycles.terms import standing_cycle, terms_of
from services.operations.cycles.tracks import CycleTracks, Tracks, tracks_of_cycle, tracks_of_group
from services.operations.cycles.waivers import waive

__all__ = [
    "AXES", "CYCLE", "CYCLES", "REPLAY", "REPLAYS", "ChosenOption", "Cycle", "CycleInputs", "CycleJob", "CycleRequest",
    "CycleRow", "CycleTracks", "Replay", "RestoringImpulse", "RestoringOption", "Tracks", "gather_inputs", "get_cycle",
    "latest_cycle", "list_cycles", "loaded", "outcome_of", "queue_of", "request_cycle", "request_replay",
    "standing_cycle", "start_due_cycles", "submit_cycle", "terms_of", "tracks_of_cycle", "tracks_of_group",
    "trail_of_cycle", "waive",
]  # fmt: skip
