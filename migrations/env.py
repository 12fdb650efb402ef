"""Alembic's entry point. quizapp.store.migrate hands it a connection that is already in a transaction."""

from alembic import context

from quizapp.store.schema import metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    transactional_ddl=True,
)
context.run_migrations()
