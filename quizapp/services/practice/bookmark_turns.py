"""A round of bookmarks. Each comes in turn, as its kind with new numbers wherever that can be made."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from random import Random

from sqlalchemy import Connection, select, update

from quizapp.errors import QuizError
from quizapp.learning.reasons import Reason
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import Question
from quizapp.services.practice.bookmarks import Bookmark, find_bookmarks
from quizapp.services.practice.focus import Focus
from quizapp.services.practice.next_question import options_for
from quizapp.store.tables.bookmarks import bookmarks

NEW_NUMBERS, SAME_QUESTION = Reason("bookmark"), Reason("bookmark-same")
NO_MORE_BOOKMARKS = Reason("after-bookmarks")
_DRAWS = 8


@dataclass(frozen=True, slots=True)
class BookmarkTurn:
    bookmark_id: int
    question: Question
    reason: Reason
    difficulty: float
    exam_seconds: int | None


def next_bookmark(
    connection: Connection,
    catalogue: Catalogue,
    learner_id: int,
    round_id: int | None,
    typed: bool,
    rng: Random,
) -> BookmarkTurn | None:
    """The one that has waited longest. A question that cannot change comes only once in a round."""
    waiting = (
        select(bookmarks.c.id, bookmarks.c.asked_in)
        .where(bookmarks.c.learner_id == learner_id)
        .order_by(bookmarks.c.asked_at.nulls_first(), bookmarks.c.id.desc())
    )
    for bookmark_id, asked_in in connection.execute(waiting).all():
        for bookmark in find_bookmarks(connection, bookmarks.c.id == bookmark_id):
            turn = _turn_of(bookmark, catalogue, typed, rng)
            if turn and (turn.reason == NEW_NUMBERS or round_id is None or asked_in != round_id):
                return turn
    return None


def note_turn(connection: Connection, bookmark_id: int, round_id: int, now: datetime) -> None:
    connection.execute(update(bookmarks).filter_by(id=bookmark_id).values(asked_at=now, asked_in=round_id))


def skills_of_bookmarks(connection: Connection, catalogue: Catalogue, learner_id: int) -> Focus:
    """What fills a round when its bookmarks have run out."""
    kept = set(connection.scalars(select(bookmarks.c.skill).where(bookmarks.c.learner_id == learner_id)))
    return Focus(skills=tuple(sorted(kept & catalogue.skills.keys())))


def _turn_of(bookmark: Bookmark, catalogue: Catalogue, typed: bool, rng: Random) -> BookmarkTurn | None:
    old = bookmark.question
    source = catalogue.templates.get(old.template)
    if source is not None:
        options = options_for(source, old.level, typed)
        # A template that is broken, or whose set has grown shorter, is as good as gone.
        with suppress(QuizError):
            for _ in range(_DRAWS):
                new = generate(source, old.level, rng.getrandbits(48), options, old.part or 1)
                if new.fixed or new.identity.isdisjoint(old.identity):
                    reason = SAME_QUESTION if new.fixed else NEW_NUMBERS
                    return BookmarkTurn(bookmark.id, new, reason, source.difficulty, source.seconds)
    if bookmark.dropped:  # Its key may be wrong.
        return None
    return BookmarkTurn(bookmark.id, old, SAME_QUESTION, bookmark.difficulty, None)
