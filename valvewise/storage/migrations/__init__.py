"""Alembic's migrations of the database. Add a file under versions/, and its revision to REVISIONS."""

from pathlib import Path

from sqlalchemy import Connection

# Oldest first. Listed here so that a current database is recognised without importing Alembic.
REVISIONS = ("0001", "0002", "0003")
VERSION_TABLE = "valvewise_schema"


def upgrade(connection: Connection) -> None:
    """Bring the schema up to date, inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, "head")
