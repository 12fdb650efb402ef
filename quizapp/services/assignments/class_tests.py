"""Setting a class a test, and changing it. A `SchoolClass` is proof that the class is the caller's."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from random import Random

from sqlalchemy import Connection, insert, select, update

from quizapp.errors import QuizError
from quizapp.exams.mix import QuestionPool
from quizapp.exams.paper import Slot
from quizapp.exams.patterns import Pattern, PatternSection, load_patterns
from quizapp.exams.rules import MAX_EXTRA_MINUTES, Rules
from quizapp.exams.sitting import TimedTest
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Answer, Question
from quizapp.services.assignments.draft_papers import first_draft, rules_of
from quizapp.services.assignments.terms import (
    Scope,
    check_ahead,
    checked_title,
    lock_open_class,
    lock_open_classes,
)
from quizapp.services.classes.records import SchoolClass, load_class, pupils_of
from quizapp.services.classes.seating import pass_on_seats, seat
from quizapp.services.common.errors import FieldError, NotFound
from quizapp.services.common.throttle import Limit, spend
from quizapp.services.timed import accepted_answers, amends
from quizapp.services.timed import setup as timed
from quizapp.services.timed.accepted_answers import KeyCorrection
from quizapp.services.timed.linked_tests import batches_of, family_of
from quizapp.services.timed.paper_sittings import withdraw_papers
from quizapp.services.timed.queries import find_sittings, load_test, lock_test
from quizapp.services.timed.submit import settle
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.sittings import sittings, timed_tests

NEW_TESTS = Limit("class tests", 30, timedelta(minutes=10), "That is a lot of tests in a short time.")
_DOUBLE_CLICK = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class ClassWindow:
    """Another class that takes a test, and when."""

    group: SchoolClass
    opens_at: datetime | None
    closes_at: datetime

    def check(self, rules: Rules, now: datetime) -> None:
        """A fault is that of this class's own field."""
        try:
            check_room_for(rules, self.opens_at, self.closes_at, now)
        except FieldError as error:
            raise FieldError(f"{error.field}_{self.group.id}", f"{self.group.name}: {error}") from error


@dataclass(frozen=True, slots=True)
class Plan:
    scope: Scope
    rules: Rules
    opens_at: datetime | None  # None for at once
    closes_at: datetime
    papers: int = 1
    title: str = ""
    extra_minutes: int = 0
    extra_for: Collection[int] = ()
    slots: Sequence[Slot] = ()  # the first paper, where the teacher has seen it
    # What each section asks: the teacher's skills, or an exam's mix. Then `scope` is all of them together.
    by_section: Sequence[Scope | PatternSection] = ()
    also_for: Sequence[ClassWindow] = ()

    def check_windows(self, now: datetime) -> None:
        check_room_for(self.rules, self.opens_at, self.closes_at, now)
        for other in self.also_for:
            other.check(self.rules, now)

    def pools(self, catalogue: Catalogue) -> list[QuestionPool]:
        return [
            QuestionPool(each.templates(catalogue)) if isinstance(each, Scope) else each.pool(catalogue)
            for each in self.by_section or [self.scope] * len(self.rules.sections)
        ]

    @property
    def pattern(self) -> Pattern | None:
        """The one whose rules and mix of topics it has, unchanged."""
        own = self.rules, tuple(self.by_section)
        return next((each for each in load_patterns().values() if (each.rules, each.sections) == own), None)

    def usual_title(self, catalogue: Catalogue) -> str:
        if self.pattern:
            return self.pattern.full_title
        joined = " · ".join(section.title for section in self.rules.divided_into)
        return joined[: timed.MAX_TITLE] or self.scope.title(catalogue)


def scope_of(
    catalogue: Catalogue, by_section: Sequence[Scope | PatternSection], audience: str | None
) -> Scope:
    """Every skill that these sections may ask."""
    skills = {
        skill
        for each in by_section
        for skill in (
            each.skills if isinstance(each, Scope) else (t.skill for t in each.templates(catalogue))
        )
    }
    return Scope(tuple(skill for skill in catalogue.skills if skill in skills), audience)


