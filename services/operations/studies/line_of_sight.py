"""Line-of-sight studies, and turning one of their options into a cycle."""

from typing import Annotated

from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Connection

from services.astro.time import Epoch, Time
from services.cycle.orbits import NoOrbits, determine_orbits
from services.errors import ConflictError, InvalidInputError, PlanningError
from services.geo.geo_ei import GeoEi
from services.geo.line_of_sight import Violation
from services.geo.restoration import Restoration, survey
from services.operations.cycles import (
    AXES,
    ChosenOption,
    CycleJob,
    RestoringImpulse,
    RestoringOption,
    gather_inputs,
    submit_cycle,
)
from services.operations.fleet import find_group
from services.operations.platform import UNSTORED, Commit, Job, JobKind, ResultKind, Work
from services.operations.telemetry import pinned_environment
from services.shapes import Answer, Id, Request, about, values_of


class LineOfSightRequest(Request):
    as_of: Time | None = None
    spacecraft_id: Annotated[Id | None, about("Which member burns; by default the second of each pair")] = None


class LineOfSightStudy(Answer):
    id: str
    group_id: str
    group_revision: SkipJsonSchema[int]
    as_of: Epoch
    violations: list[Violation]
    options: list[RestoringOption]
    warnings: list[str]


class _StudyJob(LineOfSightRequest):
    group_id: str


def request_line_of_sight(connection: Connection, group_id: str, asked: LineOfSightRequest, actor: str) -> Job:
    slot = find_group(connection, group_id).config.strategy
    if not (isinstance(slot, GeoEi) and slot.line_of_sight):
        raise InvalidInputError(f"group {group_id} has no line_of_sight in its strategy")
    if asked.spacecraft_id and not any(asked.spacecraft_id in line.between for line in slot.line_of_sight):
        raise InvalidInputError(f"{asked.spacecraft_id} is in none of the group's lines of sight")
    return LINE_OF_SIGHT.submit(connection, _StudyJob(**values_of(asked), group_id=group_id), actor)


def _study(work: Work, asked: _StudyJob) -> Commit:
    environment = pinned_environment(work)
    with work.snapshot() as connection:
        gathered = gather_inputs(connection, CycleJob(group_id=asked.group_id, as_of=asked.as_of), environment)
    inputs = gathered.inputs
    known = determine_orbits(inputs.group, inputs.as_of, gathered.evidence, environment)
    if isinstance(known, NoOrbits):
        raise PlanningError(inputs.obstacle or known.reason)
    if inputs.obstacle or not isinstance(known.strategy, GeoEi):
        raise PlanningError(inputs.obstacle or "the group is no longer a GEO slot")
    violations, options = survey(known.strategy, known.situation, asked.spacecraft_id)
    study = LineOfSightStudy(
        id=UNSTORED,
        group_id=inputs.group_id,
        group_revision=inputs.group_revision,
        as_of=inputs.as_of,
        violations=violations,
        options=[_option(number, one, inputs.as_of) for number, one in enumerate(options, 1)],
        warnings=known.warnings,
    )
    return lambda connection: LINE_OF_SIGHT_STUDIES.store(connection, asked, study)


LINE_OF_SIGHT = JobKind("line_of_sight", _StudyJob, _study)
LINE_OF_SIGHT_STUDIES = ResultKind("line-of-sight", LineOfSightStudy)


def _option(number: int, restoration: Restoration, as_of: Epoch) -> RestoringOption:
    option = restoration.option
    return RestoringOption(
        number=number,
        between=restoration.line.between,
        spacecraft_id=restoration.mover,
        plane=option.plane,
        restored_at=option.restored_at,
        time_to_restore_s=option.restored_at - as_of,
        delta_v_m_s=option.delta_v_m_s,
        fuel_optimal=option.fuel_optimal,
        impulses=[RestoringImpulse(epoch=i.at, axis=AXES[i.axis], delta_v_m_s=i.delta_v_m_s) for i in option.impulses],
    )


def choose_option(connection: Connection, id: str, number: int, actor: str) -> Job:
    study = LINE_OF_SIGHT_STUDIES.get(connection, id)
    if not 1 <= number <= len(study.options):
        raise InvalidInputError(f"the study has {len(study.options)} options")
    if find_group(connection, study.group_id).revision != study.group_revision:
        raise ConflictError("the group has changed since this study: ask for a new one")
    chosen = ChosenOption(**values_of(study.options[number - 1]), study_id=id)
    return submit_cycle(connection, CycleJob(group_id=study.group_id, as_of=study.as_of, line_of_sight=chosen), actor)
