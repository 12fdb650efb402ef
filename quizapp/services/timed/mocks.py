"""A student's own mock tests."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from sqlalchemy import Connection, func, select

from quizapp.exams.deadline import GRACE
from quizapp.exams.mix import PaperMix, QuestionPool
from quizapp.exams.paper import suitable_templates
from quizapp.exams.patterns import Pattern, PatternSection, offered_patterns, paper_title
from quizapp.exams.rules import Rules
from quizapp.exams.sitting import Sitting
from quizapp.questions.catalogue import SUBJECTS, Catalogue
from quizapp.questions.source import QuestionSource
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.common.allowances import MOCK_QUESTIONS, spend_allowance
from quizapp.services.common.throttle import Limit, spend
from quizapp.services.timed.chances import note_chances
from quizapp.services.timed.queries import find_sittings, load_paper
from quizapp.services.timed.results import trend
from quizapp.services.timed.setup import MAX_TITLE, PaperSet, add_test, draft_papers, enrol
from quizapp.services.timed.start import begin
from quizapp.services.timed.submit import settle_due
from quizapp.store.database import Database
from quizapp.store.tables.sittings import sittings, timed_tests

NEW_MOCKS = Limit("mocks", 20, timedelta(minutes=10), "That is a lot of mock tests in a short time.")
PAGE_SIZE = 10


@dataclass(frozen=True, slots=True)
class MockRequest:
    """What a student asked for."""

    pattern: Pattern | None
    rules: Rules
    topics: tuple[str, ...] = ()  # none for a whole paper
    aim: str | None = None  # the student's own exam or class, for rules that copy no exam
    # For own rules, in place of `topics`: each section's topics, or the exam's section whose mix it has.
    by_section: tuple[tuple[str, ...] | PatternSection, ...] = ()

    def pools(self, catalogue: Catalogue, seen: Collection[str] = ()) -> list[QuestionPool]:
        audience = (self.pattern and self.pattern.audience) or self.aim
        return [
            each.pool(catalogue, seen)
            if isinstance(each, PatternSection)
            else QuestionPool(suitable_templates(catalogue, each, audience), PaperMix(seen=seen))
            for each in self._choices(catalogue)
        ]

    def _choices(self, catalogue: Catalogue) -> Sequence[tuple[str, ...] | PatternSection]:
        """In a pattern of several sections, a ticked topic goes to the section of its subject."""
        if not (self.pattern and self.pattern.audience):
            return self.by_section or [self.topics] * len(self.rules.sections)
        if not self.rules.divided_into:
            return [self.topics or self.pattern.sections[0]]
        return [
            tuple(topic for topic in self.topics if catalogue.topics[topic].subject == section.subject)
            or section
            for section in self.pattern.sections
        ]

    def repeats_kinds(self, catalogue: Catalogue) -> int | None:
        """How many kinds there are, in a section that has fewer kinds than questions."""
        kinds = (sum(each.set_size for each in pool.templates) for pool in self.pools(catalogue))
        return next(
            (n for n, each in zip(kinds, self.rules.sections, strict=True) if n < each.questions), None
        )

    def templates(self, catalogue: Catalogue) -> list[QuestionSource]:
        return list(dict.fromkeys(each for pool in self.pools(catalogue) for each in pool.templates))

    def covered(self, catalogue: Catalogue) -> list[str]:
        """The titles of its topics."""
        topics = {template.topic for template in self.templates(catalogue)}
        return [topic.title for topic in catalogue.topics.values() if topic.id in topics]

    def title(self, catalogue: Catalogue) -> str:
        if self.rules.divided_into and not self.pattern:
            return paper_title([" + ".join(each.title for each in self.rules.sections)], False, None)[
                :MAX_TITLE
            ]
        whole = not (self.topics or any(self.by_section))
        return paper_title(self.covered(catalogue), whole, self.pattern)[:MAX_TITLE]


@dataclass(frozen=True, slots=True)
class MockList:
    writing: list[Sitting]
    finished: list[Sitting]  # one page, newest first
    more: bool
    trend: list[Sitting]


def offered_topics(catalogue: Catalogue) -> dict[str, dict[str, str]]:
    """Titles by id, under the title of their subject."""
    offered: dict[str, dict[str, str]] = {}
    for topic in catalogue.topics.values():
        offered.setdefault(SUBJECTS[topic.subject], {})[topic.id] = topic.title
    return offered


def patterns_by_exam(catalogue: Catalogue, aim: str | None) -> dict[str, list[Pattern]]:
    """Those for the student's own kind of exam come first."""
    exams: dict[str, list[Pattern]] = {}
    for pattern in sorted(offered_patterns(catalogue), key=lambda pattern: pattern.audience != aim):
        exams.setdefault(pattern.title, []).append(pattern)
    return exams


