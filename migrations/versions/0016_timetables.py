"""When the locked sections of a sitting end."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"


def upgrade() -> None:
    op.add_column("sittings", sa.Column("timetable", sa.JSON))
