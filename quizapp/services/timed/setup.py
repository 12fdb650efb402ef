"""Setting a timed test and changing it afterwards.

These take the caller's open write, so that a class assignment and its test are stored together. The caller
has checked who may do so.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from random import Random
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, delete, insert, select, update

from quizapp.errors import QuizError
from quizapp.exams.mix import QuestionPool
from quizapp.exams.paper import Paper, Slot, fill_paper, plan_sections
from quizapp.exams.rules import MAX_EXTRA_MINUTES, Rules
from quizapp.exams.sitting import TimedTest
from quizapp.questions.catalogue import Catalogue
from quizapp.services.common.errors import FieldError, NotFound
from quizapp.services.timed.linked_tests import batches_of
from quizapp.services.timed.queries import find_sittings, load_test, lock_test, seats_of, sets_printed
from quizapp.services.timed.submit import POINTS_OF_A_SITTING, settle
from quizapp.store.tables.sittings import paper_questions, sitting_answers, sittings, timed_tests

MAX_PAPERS = 40
MAX_TITLE = 120


@dataclass(frozen=True, slots=True)
class PaperSet:
    """Papers that are ready to store."""

    rules: Rules
    topics: tuple[str, ...]
    papers: int
    rows: tuple[dict[str, Any], ...]


def draft_papers(
    catalogue: Catalogue, pools: Sequence[QuestionPool], rules: Rules, rng: Random, papers: int = 1
) -> PaperSet:
    """The slow part: call it before opening a write. Parallel papers differ in their numbers alone.

    For a pattern's whole paper, give `pattern.pools(catalogue)` and `pattern.rules`.
    """
    slots = plan_sections(catalogue, pools, rules, rng)
    covered = {template.topic for pool in pools for template in pool.templates}
    return parallel_papers(catalogue, slots, rules, rng, papers, covered)


def parallel_papers(
    catalogue: Catalogue,
    slots: Sequence[Slot],
    rules: Rules,
    rng: Random,
    papers: int,
    covered: Collection[str] = (),
) -> PaperSet:
    """A slot's seed is for the first paper alone."""
    if not 1 <= papers <= MAX_PAPERS:
        raise QuizError(f"A test has from 1 to {MAX_PAPERS} sets of questions.")
    covered = covered or {slot.template.topic for slot in slots}
    topics = tuple(topic for topic in catalogue.topics if topic in covered)
    unseeded = [replace(slot, seed=None) for slot in slots]
    filled = [fill_paper(unseeded if number else slots, rules, rng) for number in range(papers)]
    return draft_of(rules, topics, slots, filled)


def draft_of(
    rules: Rules, topics: tuple[str, ...], slots: Sequence[Slot], papers: Sequence[Paper]
) -> PaperSet:
    rows = tuple(
        {
            "paper": number,
            "position": position,
            "question": question.to_stored(),
            "difficulty": float(slot.template.difficulty),
            "exam_seconds": slot.template.seconds,
        }
        for number, paper in enumerate(papers, 1)
        for position, (slot, question) in enumerate(zip(slots, paper, strict=True), 1)
    )
    return PaperSet(rules, topics, len(papers), rows)


def add_test(
    connection: Connection,
    title: str,
    draft: PaperSet,
    now: datetime,
    *,
    pattern: str | None = None,
    opens_at: datetime | None = None,
    closes_at: datetime | None = None,
    hold_solutions: bool = False,
    owner_id: int | None = None,
    original_id: int | None = None,  # for a make-up
) -> int:
    if not 1 <= len(title.strip()) <= MAX_TITLE:
        raise QuizError(f"Give the test a title of at most {MAX_TITLE} characters.")
    _check_window(opens_at, closes_at)
    if closes_at is not None and closes_at <= now:
        raise QuizError("The closing time has already passed.")
    row: dict[str, Any] = {
        "owner_id": owner_id,
        "title": title.strip(),
        "pattern": pattern,
        "topics": draft.topics,
        "rules": draft.rules.to_stored(),
        "papers": draft.papers,
        "opens_at": opens_at,
        "closes_at": closes_at,
        "hold_solutions": hold_solutions,
        "released_at": None if hold_solutions else now,
        "voided": [],
        "created_at": now,
        "is_make_up": original_id is not None,
        "original_id": original_id,
    }
    test_id: int = connection.execute(insert(timed_tests).returning(timed_tests.c.id), row).scalar_one()
    connection.execute(insert(paper_questions).values(test_id=test_id), draft.rows)
    return test_id