def start_mock(
    database: Database,
    catalogue: Catalogue,
    learner_id: int,
    order: MockRequest,
    now: datetime,
    rng: Random,
    network: str | None = None,
) -> tuple[int, bool]:
    """The sitting's id, and whether it is new: a mock under way is resumed, as after a double click."""

    def draw() -> PaperSet:
        with database.read() as connection:
            seen = _kinds_in_last_mock(connection, learner_id)
        return draft_papers(catalogue, order.pools(catalogue, seen), order.rules, rng)

    title, pattern = order.title(catalogue), order.pattern.id if order.pattern else None
    return start_own_paper(database, learner_id, title, pattern, order.rules, draw, now, network)


def start_own_paper(
    database: Database,
    learner_id: int,
    title: str,
    pattern: str | None,
    rules: Rules,
    draw: Callable[[], PaperSet],
    now: datetime,
    network: str | None,
) -> tuple[int, bool]:
    """`start_mock` for a paper that is drawn in any way."""
    # Counted before the paper is drawn, so that a refusal costs the server nothing.
    with database.write() as connection:
        if under_way := mock_under_way(connection, learner_id, now):
            return under_way, False
        spend(connection, NEW_MOCKS, learner_id, now)
        spend_allowance(connection, MOCK_QUESTIONS, learner_id, network, now, rules.questions)
    draft = draw()
    with database.write() as connection:
        lock_learner(connection, learner_id)
        if under_way := mock_under_way(connection, learner_id, now):
            return under_way, False
        test_id = add_test(connection, title, draft, now, pattern=pattern, owner_id=learner_id)
        sitting_id = enrol(connection, test_id, [learner_id])[learner_id]
        begin(connection, sitting_id, learner_id, now)
    note_chances(database, sitting_id, learner_id)
    return sitting_id, True


def papers_writing(database: Database, learner_id: int, now: datetime) -> list[Sitting]:
    """Mocks and class tests alike, with those whose time is up but whose grace period is not."""
    with database.read() as connection:
        return _writing(connection, learner_id, now)


def mock_to_finish(writing: list[Sitting], now: datetime) -> Sitting | None:
    """The one that keeps its candidate from starting another."""
    return next((each for each in writing if each.test.is_mock and each.time_left(now)), None)


def overview(database: Database, learner_id: int, now: datetime, page: int = 1) -> MockList:
    mine = sittings.c.learner_id == learner_id
    unsettled = (sittings.c.finished_at.is_(None) | timed_tests.c.released_at.is_(None)) & (
        sittings.c.deadline < now
    )
    with database.read() as connection:
        pending = connection.scalars(
            select(sittings.c.test_id).join(timed_tests).where(mine, unsettled)
        ).all()
    for test_id in pending:
        settle_due(database, now, test_id)
    with database.read() as connection:
        done = sittings.c.finished_at.is_not(None)
        found = find_sittings(connection, mine, done, limit=PAGE_SIZE + 1, offset=(page - 1) * PAGE_SIZE)
        writing = _writing(connection, learner_id, now)
        return MockList(writing, found[:PAGE_SIZE], len(found) > PAGE_SIZE, trend(connection, learner_id))


def _kinds_in_last_mock(connection: Connection, learner_id: int) -> set[str]:
    last = connection.scalar(select(func.max(timed_tests.c.id)).where(timed_tests.c.owner_id == learner_id))
    return {question.template for question in load_paper(connection, last, 1).values()} if last else set()


def mock_under_way(connection: Connection, learner_id: int, now: datetime) -> int | None:
    mock = mock_to_finish(_writing(connection, learner_id, now), now)
    return mock.id if mock else None


def _writing(connection: Connection, learner_id: int, now: datetime) -> list[Sitting]:
    mine = sittings.c.learner_id == learner_id
    return find_sittings(
        connection, mine, sittings.c.finished_at.is_(None), sittings.c.deadline >= now - GRACE
    )
