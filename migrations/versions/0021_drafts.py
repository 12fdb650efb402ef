"""The steps of papers that are being put together, and schools' logos."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0021"
down_revision = "0020"


def upgrade() -> None:
    op.create_table(
        "draft_steps",
        sa.Column("id", Id, primary_key=True),
        sa.Column("token", sa.String, nullable=False, index=True),
        sa.Column("owner_id", Id, _learner(), index=True),
        sa.Column("browser", sa.String, nullable=False, index=True),
        sa.Column("page", sa.String, nullable=False),
        sa.Column("fields", sa.JSON, nullable=False),
        sa.Column("note", sa.String, nullable=False),
        sa.Column("lossy", sa.Boolean, nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False, index=True),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "school_logos",
        sa.Column("owner_id", Id, _learner(), primary_key=True, autoincrement=False),
        sa.Column("digest", sa.String, primary_key=True),
        sa.Column("picture", sa.JSON, nullable=False),
        sa.Column("is_usual", sa.Boolean, nullable=False),
        sa.Column("used_at", sa.DateTime, nullable=False),
    )


def _learner() -> sa.ForeignKey:
    return sa.ForeignKey("learners.id", ondelete="CASCADE")
