"""Questions that a learner wants to see again."""

from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    ForeignKey,
    Integer,
    Label,
    String,
    Table,
    UniqueConstraint,
    func,
    select,
)

from quizapp.store.schema import (
    PRIVATE,
    Id,
    UtcTime,
    downloaded_as,
    index_where_set,
    learner_column,
    metadata,
)
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.sittings import paper_questions

# It holds no copy of its question, so a key that a teacher corrects is corrected here too.
bookmarks = Table(
    "bookmarks",
    metadata,
    Column("id", Id, primary_key=True),
    learner_column(on_merge="move", download=True, is_work=True, index=True),
    # Where it was asked: a sitting, or a round of practice.
    Column("in_test", Boolean, nullable=False),
    Column("occasion", Id, nullable=False),
    Column("position", Integer, nullable=False),
    Column("skill", String, nullable=False),
    Column("created_at", UtcTime, nullable=False),
    # A row has one of these two. A test's question may have been left, and so have no attempt.
    Column("attempt_id", Id, ForeignKey("attempts.id", ondelete="CASCADE"), info=PRIVATE),
    Column(
        "paper_question_id",
        Id,
        ForeignKey("paper_questions.id"),
        info=downloaded_as(lambda table: QUESTION_KEPT),
    ),
    # Its last turn in a round of bookmarks.
    Column("asked_at", UtcTime, info=PRIVATE),
    Column("asked_in", Id, info=PRIVATE),
    UniqueConstraint("in_test", "occasion", "position"),
    index_where_set("attempt_id"),
    index_where_set("paper_question_id"),
    sqlite_autoincrement=True,
)


def _of_the_question(name: str) -> Label[Any]:
    in_practice = select(attempts.c[name]).where(attempts.c.id == bookmarks.c.attempt_id)
    in_a_test = select(paper_questions.c[name]).where(paper_questions.c.id == bookmarks.c.paper_question_id)
    either = (each.correlate(bookmarks).scalar_subquery() for each in (in_practice, in_a_test))
    return func.coalesce(*either).label(name)


QUESTION_KEPT: Label[Any] = _of_the_question("question")
DIFFICULTY_KEPT = _of_the_question("difficulty")
