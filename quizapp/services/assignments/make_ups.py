"""A make-up test, for the pupils who missed one whose solutions are out."""

from dataclasses import dataclass, replace
from datetime import datetime
from random import Random

from sqlalchemy import Connection, bindparam, func, insert, select, update

from quizapp.errors import QuizError
from quizapp.exams.paper import Slot, fill_paper
from quizapp.exams.sitting import TimedTest
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Question
from quizapp.services.assignments.class_tests import NEW_TESTS, check_room_for, load_class_test
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.banks.borrowing import with_sources_of
from quizapp.services.classes.records import Pupil, SchoolClass, pupils_of
from quizapp.services.common.throttle import spend
from quizapp.services.timed import linked_tests
from quizapp.services.timed import setup as timed
from quizapp.services.timed.queries import load_paper
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.sittings import paper_questions, sittings, timed_tests

_SUFFIX = " (make-up)"
_NOBODY_MISSED_IT = "Everyone in the class has taken this test."


@dataclass(frozen=True, slots=True)
class Absence:
    pupils: list[Pupil]  # in the class now, with no paper of the test or of a make-up of it
    pending: int | None  # a make-up whose result is not out


def absence(connection: Connection, group: SchoolClass, test: TimedTest) -> Absence:
    pupils = {pupil.id: pupil for pupil in pupils_of(connection, group.id)}
    absent = linked_tests.yet_to_sit(connection, test, list(pupils))
    original = linked_tests.original_of(test)
    make_ups = timed_tests.c.original_id == original if original else timed_tests.c.id == test.id
    pending = select(timed_tests.c.id).where(make_ups, timed_tests.c.released_at.is_(None))
    return Absence([pupils[each] for each in absent], connection.scalar(pending))


def set_make_up(
    database: Database,
    catalogue: Catalogue,
    group: SchoolClass,
    test_id: int,
    opens_at: datetime | None,
    closes_at: datetime,
    now: datetime,
    rng: Random,
) -> int:
    """The same rules and kinds of question, with new numbers. A double click gives the same make-up."""
    with database.read() as connection:
        test, scope = load_class_test(connection, group, test_id)
        if test.paper_only:
            raise QuizError("This was a worksheet. Give it to those who missed it, and enter their marks.")
        if not test.released:
            raise QuizError(
                "The result of this test is not out yet. To let more students in, close it later."
            )
        missed, family = absence(connection, group, test), linked_tests.family_of(connection, test)
        paper = list(load_paper(connection, test_id, 1).values())
        catalogue = with_sources_of(connection, catalogue, [question.template for question in paper])
        slots = [_slot_of(catalogue, question) for question in paper]
        stored = select(paper_questions.c.question).where(paper_questions.c.test_id.in_(family))
        seen = frozenset(
            part for each in connection.scalars(stored) for part in Question.from_stored(each).identity
        )
    if missed.pending:
        return missed.pending
    if not missed.pupils:
        raise QuizError(_NOBODY_MISSED_IT)
    check_room_for(test.rules, opens_at, closes_at, now)
    with database.write() as connection:
        spend(connection, NEW_TESTS, group.teacher_id, now)
    # Classmates have the solutions.
    drawn = [fill_paper(slots, test.rules, rng, seen) for _ in range(min(test.papers, len(missed.pupils)))]
    # A key that another batch's teacher corrected is in the test, and not in its owner's bank.
    papers = [tuple(_with_key_of(old, new) for old, new in zip(paper, each, strict=True)) for each in drawn]
    with database.write() as connection:
        lock_open_class(connection, group)
        test, missed = load_class_test(connection, group, test_id)[0], absence(connection, group, test)
        if missed.pending:
            return missed.pending
        if not missed.pupils:
            raise QuizError(_NOBODY_MISSED_IT)
        made = timed.add_test(
            connection,
            test.title.removesuffix(_SUFFIX)[: timed.MAX_TITLE - len(_SUFFIX)] + _SUFFIX,
            timed.draft_of(test.rules, test.topics, slots, papers),
            now,
            pattern=test.pattern,
            original_id=linked_tests.original_of(test),
            opens_at=opens_at,
            closes_at=closes_at,
            hold_solutions=True,
        )
        row = {"test_id": made, "class_id": group.id, "skills": scope.skills, "audience": scope.audience}
        connection.execute(insert(class_tests), row)
        # So that both are marked out of the same maximum.
        connection.execute(update(timed_tests).filter_by(id=made).values(voided=sorted(test.voided)))
        _carry_extra_time(
            connection, test, timed.enrol(connection, made, [each.id for each in missed.pupils])
        )
        return made


def _slot_of(catalogue: Catalogue, question: Question) -> Slot:
    if question.template not in catalogue.templates:
        raise QuizError(f"“{question.title}” is no longer offered, so set a new test on the same skills.")
    return Slot(
        catalogue.templates[question.template], question.level, not question.options, question.part or 1
    )


def _with_key_of(old: Question, new: Question) -> Question:
    unchanged = old.fixed and old.content_hash == new.content_hash
    return replace(old, also_right=()) if unchanged else new


def _carry_extra_time(connection: Connection, test: TimedTest, seats: dict[int, int]) -> None:
    earlier = sittings.c.test_id.in_(linked_tests.family_of(connection, test))
    given = (
        select(sittings.c.learner_id, func.max(sittings.c.extra_minutes))
        .where(earlier, sittings.c.extra_minutes > 0)
        .group_by(sittings.c.learner_id)
    )
    rows = [{"seat": seats[who], "extra": extra} for who, extra in connection.execute(given) if who in seats]
    if rows:
        one = sittings.c.id == bindparam("seat")
        connection.execute(update(sittings).where(one).values(extra_minutes=bindparam("extra")), rows)
