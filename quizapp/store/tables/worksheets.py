"""Saved worksheets, and the files being made from them."""

from sqlalchemy import JSON, Column, ForeignKey, Integer, LargeBinary, String, Table, UniqueConstraint

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata

worksheets = Table(
    "worksheets",
    metadata,
    Column("id", Id, primary_key=True),
    # A teacher needs no account, so a worksheet is reason enough to keep a guest.
    learner_column("owner_id", on_merge="move", download=True, is_work=True, index=True),
    Column("title", String, nullable=False),
    Column("sets", Integer, nullable=False),
    Column("size", Integer, nullable=False),
    Column("created_at", UtcTime, nullable=False),
    Column("note", String, nullable=False),
    Column("ordered", JSON, nullable=False),
    # Every question as it was printed, as compressed JSON. It is written once, by the first job.
    Column("content", LargeBinary, info=PRIVATE),
    sqlite_autoincrement=True,
)

worksheet_jobs = Table(
    "worksheet_jobs",
    metadata,
    Column("id", Id, primary_key=True),
    Column("worksheet_id", Id, ForeignKey("worksheets.id", ondelete="CASCADE"), nullable=False),
    Column("format", String, nullable=False),
    Column("state", String, nullable=False, index=True),
    Column("percent", Integer, nullable=False),
    Column("tries", Integer, nullable=False),
    Column("ticket", String),
    Column("message", String, nullable=False),
    Column("touched_at", UtcTime, nullable=False),
    Column("key_file", LargeBinary),
    Column("file", LargeBinary),
    UniqueConstraint("worksheet_id", "format"),
    info=PRIVATE,
)
