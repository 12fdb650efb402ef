"""Which version of the tables a database has, and the steps from one to the next."""

from sqlalchemy import Connection, inspect, text

from quizapp.resources import shipped_folder
from quizapp.store.errors import StoreError

MIGRATIONS = shipped_folder("migrations")


def known_revisions() -> list[str]:
    """Read from the file names, so that a start with nothing to do never imports Alembic."""
    files = sorted((MIGRATIONS / "versions").glob("[0-9][0-9][0-9][0-9]_*.py"))
    return [file.name[:4] for file in files]


def stored_revision(connection: Connection) -> str | None:
    """None for a database with nothing of ours in it. One from a newer release is refused."""
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    known = known_revisions()
    if revision is not None and revision not in known:
        raise StoreError(
            f"This data was written by a newer release of quizapp (data version {revision}; this release "
            f"knows up to {known[-1]}). Nothing was changed. Upgrade quizapp to open it."
        )
    return revision


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)
