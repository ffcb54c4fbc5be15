"""Gathering what is known of a spacecraft.

It goes in two steps. `select_evidence` writes down which configuration, burns and telemetry count;
`load_evidence` builds the evidence from that selection alone, at any later time.
"""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from sqlalchemy import Connection

from services.astro import frames
from services.astro.arrays import Floats, Ints
from services.astro.constants import DAY
from services.astro.environment import Environment
from services.astro.ephemeris import Ephemeris
from services.astro.time import Epoch
from services.commands.command_set import effects
from services.cycle.evidence import Evidence
from services.estimation import ground, relative
from services.estimation.determination import Observations
from services.estimation.element_sets import ElementSets
from services.estimation.measurements import Fixes
from services.formats.single_states import MEAN_ELEMENT_SIGMAS
from services.operations.commanding import SETS, UNCERTAIN
from services.operations.fleet import SPACECRAFT, STATIONS, SpacecraftRow, areas_since, burns_since, calibrations
from services.operations.orbits.arcs import default_arc, usual_arc_of, within
from services.operations.orbits.scores import track_record
from services.operations.orbits.selection import Hardware, KnownBurn, Selection, TelemetryArc
from services.operations.orbits.solutions import newest_state
from services.operations.telemetry import (
    ELEMENT_SET,
    END_OF_TIME,
    STATE,
    Chunk,
    StreamKey,
    any_withdrawn,
    by_stream,
    chunks_between,
    joined,
    last_chunks,
    last_of,
    with_sets_marked,
)
from services.shapes import values_of

Streams = Iterator[tuple[StreamKey, tuple[Ints, Floats, Floats]]]
# Burns this long before the arc still set when a thruster may next fire.
_BURN_MEMORY_S = 7 * DAY


def select_evidence(
    connection: Connection, spacecraft_id: str, start: Epoch | None, end: Epoch | None, counted_on: str | None = None
) -> Selection:
    spacecraft = SPACECRAFT.find(connection, spacecraft_id)
    latest = last_chunks(connection, spacecraft_id, end or END_OF_TIME)
    last = last_of(latest, end or END_OF_TIME)
    telemetry, found, arc_s = TelemetryArc(), list[Chunk](), None
    if last and (start is None or start <= last):
        if start:
            found = chunks_between(connection, spacecraft_id, start, last)
        else:
            arc_s = usual_arc_of(connection, spacecraft_id, latest)
            start, found = default_arc(connection, spacecraft_id, last, arc_s)
        telemetry = _arc_of(found, start, last)
    burns_from = (telemetry.start or start or end or Epoch(0)) + -_BURN_MEMORY_S
    stations = tuple({chunk.source for chunk in found if chunk.kind in ground.KINDS})
    only_fixes = all(chunk.kind in (STATE, ELEMENT_SET) for chunk in found)
    return Selection(
        telemetry=telemetry,
        stations={row.id: row.config for row in STATIONS.every(connection, id=stations)} if stations else {},
        earlier_orbit=None if only_fixes else newest_state(connection, spacecraft_id),
        calibrations=calibrations(connection, spacecraft, end),
        burns_from=burns_from,
        usual_arc_s=arc_s,
        track_record=track_record(connection, spacecraft_id, telemetry.end, bool(stations)),
        **values_of(hardware_of(connection, spacecraft, burns_from, counted_on)),
    )


def still_holds(connection: Connection, spacecraft_id: str, selection: Selection) -> bool:
    """Telemetry that has come since does not count against it."""
    now = hardware_of(connection, SPACECRAFT.find(connection, spacecraft_id), selection.burns_from)
    return now == selection.hardware and not any_withdrawn(connection, selection.telemetry.batches)


def _arc_of(found: Sequence[Chunk], start: Epoch, end: Epoch) -> TelemetryArc:
    digest, kept = hashlib.sha256(), []
    for chunk in found:
        inside = within(chunk.times, start, end)
        digest.update(chunk.times[inside].tobytes() + chunk.values[inside].tobytes())
        kept.append(chunk.times[inside])
    return TelemetryArc(
        start=Epoch(int(np.concatenate(kept).min())),
        end=end,
        batches=tuple(dict.fromkeys(chunk.batch_id for chunk, times in zip(found, kept, strict=True) if len(times))),
        count=sum(map(len, kept)),
        sha256=digest.hexdigest(),
    )


