"""Whose name is on each set of a class's worksheet, and the level that it was made for."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    worksheet = sa.ForeignKey("worksheets.id", ondelete="CASCADE")
    op.create_table(
        "named_sets",
        sa.Column("worksheet_id", Id, worksheet, primary_key=True, autoincrement=False),
        sa.Column("place", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column(
            "class_id", Id, sa.ForeignKey("classes.id", ondelete="CASCADE"), nullable=False, index=True
        ),
        sa.Column(
            "learner_id", Id, sa.ForeignKey("learners.id", ondelete="CASCADE"), nullable=False, index=True
        ),
        sa.Column("stuck_left_out", sa.JSON, nullable=False),
    )
    op.add_column("class_worksheets", sa.Column("audience", sa.String))
