"""A pupil's report card over some tests: what a parent is told, and on what grounds."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean
from typing import Literal

from sqlalchemy import Connection

from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.paper_topics import TopicScore, answer_places, topic_scores
from quizapp.services.assignments.term_marks import TermLine, TermTest, term_lines
from quizapp.services.classes.records import Pupil
from quizapp.services.timed.paper_sittings import awaiting_marks
from quizapp.store.tables.sittings import sittings

FEWEST_QUESTIONS = 3  # in a topic, before it is called strong or weak
STRONG_FROM, WEAK_BELOW = Fraction(7, 10), Fraction(1, 2)
MOST_TOPICS = 3
LEAST_CHANGE = Fraction(1, 20)  # of the marks, before they are said to have moved


@dataclass(frozen=True, slots=True)
class TermAverage:
    """Shares of the marks. Each test counts equally, and the class's is over the same tests."""

    own: Fraction
    of_class: Fraction | None


@dataclass(frozen=True, slots=True)
class TermTrend:
    """The first half of the tests that were sat, and the last. An odd one in the middle is in neither."""

    tests: int  # in each half
    before: TermAverage
    after: TermAverage

    @property
    def direction(self) -> Literal["up", "down", "steady"]:
        change = self.after.own - self.before.own
        return "steady" if abs(change) < LEAST_CHANGE else "up" if change > 0 else "down"


@dataclass(frozen=True, slots=True)
class ReportCard:
    pupil: Pupil
    lines: list[TermLine]
    topics: list[TopicScore]  # those with enough questions to judge, best first
    unfinished: list[TermTest]  # written papers whose marks are not all entered

    @property
    def sat(self) -> list[TermLine]:
        return [line for line in self.lines if line.marks is not None]

    @property
    def average(self) -> TermAverage | None:
        return _average(self.sat) if self.sat else None

    @property
    def trend(self) -> TermTrend | None:
        sat, half = self.sat, len(self.sat) // 2
        return TermTrend(half, _average(sat[:half]), _average(sat[-half:])) if half else None

    @property
    def strong(self) -> list[TopicScore]:
        return [topic for topic in self.topics if topic.share >= STRONG_FROM][:MOST_TOPICS]

    @property
    def weak(self) -> list[TopicScore]:
        """Weakest first."""
        return [topic for topic in reversed(self.topics) if topic.share < WEAK_BELOW][:MOST_TOPICS]

    @property
    def best_so_far(self) -> TopicScore | None:
        """Something true and good to say where nothing is strong yet."""
        return next((topic for topic in self.topics if topic.share >= WEAK_BELOW), None)


def report_cards(
    connection: Connection, catalogue: Catalogue, tests: Sequence[TermTest], pupils: Sequence[Pupil]
) -> list[ReportCard]:
    """The number of queries is the same for any number of pupils and tests."""
    lines = term_lines(connection, tests, [pupil.id for pupil in pupils])
    papers = [line.seat for own in lines.values() for line in own if line.marks is not None]
    places = answer_places(connection, papers)
    scores = topic_scores(connection, catalogue, papers, places)
    awaited = awaiting_marks(connection, sittings.c.test_id.in_([test.id for test in tests]))
    cards = []
    for pupil in pupils:
        judged = [each for each in scores.get(pupil.id, ()) if each.asked >= FEWEST_QUESTIONS]
        judged.sort(key=lambda each: (-each.share, -each.right, each.asked, each.title))
        known = [line for line in lines[pupil.id] if line.seat.id not in awaited]
        unfinished = [
            line.test
            for line in lines[pupil.id]
            if line.seat.id in awaited or (line.marks is not None and not places[line.seat.id].complete)
        ]
        cards.append(ReportCard(pupil, known, judged, unfinished))
    return cards


def _average(sat: Sequence[TermLine]) -> TermAverage:
    of_class = [line.class_share for line in sat if line.class_share is not None]
    own = mean(line.share for line in sat if line.share is not None)
    return TermAverage(own, mean(of_class) if of_class else None)