def hardware_of(
    connection: Connection, spacecraft: SpacecraftRow, burns_from: Epoch, counted_on: str | None = None
) -> Hardware:
    """A claimed set may or may not reach the spacecraft, unless it is of the cycle that is `counted_on`."""
    mass, flown = burns_since(connection, spacecraft, burns_from)
    areas = areas_since(connection, spacecraft.id, burns_from)
    uncertain = SETS.every(connection, spacecraft_id=spacecraft.id, status=UNCERTAIN)
    doubted = (row for row in uncertain if row.status == "in_doubt" or row.cycle_id != counted_on)
    ends = [*(row.end for row in flown if row.command_set_id), *(change.start for change in areas)]
    return Hardware(
        spacecraft=spacecraft.config,
        revision=spacecraft.revision,
        mass_before_burns_kg=round(mass, 9),
        burns=tuple(KnownBurn(**values_of(row.expected), id=row.id) for row in flown),
        areas=tuple((one.start, one.area_m2) for one in areas),
        in_doubt=tuple(command for row in doubted for command in row.commands),
        commanded_until=max(ends, default=None),
    )


def load_evidence(
    connection: Connection, spacecraft_id: str, selection: Selection, environment: Environment
) -> Evidence:
    spacecraft = selection.spacecraft.calibrated(selection.calibrations)
    if selection.followed_from:
        ephemeris = _ephemeris(connection, spacecraft_id, selection.telemetry, environment)
        nothing, body = observations_of(iter(()), {}, environment), spacecraft.body(spacecraft.mass_kg)
        return Evidence(spacecraft, body, (), nothing, ephemeris=ephemeris.unbroken_at(selection.followed_from))
    observations = observations_of(
        _streams(connection, spacecraft_id, selection.telemetry), selection.stations, environment
    )
    return Evidence(
        spacecraft,
        spacecraft.body(selection.mass_before_burns_kg),
        tuple(known.burn for known in selection.burns),
        replace(observations, earlier=selection.earlier_orbit, usual_rms=selection.track_record.by_sensor),
        selection.area_changes,
        effects(selection.in_doubt),
        selection.commanded_until,
        selection.track_record.noise_scales,
        selection.track_record.small_burns,
    )


def observations_of(streams: Streams, stations: Mapping[str, ground.Station], environment: Environment) -> Observations:
    fixes, tracking, sightings = [(np.empty(0, np.int64), np.empty((0, 6)), np.empty((0, 2)))], [], []
    sets = ElementSets.none()
    for (kind, source, frame), (epochs, numbers, sigmas) in streams:
        if kind == ELEMENT_SET:
            sets = ElementSets(epochs, numbers, sigmas[:, 0] / MEAN_ELEMENT_SIGMAS[0])
        elif kind == STATE:
            earth = environment.earth_orientation
            fixes.append((epochs, frames.convert(numbers, epochs, frames.frame_named(frame), "GCRF", earth), sigmas))
        elif kind in ground.KINDS:
            tracking.append(ground.GroundSeries(kind, source, stations[source], epochs, numbers, environment))
        else:
            sightings.append(relative.Sighting(kind, source, epochs, numbers, sigmas[:, 0]))
    epochs, states, sigmas = (np.concatenate(part) for part in zip(*fixes, strict=True))
    order = epochs.argsort()
    return Observations(
        Fixes(epochs[order], states[order], *sigmas[order].T), tuple(tracking), tuple(sightings), sets=sets
    )


def _ephemeris(connection: Connection, spacecraft_id: str, chosen: TelemetryArc, environment: Environment) -> Ephemeris:
    epochs, states = np.empty(0, np.int64), np.empty((0, 6))
    for batch in chosen.batches:
        streams = _streams(connection, spacecraft_id, replace(chosen, batches=(batch,)))
        if len((rows := observations_of(streams, {}, environment).fixes).epochs):
            kept = epochs < rows.epochs[0]
            epochs, states = np.append(epochs[kept], rows.epochs), np.vstack([states[kept], rows.states])
    return Ephemeris(epochs, states)


def _streams(connection: Connection, spacecraft_id: str, chosen: TelemetryArc) -> Streams:
    if chosen.span:
        found, batches = (
            chunks_between(connection, spacecraft_id, *chosen.span, withdrawn_too=True),
            set(chosen.batches),
        )
        yield from streams_within(connection, [chunk for chunk in found if chunk.batch_id in batches], *chosen.span)


def streams_within(connection: Connection, chunks: Sequence[Chunk], start: Epoch, end: Epoch) -> Streams:
    for key, stream in by_stream(with_sets_marked(connection, chunks)).items():
        epochs, numbers, sigmas = joined(stream)
        if (keep := within(epochs, start, end)).any():
            yield key, (epochs[keep], numbers[keep], sigmas[keep])