def set_test(
    database: Database, catalogue: Catalogue, group: SchoolClass, plan: Plan, now: datetime, rng: Random
) -> int:
    """Makes every paper and seats every pupil now, so that starting the test costs almost nothing."""
    pools = plan.pools(catalogue)
    title = checked_title(plan.title.strip() or plan.usual_title(catalogue))
    plan.check_windows(now)
    if plan.extra_for and not 1 <= plan.extra_minutes <= MAX_EXTRA_MINUTES:
        raise FieldError("extra", f"Give a whole number from 1 to {MAX_EXTRA_MINUTES}.")
    with database.write() as connection:
        spend(connection, NEW_TESTS, group.teacher_id, now)
    slots = first_draft(catalogue, pools, plan.rules, rng, plan.slots)
    plan = replace(plan, rules=rules_of(slots, plan.rules))
    draft = timed.parallel_papers(catalogue, slots, plan.rules, rng, plan.papers)
    with database.write() as connection:
        lock_open_classes(connection, [group, *(other.group for other in plan.also_for)])
        if twin := _just_set(connection, group, title, plan, now):
            return twin
        test_id = timed.add_test(
            connection,
            title,
            draft,
            now,
            pattern=plan.pattern.id if plan.pattern else None,
            opens_at=plan.opens_at,
            closes_at=plan.closes_at,
            hold_solutions=True,
        )
        _give_to(connection, group, test_id, plan.scope, now)
        named = (sittings.c.test_id == test_id) & sittings.c.learner_id.in_(plan.extra_for)
        connection.execute(update(sittings).where(named).values(extra_minutes=plan.extra_minutes))
        for other in plan.also_for:
            batch = timed.add_batch(connection, test_id, other.opens_at, other.closes_at, now)
            _give_to(connection, other.group, batch, plan.scope, now)
        return test_id


def add_class(database: Database, group: SchoolClass, test_id: int, other: ClassWindow, now: datetime) -> int:
    """Returns that class's batch. If it has one already, as after a double click, nothing changes."""
    with database.write() as connection:
        lock_open_class(connection, other.group)
        load_class_test(connection, group, test_id)
        settle(connection, test_id, now)
        test, scope = load_class_test(connection, group, test_id)
        has_it = select(class_tests.c.test_id).filter_by(class_id=other.group.id)
        if batch := connection.scalar(has_it.where(class_tests.c.test_id.in_(batches_of(connection, test)))):
            return int(batch)
        other.check(test.rules, now)
        made = timed.add_batch(connection, test_id, other.opens_at, other.closes_at, now)
        _give_to(connection, other.group, made, scope, now)
        return made


def check_room_for(rules: Rules, opens_at: datetime | None, closes_at: datetime, now: datetime) -> None:
    _check_window(opens_at, closes_at, now)
    if (window := closes_at - max(opens_at or now, now)) < timedelta(minutes=rules.minutes - 1):
        raise FieldError(
            "closes",
            f"The test lasts {rules.minutes} minutes but would be open for only {window.seconds // 60}. "
            "Close it later.",
        )


def load_class_test(connection: Connection, group: SchoolClass, test_id: int) -> tuple[TimedTest, Scope]:
    row = connection.execute(select(class_tests).filter_by(test_id=test_id, class_id=group.id)).first()
    if row is None:
        raise NotFound("This class has no such test.")
    return load_test(connection, test_id), Scope(tuple(row.skills), row.audience)


def change_window(
    database: Database,
    group: SchoolClass,
    test_id: int,
    opens_at: datetime | None,
    closes_at: datetime,
    now: datetime,
) -> None:
    """A slip in the date must not give the solutions out, so a past closing time is refused."""
    with _changing(database, group, test_id) as connection:
        _check_window(opens_at, closes_at, now)
        test = load_test(connection, test_id, lock=True)
        if not _only_gives_time(connection, test, opens_at, closes_at, now):
            check_room_for(test.rules, opens_at, closes_at, now)
        timed.set_window(connection, test_id, opens_at, closes_at, now)
        # Someone may have joined, or left, while it was closed.
        _seat_everyone(connection, group, test_id, now)


def give_extra_time(
    database: Database, group: SchoolClass, test_id: int, pupil_id: int, minutes: int, now: datetime
) -> None:
    with _changing(database, group, test_id) as connection:
        timed.set_extra_time(connection, test_id, pupil_id, minutes, now)


def close_test(database: Database, group: SchoolClass, test_id: int, now: datetime) -> None:
    with _changing(database, group, test_id) as connection:
        timed.close_now(connection, test_id, now)


def add_time_after_outage(
    database: Database, group: SchoolClass, test_id: int, minutes: int, added_before: int, now: datetime
) -> None:
    with _changing(database, group, test_id) as connection:
        amends.add_time(connection, test_id, minutes, added_before, now)


def accept_late_answers(
    database: Database, group: SchoolClass, test_id: int, pupil_ids: Collection[int], received_by: datetime
) -> int:
    with _changing(database, group, test_id) as connection:
        return amends.accept_late_answers(connection, test_id, pupil_ids, received_by)


def end_hold(database: Database, group: SchoolClass, test_id: int, now: datetime) -> TimedTest:
    with _changing(database, group, test_id) as connection:
        return amends.end_hold(connection, test_id, now)


