"""Papers of the week, and the chances with which a mock began."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    test = sa.ForeignKey("timed_tests.id", ondelete="CASCADE")
    op.create_table(
        "weekly_papers",
        sa.Column("week", sa.Date, primary_key=True),
        sa.Column("pattern", sa.String, primary_key=True),
        sa.Column("test_id", Id, test, nullable=False, unique=True),
    )
    sitting = sa.ForeignKey("sittings.id", ondelete="CASCADE")
    op.create_table(
        "sitting_chances",
        sa.Column("sitting_id", Id, sitting, primary_key=True, autoincrement=False),
        sa.Column("answers_before", sa.Integer, nullable=False),
        sa.Column("chances", sa.JSON, nullable=False),
    )
