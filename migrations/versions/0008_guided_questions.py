"""A practice question may be done a step at a time."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("rounds", sa.Column("guidance", sa.JSON))
    op.add_column("attempts", sa.Column("guidance", sa.JSON))
