"""Printed bubble sheets, the files in which they come back, and what was read from each page."""

from sqlalchemy import JSON, Column, ForeignKey, Integer, LargeBinary, String, Table, UniqueConstraint

from quizapp.store.schema import PRIVATE, Id, UtcTime, learner_column, metadata


def _test_column() -> Column[int]:
    key = ForeignKey("class_tests.test_id", ondelete="CASCADE")
    return Column("test_id", Id, key, nullable=False, index=True)


bubble_sheets = Table(
    "bubble_sheets",
    metadata,
    Column("code", String, primary_key=True),  # What its QR codes say.
    _test_column(),
    learner_column(on_merge="move", download=False, is_work=False, index=True),
    Column("paper", Integer, nullable=False),
    Column("questions", JSON, nullable=False),  # The number of each as printed, and how many options it has.
    info=PRIVATE,
)

# Also the queue of files to read.
scan_files = Table(
    "scan_files",
    metadata,
    Column("id", Id, primary_key=True),
    _test_column(),
    learner_column(
        "sent_by", on_merge="move", download=False, is_work=False, on_delete="SET NULL", index=True
    ),
    Column("name", String, nullable=False),
    Column("digest", String, nullable=False),
    Column("size", Integer, nullable=False),
    Column("sent_at", UtcTime, nullable=False),
    Column("state", String, nullable=False, index=True),
    Column("pages", Integer, nullable=False),  # 1 until it has been opened.
    Column("tries", Integer, nullable=False),
    Column("ticket", String),
    Column("touched_at", UtcTime, nullable=False),
    Column("content", LargeBinary),  # Until it has been read.
    UniqueConstraint("test_id", "digest"),
    info=PRIVATE,
    sqlite_autoincrement=True,
)

scan_pages = Table(
    "scan_pages",
    metadata,
    Column("id", Id, primary_key=True),
    Column("file_id", Id, ForeignKey("scan_files.id", ondelete="CASCADE"), nullable=False),
    Column("number", Integer, nullable=False),  # In the file, from 1.
    Column("outcome", String, nullable=False),  # "entered", "to-check", or why it is not used.
    Column("sheet", String, ForeignKey("bubble_sheets.code", ondelete="CASCADE"), index=True),
    Column("sheet_page", Integer),  # From 0.
    Column("readings", JSON, nullable=False),
    Column("picture", LargeBinary),  # Only while it waits for the teacher.
    UniqueConstraint("file_id", "number"),
    info=PRIVATE,
    # A form that is open in another tab must never confirm a different page.
    sqlite_autoincrement=True,
)
