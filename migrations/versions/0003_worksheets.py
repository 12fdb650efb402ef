"""Saved worksheets, and the files being made from them."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "worksheets",
        sa.Column("id", Id, primary_key=True),
        sa.Column("owner_id", Id, sa.ForeignKey("learners.id", ondelete="CASCADE"), nullable=False),
        sa.Column("title", sa.String, nullable=False),
        sa.Column("sets", sa.Integer, nullable=False),
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("note", sa.String, nullable=False),
        sa.Column("ordered", sa.JSON, nullable=False),
        sa.Column("content", sa.LargeBinary),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_worksheets_owner_id", "worksheets", ["owner_id"])
    op.create_table(
        "worksheet_jobs",
        sa.Column("id", Id, primary_key=True),
        sa.Column("worksheet_id", Id, sa.ForeignKey("worksheets.id", ondelete="CASCADE"), nullable=False),
        sa.Column("format", sa.String, nullable=False),
        sa.Column("state", sa.String, nullable=False),
        sa.Column("percent", sa.Integer, nullable=False),
        sa.Column("tries", sa.Integer, nullable=False),
        sa.Column("ticket", sa.String),
        sa.Column("message", sa.String, nullable=False),
        sa.Column("touched_at", sa.DateTime, nullable=False),
        sa.Column("key_file", sa.LargeBinary),
        sa.Column("file", sa.LargeBinary),
        sa.UniqueConstraint("worksheet_id", "format"),
    )
    op.create_index("ix_worksheet_jobs_state", "worksheet_jobs", ["state"])
