"""Teachers' own questions."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0013"
down_revision = "0012"


def _owner(primary_key: bool = False) -> sa.Column[int]:
    learner = sa.ForeignKey("learners.id", ondelete="CASCADE")
    return sa.Column("owner_id", Id, learner, nullable=False, primary_key=primary_key, autoincrement=False)


def upgrade() -> None:
    op.create_table("banks", _owner(primary_key=True), sa.Column("version", sa.String, nullable=False))
    op.create_table(
        "bank_skills",
        sa.Column("id", Id, primary_key=True),
        _owner(),
        sa.Column("subject", sa.String, nullable=False),
        sa.Column("title", sa.String, nullable=False),
        sa.UniqueConstraint("owner_id", "subject", "title"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "bank_items",
        sa.Column("id", Id, primary_key=True),
        _owner(),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("skill", sa.String, nullable=False),
        sa.Column("level", sa.Integer, nullable=False),
        sa.Column("tags", sa.JSON, nullable=False),
        sa.Column("for_practice", sa.Boolean, nullable=False),
        sa.Column("shared", sa.Boolean, nullable=False),
        sa.Column("fingerprint", sa.String, nullable=False),
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("changed_at", sa.DateTime, nullable=False),
        sa.Column("retired_at", sa.DateTime),
        sa.Column("content", sa.JSON, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_bank_items_owner_id_fingerprint", "bank_items", ["owner_id", "fingerprint"])
    op.add_column("attempts", sa.Column("fixed_key", sa.String))
    op.add_column("attempts", sa.Column("repeated", sa.Boolean))
    is_fixed = sa.text("fixed_key IS NOT NULL")
    op.create_index(
        "ix_attempts_fixed_key_learner_id",
        "attempts",
        ["fixed_key", "learner_id"],
        sqlite_where=is_fixed,
        postgresql_where=is_fixed,
    )
    op.create_table(
        "bank_imports",
        sa.Column("id", Id, primary_key=True),
        _owner(),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_bank_imports_owner_id", "bank_imports", ["owner_id"])
    op.create_table(
        "bank_import_items",
        sa.Column(
            "import_id",
            Id,
            sa.ForeignKey("bank_imports.id", ondelete="CASCADE"),
            primary_key=True,
            autoincrement=False,
        ),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("left_out", sa.Boolean, nullable=False),
        sa.Column("item", sa.JSON, nullable=False),
    )
