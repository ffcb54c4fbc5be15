"""Draft a migration from the difference between db/tables.py and the migrations so far.

python -m scripts.new_migration 0002 "What it adds"
"""

import sys
import tempfile
from pathlib import Path

from alembic import command

from cli.postgres import embedded_postgres
from db import engine

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, embedded_postgres(Path(folder)) as server:
        database = engine.connect(server.database_url, pooled=False)
        engine.migrate(database)
        config = engine.alembic_config()
        with database.begin() as connection:
            config.attributes["connection"] = connection
            command.revision(config, sys.argv[2], autogenerate=True, rev_id=sys.argv[1])
