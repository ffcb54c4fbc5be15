"""One query for all that the safety of a group's commands depends on, so that the gate can compare it cheaply."""

from collections.abc import Sequence

from sqlalchemy import Connection, text

from db.measurements import CHUNK_SPAN_NS
from db.rows import Record

_SHARING = """
    group_members ours
    JOIN group_members shared ON shared.spacecraft_id = ours.spacecraft_id AND shared.group_id <> ours.group_id
    JOIN group_members theirs ON theirs.group_id = shared.group_id AND theirs.spacecraft_id <> ours.spacecraft_id
    WHERE ours.group_id = :group AND ours.commanded
"""
_NEIGHBOURS = text(f"""
    SELECT ours.spacecraft_id AS member_id, theirs.spacecraft_id AS neighbour_id, theirs.group_id FROM {_SHARING}
    ORDER BY 1, 2, 3
""")
# Whether spacecraft s is known here only as a slot's neighbour, which no group commands.
_IS_FOREIGN = """(
    SELECT coalesce(bool_and(NOT m.commanded AND g.config -> 'strategy' ->> 'kind' = 'geo_ei'), false)
    FROM group_members m JOIN groups g ON g.id = m.group_id WHERE m.spacecraft_id = s.id
)"""
_FOREIGN = text(f"SELECT {_IS_FOREIGN} FROM spacecraft s WHERE s.id = :id")
_FACTS = text(f"""
    WITH own AS (SELECT id, spacecraft_id, status, execution FROM command_sets WHERE cycle_id = CAST(:cycle AS uuid))
    SELECT
        s.id,
        (SELECT coalesce(max(serial), 0) FROM telemetry_batches WHERE spacecraft_id = s.id) AS batch,
        (SELECT max(last_ns) FROM measurement_chunks WHERE spacecraft_id = s.id AND NOT withdrawn AND first_ns > (
            SELECT max(first_ns) FROM measurement_chunks WHERE spacecraft_id = s.id AND NOT withdrawn
        ) - {CHUNK_SPAN_NS}) AS last_ns,
        CASE WHEN {_IS_FOREIGN} THEN EXISTS (
            SELECT FROM telemetry_batches WHERE spacecraft_id = s.id AND format = 'oem' AND withdrawal IS NULL
        ) ELSE false END AS published,
        concat_ws(' ',
            (SELECT count(*) FROM telemetry_batches WHERE spacecraft_id = s.id AND withdrawal IS NOT NULL),
            (SELECT max(serial) FROM environment_versions),
            (SELECT md5(string_agg(CAST(config AS text), '' ORDER BY id)) FROM stations)
        ) AS setting,
        md5(concat_ws('|',
            CAST(s.config AS jsonb) - CAST(:spacecraft_labels AS text[]),
            round(CAST(s.spent_before_kg AS numeric), 9),
            (SELECT string_agg(concat(g.id, CAST(g.config AS jsonb) - CAST(:group_labels AS text[])), '' ORDER BY g.id)
                FROM group_members m JOIN groups g ON g.id = m.group_id WHERE m.spacecraft_id = s.id),
            (SELECT string_agg(concat_ws(' ', serial, start_ns, end_ns), ',' ORDER BY serial) FROM burns
                WHERE spacecraft_id = s.id AND status IN ('uplinked', 'executed')
                AND (command_set_id IS NULL OR command_set_id NOT IN (SELECT id FROM own))),
            (SELECT string_agg(concat_ws(' ', serial, start_ns), ',' ORDER BY serial) FROM area_changes
                WHERE spacecraft_id = s.id AND command_set_id NOT IN (SELECT id FROM own)),
            (SELECT string_agg(CAST(id AS text), ',' ORDER BY serial) FROM command_sets
                WHERE spacecraft_id = s.id AND status IN ('claimed', 'in_doubt') AND id NOT IN (SELECT id FROM own))
        )) AS facts,
        own.status,
        own.execution
    FROM spacecraft s LEFT JOIN own ON own.spacecraft_id = s.id
    WHERE s.id = ANY (ARRAY (
        SELECT spacecraft_id FROM group_members WHERE group_id = :group
        UNION SELECT theirs.spacecraft_id FROM {_SHARING}
    ))
    ORDER BY s.id
""")


def neighbours(connection: Connection, group_id: str) -> Sequence[Record]:
    """Each commanded member with each spacecraft that shares another group with it, and that group."""
    return connection.execute(_NEIGHBOURS, {"group": group_id}).all()


def is_foreign(connection: Connection, spacecraft_id: str) -> bool:
    return bool(connection.scalar(_FOREIGN, {"id": spacecraft_id}))


def facts(
    connection: Connection, group_id: str, cycle_id: str | None, spacecraft_labels: list[str], group_labels: list[str]
) -> Sequence[Record]:
    """A row for each member and neighbour. Labels are the settings to leave out.

    The cycle's own sets are left out of `facts`, and given by their status and execution instead.
    """
    values = {
        "group": group_id,
        "cycle": cycle_id,
        "spacecraft_labels": spacecraft_labels,
        "group_labels": group_labels,
    }
    return connection.execute(_FACTS, values).all()
