"""What the app processes on one database share."""

from sqlalchemy import Column, Integer, String, Table

from quizapp.store.schema import UtcTime, metadata

installation = Table(
    "installation",
    metadata,
    Column("name", String, primary_key=True),
    Column("value", String, nullable=False),
)

throttles = Table(
    "throttles",
    metadata,
    Column("key_hash", String, primary_key=True),
    Column("spent", Integer, nullable=False),
    Column("resets_at", UtcTime, nullable=False),
)