def enrol(connection: Connection, test_id: int, learner_ids: Iterable[int]) -> dict[int, int]:
    """Gives each newcomer a sitting, dealing the papers in turn. Returns every learner's sitting id.

    One who is seated again keeps the paper that was printed for them.
    """
    test = load_test(connection, test_id, lock=True)
    enrolled = select(sittings.c.learner_id, sittings.c.id).where(seats_of(test_id))
    before = set(connection.scalars(enrolled))
    newcomers = [learner_id for learner_id in dict.fromkeys(learner_ids) if learner_id not in before]
    if newcomers:
        extra = _reclaim_extra_time(connection, batches_of(connection, test), newcomers)
        printed = sets_printed(connection, test_id) if test.papers > 1 else {}
        connection.execute(
            insert(sittings).values(test_id=test_id, position=1),
            [
                {
                    "learner_id": each,
                    "paper": printed.get(each, seat % test.papers + 1),
                    "extra_minutes": extra.get(each, 0),
                }
                for seat, each in enumerate(newcomers, len(before))
            ],
        )
    return {row.learner_id: row.id for row in connection.execute(enrolled)}


def withdraw(connection: Connection, test_id: int, learner_ids: Sequence[int] | None = None) -> None:
    """Takes back these learners' sittings, or everyone's, that have not begun. Work that has begun stays.

    A learner who is named, and later enrolled again, gets their extra time back.
    """
    empty = (sittings.c.test_id == test_id) & sittings.c.started_at.is_(None)
    if learner_ids is not None:
        empty &= sittings.c.learner_id.in_(learner_ids) & ~sittings.c.set_aside
        connection.execute(update(sittings).where(empty, sittings.c.extra_minutes > 0).values(set_aside=True))
    connection.execute(delete(sittings).where(empty))


def delete_test(connection: Connection, test_id: int) -> None:
    """With its sittings. Answers already in the attempt log stay there, and so do their questions."""
    connection.execute(delete(timed_tests).where(timed_tests.c.id == test_id))


def set_extra_time(
    connection: Connection, test_id: int, learner_id: int, minutes: int, now: datetime
) -> None:
    """Before or during the sitting; the candidate's countdown follows within half a minute."""
    if not 0 <= minutes <= MAX_EXTRA_MINUTES:
        raise QuizError(f"Extra time is from 0 to {MAX_EXTRA_MINUTES} minutes.")
    lock_test(connection, test_id)
    theirs = seats_of(test_id) & (sittings.c.learner_id == learner_id)
    found = find_sittings(connection, theirs)
    if not found:
        raise NotFound("That candidate is not entered for this test.")
    if minutes and found[0].stage(now) == "missed":
        raise QuizError("That student can no longer start this test, so extra time would not help them.")
    if found[0].extra_minutes != minutes:
        if found[0].stage(now) == "finished":
            raise QuizError("That paper has been submitted, so its time cannot change.")
        connection.execute(update(sittings).where(theirs).values(extra_minutes=minutes))
        _move_deadlines(connection, test_id, now)


def set_window(
    connection: Connection, test_id: int, opens_at: datetime | None, closes_at: datetime | None, now: datetime
) -> None:
    """A closing time in the past means now: answers that were saved in time are never taken back."""
    lock_test(connection, test_id)
    settle(connection, test_id, now)
    test = load_test(connection, test_id)
    if (opens_at, closes_at) == (test.opens_at, test.closes_at):
        return
    if test.paper_only:
        raise QuizError("This was written on paper, so it cannot be opened online.")
    if test.hold_solutions and solutions_given(connection, test):
        raise QuizError("The solutions are out, so this test cannot reopen. Set a new one.")
    _check_window(opens_at, closes_at)
    started = (sittings.c.test_id == test_id) & sittings.c.started_at.is_not(None)
    if opens_at and opens_at > now and find_sittings(connection, started, limit=1):
        raise FieldError("opens", "Students have already started this test, so it cannot open later.")
    window = {"opens_at": opens_at, "closes_at": closes_at and max(closes_at, now)}
    if test.hold_solutions:
        hold_again(connection, test)
    connection.execute(update(timed_tests).where(timed_tests.c.id == test_id).values(window))
    _move_deadlines(connection, test_id, now)
    settle(connection, test_id, now)


def solutions_given(connection: Connection, test: TimedTest) -> bool:
    """Whether anyone, in any batch, may have seen them. A test that nobody sat gave none away."""
    sat = sittings.c.test_id.in_(batches_of(connection, test)) & sittings.c.points.is_not(None)
    return test.released and connection.scalar(select(sittings.c.id).where(sat).limit(1)) is not None


def hold_again(connection: Connection, test: TimedTest) -> None:
    """For a test whose solutions nobody was given."""
    batches = timed_tests.c.id.in_(batches_of(connection, test))
    connection.execute(update(timed_tests).where(batches).values(released_at=None))


