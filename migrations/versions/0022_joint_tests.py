"""One test for several classes."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0022"
down_revision = "0021"


def upgrade() -> None:
    op.add_column("timed_tests", sa.Column("joint_id", Id))
    is_set = sa.text("joint_id IS NOT NULL")
    op.create_index(
        "ix_timed_tests_joint_id", "timed_tests", ["joint_id"], sqlite_where=is_set, postgresql_where=is_set
    )
