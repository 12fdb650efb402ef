"""Where a learner stands for their exam: the expected score with its trend, and each topic."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import Connection, bindparam, select

from quizapp.learning import LearnerState
from quizapp.learning.expected_score import Outlook, ScoreRange, score_range
from quizapp.learning.stakes import marks_by_topic
from quizapp.questions.catalogue import Catalogue, Topic
from quizapp.services.attempt_log.history import Attempt
from quizapp.services.goals.exam import Exam, ExamPart
from quizapp.store.tables.goals import goal_days

TREND_DAYS = 30
_WORTH_NAMING = 0.5  # marks

_EARLIER = (
    select(goal_days.c.day, goal_days.c.score)
    .where(goal_days.c.learner_id == bindparam("learner"), goal_days.c.exam == bindparam("exam"))
    .where(goal_days.c.day < bindparam("today"), goal_days.c.score.is_not(None))
    .order_by(goal_days.c.day.desc())
    .limit(TREND_DAYS)
)


@dataclass(frozen=True, slots=True)
class TopicMarks:
    topic: Topic
    marks: float  # in an average paper
    to_gain: float
    answered: int
    unlearnt: bool  # in whole or in part, by their own word


@dataclass(frozen=True, slots=True)
class Forecast:
    score: ScoreRange
    earlier: list[tuple[date, ScoreRange]]  # as each day began, oldest first
    outlooks: Sequence[Outlook]
    state: LearnerState

    @property
    def clear_change(self) -> int:
        """Of the middle since the trend began, or 0 while the range still holds that first middle."""
        then = self.earlier[0][1].middle if self.earlier else self.score.middle
        return 0 if self.score.low <= then <= self.score.high else round(self.score.middle - then)

    def by_section(self, exam: Exam) -> list[tuple[ExamPart, ScoreRange]]:
        return [
            (part, score_range([each for each in self.outlooks if each.of.section == place], self.state))
            for place, part in enumerate(exam.parts)
        ]

    def most_to_gain(self, catalogue: Catalogue) -> list[TopicMarks]:
        found = []
        for topic, marks in marks_by_topic([each.of for each in self.outlooks]).items():
            within = [each for each in self.outlooks if each.of.topic == topic]
            skills = self.state.skills.keys() & {each.of.skill for each in within}
            answered = sum(self.state.skills[skill].answered for skill in skills)
            to_gain = marks - sum(each.marks() for each in within)
            found.append(
                TopicMarks(
                    catalogue.topics[topic], marks, to_gain, answered, any(each.unlearnt for each in within)
                )
            )
        return sorted(
            (each for each in found if each.to_gain >= _WORTH_NAMING), key=lambda each: -each.to_gain
        )


@dataclass(frozen=True, slots=True)
class TopicFinding:
    """What a diagnostic saw of one topic."""

    topic: Topic
    attempts: list[Attempt]

    @property
    def tried(self) -> int:
        return sum(not each.not_learnt for each in self.attempts)

    @property
    def right(self) -> int:
        return sum(each.correct for each in self.attempts)

    @property
    def verdict(self) -> Literal["right", "mixed", "missed", "not-learnt", "not-asked"]:
        if not self.tried:
            return "not-learnt" if self.attempts else "not-asked"
        return "right" if self.right == len(self.attempts) else "mixed" if self.right else "missed"


def earlier_scores(
    connection: Connection, learner_id: int, exam_id: str, today: date
) -> list[tuple[date, ScoreRange]]:
    rows = connection.execute(_EARLIER, {"learner": learner_id, "exam": exam_id, "today": today}).all()
    return [(row.day, ScoreRange(*row.score)) for row in reversed(rows)]


def findings(catalogue: Catalogue, exam: Exam, attempts: Sequence[Attempt]) -> list[TopicFinding]:
    """Every topic of the exam, the one with the most marks first."""
    by_marks = Counter(marks_by_topic(exam.stakes)).most_common()
    return [
        TopicFinding(catalogue.topics[topic], [each for each in attempts if each.question.topic == topic])
        for topic, _ in by_marks
    ]
