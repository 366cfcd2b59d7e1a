"""Alembic's entry point. It runs on the connection that `upgrade` hands over."""

import logging

from alembic import context

from valvewise.storage.migrations import VERSION_TABLE

logging.getLogger("alembic").setLevel(logging.WARNING)
context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
