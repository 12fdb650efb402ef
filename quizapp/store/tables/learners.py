"""Who people are, and which browsers they are signed in on."""

from sqlalchemy import Boolean, Column, String, Table, false

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata

learners = Table(
    "learners",
    metadata,
    Column("id", Id, primary_key=True),
    Column("username", String, unique=True),  # A guest has none.
    Column("display_name", String, nullable=False),
    Column("is_teacher", Boolean, nullable=False),
    Column("time_zone", String, nullable=False),
    Column("created_at", UtcTime, nullable=False),
    Column("password_hash", String, info=PRIVATE),
    Column("recovery_hash", String, info=PRIVATE),
    # Every administrator is a teacher too.
    Column("is_administrator", Boolean, nullable=False, server_default=false(), index=True, info=PRIVATE),
    # A deleted learner's number must never pass to someone else.
    sqlite_autoincrement=True,
)

sign_ins = Table(
    "sign_ins",
    metadata,
    Column("token_hash", String, primary_key=True),
    learner_column(on_merge="drop", download=False, is_work=False, index=True),
    Column("expires_at", UtcTime, nullable=False),
    Column("remembered", Boolean, nullable=False),
)

invitations = Table(
    "invitations",
    metadata,
    Column("token_hash", String, primary_key=True),
    # Nobody invites the first teacher.
    learner_column("invited_by", on_merge="drop", download=False, is_work=False, nullable=True, index=True),
    Column("expires_at", UtcTime, nullable=False),
)
