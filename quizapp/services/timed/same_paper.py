"""A finished mock again: the same kinds, levels, order and rules, with new numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from random import Random

from quizapp.errors import QuizError
from quizapp.exams.paper import Slot, fill_paper
from quizapp.exams.patterns import load_patterns
from quizapp.exams.sitting import TimedTest
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Question
from quizapp.questions.sets import runs
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.mocks import MockRequest, start_own_paper
from quizapp.services.timed.queries import load_paper, load_sitting
from quizapp.services.timed.setup import PaperSet, draft_of
from quizapp.services.timed.submit import settle_due
from quizapp.store.database import Database


@dataclass(frozen=True, slots=True)
class PastPaper:
    test: TimedTest
    questions: Sequence[Question]

    @property
    def runs(self) -> list[Sequence[Question]]:
        return [self.questions[run.start : run.stop] for run in runs(self.questions)]

    def title(self, catalogue: Catalogue) -> str:
        """A copy of a paper of the week is an ordinary mock."""
        pattern = load_patterns().get(self.test.pattern or "")
        if self.test.week and pattern:
            return MockRequest(pattern, pattern.rules).title(catalogue)
        return self.test.title

    def replaced(self, catalogue: Catalogue) -> int:
        """How many of its questions are of a kind that can no longer be made."""
        return sum(len(run) for run in self.runs if not same_slots(catalogue, run))


def past_paper(database: Database, sitting_id: int, learner_id: int, now: datetime) -> PastPaper:
    """Not a class test, whose make-up may be still to come with these very kinds in this order."""
    settle_due(database, now)
    with database.read() as connection:
        sitting = load_sitting(connection, sitting_id, learner_id)
        if not sitting.test.is_mock:
            raise QuizError("A class test cannot be taken again. Use “Practise what went wrong” instead.")
        if sitting.finished_at is None or not sitting.test.released:
            raise NotFound("You can take this paper again once its result is out.")
        return PastPaper(sitting.test, list(load_paper(connection, sitting.test.id, sitting.paper).values()))


def start_again(
    database: Database,
    catalogue: Catalogue,
    learner_id: int,
    past: PastPaper,
    now: datetime,
    rng: Random,
    network: str | None = None,
) -> tuple[int, bool]:
    """As `start_mock`."""
    test = past.test

    def draw() -> PaperSet:
        slots = [
            slot
            for run in past.runs
            for slot in same_slots(catalogue, run) or [_stand_in(catalogue, each, rng) for each in run]
        ]
        seen = frozenset(part for question in past.questions for part in question.identity)
        return draft_of(test.rules, test.topics, slots, [fill_paper(slots, test.rules, rng, seen)])

    title = past.title(catalogue)
    return start_own_paper(database, learner_id, title, test.pattern, test.rules, draw, now, network)


def same_slots(catalogue: Catalogue, run: Sequence[Question]) -> list[Slot]:
    """Empty if their template has gone, or has been changed too much."""
    template = catalogue.templates.get(run[0].template)
    if template is None or (run[-1].part or 1) > template.set_size:
        return []
    if not all(each.options or template.can_be_typed(each.level) for each in run):
        return []
    return [Slot(template, each.level, not each.options, each.part or 1) for each in run]


def _stand_in(catalogue: Catalogue, question: Question, rng: Random) -> Slot:
    """Another kind of its skill, or else of its topic, or else any."""
    able = [
        each for each in catalogue.templates.values() if question.options or each.can_be_typed(question.level)
    ]
    nearest = max(
        able, key=lambda each: (each.skill == question.skill, each.topic == question.topic, rng.random())
    )
    return Slot(nearest, question.level, not question.options)
