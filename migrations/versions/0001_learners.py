"""Learners, their sign-ins, invitations to teach, and what app processes share."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "learners",
        sa.Column("id", Id, primary_key=True),
        sa.Column("username", sa.String, unique=True),
        sa.Column("display_name", sa.String, nullable=False),
        sa.Column("is_teacher", sa.Boolean, nullable=False),
        sa.Column("time_zone", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("password_hash", sa.String),
        sa.Column("recovery_hash", sa.String),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "sign_ins",
        sa.Column("token_hash", sa.String, primary_key=True),
        sa.Column("learner_id", Id, sa.ForeignKey("learners.id", ondelete="CASCADE"), nullable=False),
        sa.Column("expires_at", sa.DateTime, nullable=False),
        sa.Column("remembered", sa.Boolean, nullable=False),
    )
    op.create_index("ix_sign_ins_learner_id", "sign_ins", ["learner_id"])
    op.create_table(
        "invitations",
        sa.Column("token_hash", sa.String, primary_key=True),
        sa.Column("invited_by", Id, sa.ForeignKey("learners.id", ondelete="CASCADE")),
        sa.Column("expires_at", sa.DateTime, nullable=False),
    )
    op.create_index("ix_invitations_invited_by", "invitations", ["invited_by"])
    op.create_table(
        "installation",
        sa.Column("name", sa.String, primary_key=True),
        sa.Column("value", sa.String, nullable=False),
    )
    op.create_table(
        "throttles",
        sa.Column("key_hash", sa.String, primary_key=True),
        sa.Column("spent", sa.Integer, nullable=False),
        sa.Column("resets_at", sa.DateTime, nullable=False),
    )
