"""The audit trail in the database."""

import psycopg
import pytest

pytestmark = pytest.mark.core


@pytest.mark.parametrize(
    "statement", ["UPDATE audit_entries SET actor = 'x'", "DELETE FROM audit_entries", "TRUNCATE audit_entries"]
)
def test_the_database_refuses_to_change_the_trail(server, statement):
    with psycopg.connect(server.database_url) as connection, pytest.raises(psycopg.Error, match="append-only"):
        connection.execute(statement)
