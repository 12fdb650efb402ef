"""Which timed test is each pattern's paper of the week."""

from sqlalchemy import Column, Date, ForeignKey, String, Table

from quizapp.store.schema import Id, metadata

weekly_papers = Table(
    "weekly_papers",
    metadata,
    Column("week", Date, primary_key=True),  # Its Monday, in India.
    Column("pattern", String, primary_key=True),
    Column("test_id", Id, ForeignKey("timed_tests.id", ondelete="CASCADE"), nullable=False, unique=True),
)
