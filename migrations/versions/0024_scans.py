"""Bubble sheets, and the photos and scans in which they come back."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0024"
down_revision = "0023"


def upgrade() -> None:
    op.create_table(
        "bubble_sheets",
        sa.Column("code", sa.String, primary_key=True),
        _link("test_id", "class_tests.test_id"),
        _link("learner_id", "learners.id"),
        sa.Column("paper", sa.Integer, nullable=False),
        sa.Column("questions", sa.JSON, nullable=False),
    )
    op.create_table(
        "scan_files",
        sa.Column("id", Id, primary_key=True),
        _link("test_id", "class_tests.test_id"),
        sa.Column("sent_by", Id, sa.ForeignKey("learners.id", ondelete="SET NULL"), index=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("digest", sa.String, nullable=False),
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("sent_at", sa.DateTime, nullable=False),
        sa.Column("state", sa.String, nullable=False, index=True),
        sa.Column("pages", sa.Integer, nullable=False),
        sa.Column("tries", sa.Integer, nullable=False),
        sa.Column("ticket", sa.String),
        sa.Column("touched_at", sa.DateTime, nullable=False),
        sa.Column("content", sa.LargeBinary),
        sa.UniqueConstraint("test_id", "digest"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "scan_pages",
        sa.Column("id", Id, primary_key=True),
        sa.Column("file_id", Id, sa.ForeignKey("scan_files.id", ondelete="CASCADE"), nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("outcome", sa.String, nullable=False),
        sa.Column("sheet", sa.String, sa.ForeignKey("bubble_sheets.code", ondelete="CASCADE"), index=True),
        sa.Column("sheet_page", sa.Integer),
        sa.Column("readings", sa.JSON, nullable=False),
        sa.Column("picture", sa.LargeBinary),
        sa.UniqueConstraint("file_id", "number"),
        sqlite_autoincrement=True,
    )


def _link(name: str, target: str) -> sa.Column[int]:
    return sa.Column(name, Id, sa.ForeignKey(target, ondelete="CASCADE"), nullable=False, index=True)
