"""Marks entered from papers that were written by hand."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0018"
down_revision = "0017"

_FLAGS = {
    "timed_tests": ("paper_only", "own_questions"),
    "sittings": ("on_paper", "replaced"),
    "sitting_answers": ("left_out",),
}


def upgrade() -> None:
    for table, names in _FLAGS.items():
        for name in names:
            op.add_column(table, sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false()))
    op.create_table(
        "paper_rows",
        _part_of("sitting_id", "sittings"),
        sa.Column("paper", sa.Integer, nullable=False),
        sa.Column("absent", sa.Boolean, nullable=False),
        sa.Column("cells", sa.JSON, nullable=False),
    )
    worksheet = sa.ForeignKey("worksheets.id", ondelete="CASCADE")
    op.create_table(
        "marked_worksheets",
        _part_of("test_id", "timed_tests"),
        sa.Column("worksheet_id", Id, worksheet, nullable=False, index=True),
    )


def _part_of(name: str, parent: str) -> sa.Column[int]:
    key = sa.ForeignKey(f"{parent}.id", ondelete="CASCADE")
    return sa.Column(name, Id, key, primary_key=True, autoincrement=False)
