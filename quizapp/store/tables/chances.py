"""What the learner model expected of a candidate when they began a mock."""

from sqlalchemy import JSON, Column, ForeignKey, Integer, Table

from quizapp.store.schema import Id, metadata

sitting_chances = Table(
    "sitting_chances",
    metadata,
    Column(
        "sitting_id", Id, ForeignKey("sittings.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    ),
    Column("answers_before", Integer, nullable=False),  # How many the model had learnt from.
    Column("chances", JSON, nullable=False),  # Of a right answer to each question, in order.
)
