"""Papers that are still being put together, and the logos for their headings."""

from sqlalchemy import JSON, Boolean, Column, String, Table

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata

# A draft is the rows with one token. Each has the whole form, as it stood after one change.
draft_steps = Table(
    "draft_steps",
    metadata,
    Column("id", Id, primary_key=True),
    Column("token", String, nullable=False, index=True, info=PRIVATE),
    # Looking makes no guest, so a visitor's steps belong to their browser.
    learner_column("owner_id", on_merge="move", download=True, is_work=False, nullable=True, index=True),
    Column("browser", String, nullable=False, index=True, info=PRIVATE),
    Column("page", String, nullable=False),
    Column("fields", JSON, nullable=False),
    Column("note", String, nullable=False),
    Column("lossy", Boolean, nullable=False),
    Column("made_at", UtcTime, nullable=False, index=True),
    sqlite_autoincrement=True,
)

school_logos = Table(
    "school_logos",
    metadata,
    learner_column("owner_id", on_merge="move_unless_present", download=True, is_work=True, primary_key=True),
    Column("digest", String, primary_key=True),
    Column("picture", JSON, nullable=False),
    Column("is_usual", Boolean, nullable=False),
    Column("used_at", UtcTime, nullable=False),
)