def add_batch(
    connection: Connection, test_id: int, opens_at: datetime | None, closes_at: datetime, now: datetime
) -> int:
    """The same test in another window: its very papers, with whatever has been dropped or corrected."""
    test = load_test(connection, test_id, lock=True)
    if test.paper_only:
        raise QuizError("These are one class’s marks for a worksheet. For one rank list, set a class test.")
    if test.is_make_up:
        raise QuizError("A make-up test is for one class. Add the class to the first test, or copy it.")
    if solutions_given(connection, test):
        raise QuizError("The solutions are out, so no class can be added. Copy the test with new numbers.")
    hold_again(connection, test)
    copied = paper_questions.c["paper", "position", "question", "difficulty", "exam_seconds"]
    rows = connection.execute(select(*copied).filter_by(test_id=test_id)).mappings()
    draft = PaperSet(test.rules, test.topics, test.papers, tuple(map(dict, rows)))
    made = add_test(
        connection,
        test.title,
        draft,
        now,
        pattern=test.pattern,
        opens_at=opens_at,
        closes_at=closes_at,
        hold_solutions=True,
    )
    both = update(timed_tests).where(timed_tests.c.id.in_([test_id, made]))
    connection.execute(both.values(joint_id=test.joint_id or test_id, voided=sorted(test.voided)))
    return made


def close_now(connection: Connection, test_id: int, now: datetime) -> None:
    """Those still writing have the grace period, and their extra time if they were given any."""
    test = load_test(connection, test_id, lock=True)
    if not test.has_closed(now):
        opened = test.opens_at if test.opens_at and test.opens_at < now else None
        set_window(connection, test_id, opened, now, now)


def void_question(connection: Connection, test_id: int, position: int, void: bool = True) -> None:
    """Leaves that position of every paper out of everyone's score and out of the maximum, or puts it back."""
    lock_test(connection, test_id)
    test = load_test(connection, test_id)
    if not 1 <= position <= test.rules.questions:
        raise NotFound("This test has no such question.")
    if void and test.own_questions:
        raise QuizError("Each student had other questions here. Give marks for this one in the grid instead.")
    if void and test.rules.scheme and position in test.rules.scheme.optional:
        raise QuizError("Only some students chose this question. Give them its marks in the grid instead.")
    voided = sorted(test.voided | {position} if void else test.voided - {position})
    if len(voided) == test.rules.questions:
        raise QuizError("At least one question must still count.")
    connection.execute(update(timed_tests).where(timed_tests.c.id == test_id).values(voided=voided))
    add_up_again(connection, sittings.c.test_id == test_id, voided)


def add_up_again(connection: Connection, which: ColumnElement[bool], voided: Collection[int]) -> None:
    """The scores of those of these sittings that are finished."""
    finished = which & sittings.c.finished_at.is_not(None)
    points = POINTS_OF_A_SITTING.where(sitting_answers.c.position.not_in(sorted(voided))).scalar_subquery()
    # The background job then mends the attempt log, a few candidates at a time.
    connection.execute(update(sittings).where(finished).values(points=points, recorded_at=None))


def _reclaim_extra_time(
    connection: Connection, batches: Sequence[int], learner_ids: Sequence[int]
) -> dict[int, int]:
    """Deletes the unused seats that were set aside for these learners, and returns their extra minutes."""
    unused = sittings.c.test_id.in_(batches) & sittings.c.set_aside & sittings.c.started_at.is_(None)
    theirs = delete(sittings).where(unused, sittings.c.learner_id.in_(learner_ids))
    found = connection.execute(theirs.returning(sittings.c.learner_id, sittings.c.extra_minutes))
    return {row.learner_id: row.extra_minutes for row in sorted(found, key=lambda row: row.extra_minutes)}


def _check_window(opens_at: datetime | None, closes_at: datetime | None) -> None:
    if opens_at is not None and closes_at is not None and closes_at <= opens_at:
        raise QuizError("A test must close after it opens.")


def _move_deadlines(connection: Connection, test_id: int, now: datetime) -> None:
    moved = [
        {
            "sitting": sitting.id,
            "ends": ends,
            "sections": sitting.timetable_stretched(ends - sitting.deadline, now).to_stored(),
        }
        for sitting in find_sittings(connection, sittings.c.test_id == test_id)
        if sitting.started_at and sitting.deadline and sitting.stage(now) == "writing"
        # Time that has been used is not taken back: a shortened sitting ends now, with its grace period.
        if (ends := max(sitting.deadline_from(sitting.started_at), min(sitting.deadline, now)))
        != sitting.deadline
    ]
    if moved:
        one = sittings.c.id == bindparam("sitting")
        move = update(sittings).where(one).values(deadline=bindparam("ends"), timetable=bindparam("sections"))
        connection.execute(move, moved)