def set_void(database: Database, group: SchoolClass, test_id: int, position: int, void: bool) -> None:
    """In every batch and make-up, whose marks stand side by side."""
    with _changing(database, group, test_id) as connection:
        for member in family_of(connection, load_test(connection, test_id)):
            timed.void_question(connection, member, position, void)


def accept_answer(
    database: Database,
    group: SchoolClass,
    test_id: int,
    paper: int,
    position: int,
    option: int | None,
    typed: str,
) -> Answer:
    """In that set of every batch. The other sets and any make-up have other numbers."""
    with _changing(database, group, test_id) as connection:
        for batch in batches_of(connection, load_test(connection, test_id)):
            answer = accepted_answers.accept(connection, batch, paper, position, option, typed)
        return answer


def correct_key(
    database: Database, group: SchoolClass, test_id: int, position: int, correction: KeyCorrection
) -> Question:
    """In every set, batch and make-up, since a fixed question is the same in all. Returns it as it now is."""
    with _changing(database, group, test_id) as connection:
        members = family_of(connection, load_test(connection, test_id))
        corrected = {
            member: accepted_answers.correct_key(connection, member, position, correction)
            for member in members
        }
        return corrected[test_id]


def take_back_answer(
    database: Database, group: SchoolClass, test_id: int, paper: int, position: int, text: str
) -> None:
    with _changing(database, group, test_id) as connection:
        for batch in batches_of(connection, load_test(connection, test_id)):
            accepted_answers.take_back(connection, batch, paper, position, text)


def delete_test(database: Database, group: SchoolClass, test_id: int, now: datetime) -> None:
    with _changing(database, group, test_id) as connection:
        lock_test(connection, test_id)
        if _is_being_written(connection, test_id, now):
            raise QuizError(
                "Someone is writing this test. Close it and let them finish before you delete it."
            )
        if (test := load_test(connection, test_id)).paper_only:
            # Its worksheet can be marked afresh, and would then count twice.
            withdraw_papers(connection, test)
        pass_on_seats(connection, test_id)
        timed.delete_test(connection, test_id)


@contextmanager
def _changing(database: Database, group: SchoolClass, test_id: int) -> Iterator[Connection]:
    with database.write() as connection:
        load_class(connection, group.id, group.teacher_id, lock=True)
        load_class_test(connection, group, test_id)
        load_test(connection, test_id, lock=True)  # So that no batch is added, and missed, meanwhile.
        yield connection


def _give_to(connection: Connection, group: SchoolClass, test_id: int, scope: Scope, now: datetime) -> None:
    row = {"test_id": test_id, "class_id": group.id, "skills": scope.skills, "audience": scope.audience}
    connection.execute(insert(class_tests), row)
    _seat_everyone(connection, group, test_id, now)


def _seat_everyone(connection: Connection, group: SchoolClass, test_id: int, now: datetime) -> None:
    """In the order of the register, so that neighbours get different sets."""
    pupils = pupils_of(connection, group.id, former_too=True)
    present = [pupil.id for pupil in pupils if not pupil.ended_at]
    seat(connection, test_id, present, now)
    if former := [pupil.id for pupil in pupils if pupil.ended_at]:
        timed.withdraw(connection, test_id, former)


def _is_being_written(connection: Connection, test_id: int, now: datetime) -> bool:
    begun = find_sittings(connection, sittings.c.test_id == test_id, sittings.c.started_at.is_not(None))
    return any(sitting.stage(now) == "writing" for sitting in begun)


def _only_gives_time(
    connection: Connection, test: TimedTest, opens_at: datetime | None, closes_at: datetime, now: datetime
) -> bool:
    """A test that is under way may be given five minutes more, though that is too few for a whole paper."""
    if test.has_closed(now) and not _is_being_written(connection, test.id, now):
        return False
    opens_no_later = (opens_at or now) <= max(test.opens_at or now, now)
    return opens_no_later and test.closes_at is not None and closes_at >= test.closes_at


def _check_window(opens_at: datetime | None, closes_at: datetime, now: datetime) -> None:
    check_ahead("closes", closes_at, now)
    if opens_at is not None and closes_at <= opens_at:
        raise FieldError("closes", "A test must close after it opens.")


def _just_set(
    connection: Connection, group: SchoolClass, title: str, plan: Plan, now: datetime
) -> int | None:
    alike = (
        select(timed_tests.c.id)
        .filter_by(title=title, papers=plan.papers, opens_at=plan.opens_at, closes_at=plan.closes_at)
        .join(class_tests)
        .where(class_tests.c.class_id == group.id, timed_tests.c.created_at > now - _DOUBLE_CLICK)
    )
    for test_id in connection.scalars(alike).all():
        test, scope = load_class_test(connection, group, test_id)
        if (test.rules, scope) == (plan.rules, plan.scope):
            return test.id
    return None
