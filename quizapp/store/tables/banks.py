"""Teachers' own questions."""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Index, Integer, String, Table, UniqueConstraint

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata

# A row's version changes with anything in its owner's bank, which is how every worker learns of a change.
banks = Table(
    "banks",
    metadata,
    learner_column("owner_id", on_merge="drop", download=False, is_work=False, primary_key=True),
    Column("version", String, nullable=False),
    info=PRIVATE,
)

bank_skills = Table(
    "bank_skills",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column("owner_id", on_merge="move_unless_present", download=True, is_work=True),
    Column("subject", String, nullable=False),
    Column("title", String, nullable=False),
    UniqueConstraint("owner_id", "subject", "title"),
    sqlite_autoincrement=True,
)

# One question, one set on a passage, or one template. History names it by its id, so an id is never reused.
bank_items = Table(
    "bank_items",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column("owner_id", on_merge="move", download=True, is_work=True),
    Column("kind", String, nullable=False),
    Column("skill", String, nullable=False),  # its id in the catalogue
    Column("level", Integer, nullable=False),
    Column("tags", JSON, nullable=False),
    Column("for_practice", Boolean, nullable=False),  # or it is kept for tests and worksheets
    Column("shared", Boolean, nullable=False),
    Column("fingerprint", String, nullable=False),
    Column("size", Integer, nullable=False),  # of the content, in bytes
    Column("revision", Integer, nullable=False),
    Column("created_at", UtcTime, nullable=False),
    Column("changed_at", UtcTime, nullable=False),
    Column("retired_at", UtcTime),
    Column("content", JSON, nullable=False),
    Index(None, "owner_id", "fingerprint"),
    sqlite_autoincrement=True,
)


# A file that has been read, and waits for its teacher to look it over.
bank_imports = Table(
    "bank_imports",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column("owner_id", on_merge="drop", download=False, is_work=False, index=True),
    Column("name", String, nullable=False),
    Column("created_at", UtcTime, nullable=False),
    info=PRIVATE,
    sqlite_autoincrement=True,
)

bank_import_items = Table(
    "bank_import_items",
    metadata,
    Column(
        "import_id",
        Id,
        ForeignKey("bank_imports.id", ondelete="CASCADE"),
        primary_key=True,
        autoincrement=False,
    ),
    Column("position", Integer, primary_key=True, autoincrement=False),
    Column("left_out", Boolean, nullable=False),
    Column("item", JSON, nullable=False),
    info=PRIVATE,
)
