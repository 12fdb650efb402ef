"""When the site could last save, and the times in each test when it could not."""

from sqlalchemy import BigInteger, Column, ForeignKey, Integer, Table

from quizapp.store.schema import Id, UtcTime, metadata

# One row, from the first time that a process runs the background jobs.
heartbeat = Table(
    "heartbeat",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("beat_at", UtcTime, nullable=False),
    Column("disk_full_at", UtcTime),  # When a process last told the others that a write found no room.
    Column("last_jump_ms", BigInteger, nullable=False),  # Negative where the clock was set back.
)

outages = Table(
    "outages",
    metadata,
    Column("id", Id, primary_key=True),
    Column("test_id", Id, ForeignKey("timed_tests.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("began_at", UtcTime, nullable=False),
    Column("ended_at", UtcTime, nullable=False),
    Column("writing", Integer, nullable=False),  # How many papers were under way.
)
