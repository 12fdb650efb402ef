"""Which set of a class test was printed for each pupil."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0023"
down_revision = "0022"


def upgrade() -> None:
    test, learner = (sa.ForeignKey(f"{name}.id", ondelete="CASCADE") for name in ("timed_tests", "learners"))
    op.create_table(
        "printed_copies",
        sa.Column("test_id", Id, test, primary_key=True, autoincrement=False),
        sa.Column("learner_id", Id, learner, primary_key=True, index=True),
        sa.Column("paper", sa.Integer, nullable=False),
    )
