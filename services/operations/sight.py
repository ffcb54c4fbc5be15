"""Line-of-sight studies, and turning one of their options into a cycle."""

from sqlalchemy import Connection

from services.astro.time import Epoch
from services.commands.cycle import know
from services.errors import ConflictError, InvalidInputError, PlanningError
from services.geo.geo_ei import GeoEi
from services.geo.restoration import Restoration, survey
from services.operations import cycles, documents, groups, jobs, schedules, studies
from services.operations.jobs import Commit, Work
from services.operations.records import Document

JOB, KIND = "line_of_sight", "line-of-sight"


def request(connection: Connection, group_id: str, options: Document, actor: str) -> Document:
    sights = groups.find(connection, group_id).config["strategy"].get("line_of_sight")
    if not sights:
        raise InvalidInputError(f"group {group_id} has no line_of_sight in its strategy")
    if "spacecraft_id" in options and not any(options["spacecraft_id"] in sight["between"] for sight in sights):
        raise InvalidInputError(f"{options['spacecraft_id']} is in none of the group's lines of sight")
    return jobs.submit(connection, JOB, {"group_id": group_id, "as_of": None, **options}, actor)


def compute(work: Work) -> Commit:
    gathered = cycles.gather(work)
    group, as_of = documents.group_from(gathered.inputs["group"]), Epoch.parse(gathered.inputs["as_of"])
    known = know(group, as_of, gathered.evidence, gathered.environment)
    if gathered.obstacle or known.situation is None or not isinstance(group.strategy, GeoEi):
        raise PlanningError(gathered.obstacle or known.reason or "the group is no longer a GEO slot")
    violations, options = survey(group.strategy, known.situation, work.request.get("spacecraft_id"))
    result = {
        "group_id": gathered.group.id,
        "group_revision": gathered.group.revision,
        "as_of": str(as_of),
        "violations": [{**vars(one), "start": str(one.start), "end": str(one.end)} for one in violations],
        "options": [_option(number, one, as_of) for number, one in enumerate(options, 1)],
        "warnings": known.warnings,
    }
    return lambda connection: studies.store(connection, KIND, work.request, result)


def _option(number: int, restoration: Restoration, as_of: Epoch) -> Document:
    option = restoration.option
    return {
        "number": number,
        "between": restoration.sight.between,
        "spacecraft_id": restoration.mover,
        "plane": option.plane,
        "restored_at": str(option.restored_at),
        "time_to_restore_s": option.restored_at - as_of,
        "delta_v_m_s": option.delta_v_m_s,
        "fuel_optimal": option.fuel_optimal,
        "impulses": [
            {"epoch": str(one.at), "axis": "RTN"[one.axis], "delta_v_m_s": one.delta_v_m_s} for one in option.impulses
        ],
    }


def choose(connection: Connection, id: str, number: int, actor: str) -> Document:
    study = studies.get(connection, KIND, id)
    if not 1 <= number <= len(study["options"]):
        raise InvalidInputError(f"the study has {len(study['options'])} options")
    if groups.find(connection, study["group_id"]).revision != study["group_revision"]:
        raise ConflictError("the group has changed since this study: ask for a new one")
    chosen = {"study_id": id, **study["options"][number - 1]}
    return schedules.submit_cycle(
        connection, {"group_id": study["group_id"], "as_of": study["as_of"], "line_of_sight": chosen}, actor
    )
