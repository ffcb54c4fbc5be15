"""What comes in from outside.
It owns batches of measurements, their packed chunks, and the environment's tables.
"""

from services.operations.telemetry.batches import (
    BATCHES,
    EPHEMERIS,
    Batch,
    BatchRow,
    any_withdrawn,
    list_batches,
    with_sets_marked,
    withdraw_batch,
)
from services.operations.telemetry.chunks import (
    ELEMENT_SET,
    END_OF_TIME,
    STATE,
    Chunk,
    StreamKey,
    by_stream,
    chunks_between,
    chunks_since_batch,
    joined,
    last_chunks,
    last_epoch,
    last_of,
)
from services.operations.telemetry.environments import (
    ENVIRONMENT_REFRESH,
    EnvironmentInUse,
    EnvironmentVersion,
    Refresh,
    current_environment,
    environment_in_use,
    environment_versions,
    get_environment_version,
    list_environment_versions,
    load_environment,
    pinned_environment,
    request_refresh,
    upload_environment,
)
from services.operations.telemetry.ingest import NothingUsableError, Receipt, ingest_telemetry

__all__ = [
    "BATCHES", "ELEMENT_SET", "END_OF_TIME", "ENVIRONMENT_REFRESH", "EPHEMERIS", "STATE", "Batch", "BatchRow", "Chunk",
    "EnvironmentInUse", "EnvironmentVersion", "NothingUsableError", "Receipt", "Refresh", "StreamKey", "any_withdrawn",
    "by_stream", "chunks_between", "chunks_since_batch", "current_environment", "environment_in_use",
    "environment_versions", "get_environment_version", "ingest_telemetry", "joined", "last_chunks", "last_epoch",
    "last_of", "list_batches", "list_environment_versions", "load_environment", "pinned_environment", "request_refresh",
    "upload_environment", "with_sets_marked", "withdraw_batch",
]  # fmt: skip
