"""Co-teachers, students who moved, administrators and the record of what they do."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    op.add_column("learners", _flag("is_administrator"))
    op.create_index("ix_learners_is_administrator", "learners", ["is_administrator"])
    op.add_column("memberships", sa.Column("moved_to", Id))
    for name in ("holds_slip", "knows_of_administrators"):
        op.add_column("memberships", _flag(name))
    op.execute(
        "UPDATE memberships SET holds_slip = TRUE WHERE EXISTS ("
        "SELECT 1 FROM slips JOIN classes ON classes.teacher_id = slips.teacher_id "
        "WHERE slips.learner_id = memberships.learner_id AND classes.id = memberships.class_id)"
    )
    op.create_table(
        "co_teachers",
        _part_of_key("class_id", "classes"),
        _part_of_key("teacher_id", "learners", index=True),
        sa.Column("added_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "lent_banks",
        _part_of_key("homework_id", "homework"),
        _part_of_key("owner_id", "learners", index=True),
    )
    op.create_table(
        "site_acts",
        sa.Column("id", Id, primary_key=True),
        sa.Column("done_at", sa.DateTime, nullable=False),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("by_command", sa.Boolean, nullable=False),
        sa.Column("actor_id", Id, sa.ForeignKey("learners.id", ondelete="SET NULL"), index=True),
        sa.Column("account_id", Id, sa.ForeignKey("learners.id", ondelete="SET NULL"), index=True),
        sa.Column("class_id", Id, sa.ForeignKey("classes.id", ondelete="SET NULL"), index=True),
        sa.Column("detail", sa.String, nullable=False),
        sqlite_autoincrement=True,
    )


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false())


def _part_of_key(name: str, table: str, index: bool = False) -> sa.Column[int]:
    parent = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(name, Id, parent, primary_key=True, autoincrement=False, index=index)
