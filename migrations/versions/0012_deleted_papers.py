"""The note that a class test keeps of someone who opened it and deleted themselves."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_table(
        "deleted_papers",
        sa.Column("id", Id, primary_key=True),
        sa.Column("test_id", Id, sa.ForeignKey("class_tests.test_id", ondelete="CASCADE"), nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("roll", sa.String, nullable=False),
        sa.Column("started_at", sa.DateTime, nullable=False),
    )
    op.create_index("ix_deleted_papers_test_id", "deleted_papers", ["test_id"])
