"""Marking answers and adding up a paper, in exact fractions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from quizapp.errors import QuizError
from quizapp.exams.responses import LateAnswer, Response
from quizapp.exams.rules import Rules, Section
from quizapp.questions.grading import Grade, grade_option, grade_typed
from quizapp.questions.question import Question

Outcome = Literal["right", "wrong", "skipped", "unseen", "late", "void", "left-out"]


@dataclass(frozen=True, slots=True)
class Marking:
    correct: bool | None = None  # None where there is no answer, or none that can be read
    mistake: str | None = None
    marks: Fraction = Fraction(0)
    problem: str = ""


def mark(question: Question, section: Section, option: int | None, typed: str) -> Marking:
    """`almost` is wrong in a test. An unreadable answer is no attempt."""
    if option is None and not typed:
        return Marking()
    if option is not None and not typed and 0 <= option < len(question.options):
        grade = grade_option(question, option)
    elif option is None and not question.options:
        grade = grade_typed(question, typed)
    else:
        raise QuizError("That is not one of the ways to answer this question.")
    if grade.verdict == "unreadable":
        return Marking(problem=grade.message)
    if grade.verdict == "correct" or _is_accepted(question, option, typed, grade):
        return Marking(True, None, section.right)
    return Marking(False, grade.mistake, section.wrong if question.options else Fraction(0))


def _is_accepted(question: Question, option: int | None, typed: str, grade: Grade) -> bool:
    """A value that the teacher accepts may be typed in all the ways that a key may."""
    if option is not None:
        return any(other.text == question.options[option].text for other in question.also_right)
    return any(
        other.value == grade.value or grade_typed(replace(question, answer=other), typed).verdict == "correct"
        for other in question.also_right
    )


@dataclass(frozen=True, slots=True)
class Marked:
    """One question of a finished paper."""

    position: int
    question: Question
    response: Response | None
    marking: Marking
    void: bool = False
    late: LateAnswer | None = None
    left_out: bool = False  # of a choice of questions, it is not among those that count

    @property
    def outcome(self) -> Outcome:
        if self.void:
            return "void"
        if self.left_out:
            return "left-out"
        if self.marking.correct is not None:
            return "right" if self.marking.correct else "wrong"
        if self.late and self.late.answered:
            return "late"
        return "skipped" if self.response or self.late else "unseen"

    @property
    def marks(self) -> Fraction:
        return Fraction(0) if self.void else self.marking.marks

    @property
    def seconds(self) -> int:
        timed = self.late or self.response
        return (timed.spent_ms + 500) // 1000 if timed else 0


@dataclass(frozen=True, slots=True)
class Score:
    right: int
    wrong: int
    skipped: int
    unseen: int
    void: int
    gained: Fraction
    lost: Fraction  # to negative marking; zero or positive
    maximum: Fraction  # a voided question is left out of it
    late: int = 0  # answered, but too late to count

    @property
    def total(self) -> Fraction:
        return self.gained - self.lost

    @property
    def attempted(self) -> int:
        return self.right + self.wrong

    @property
    def questions(self) -> int:
        return self.attempted + self.skipped + self.unseen + self.late

    @property
    def accuracy(self) -> Fraction | None:
        return Fraction(self.right, self.attempted) if self.attempted else None


def worth(paper: Sequence[Marked], rules: Rules) -> Fraction:
    """The marks that these questions earn if all are right."""
    return sum((rules.section_of(marked.position).right for marked in paper), Fraction(0))


def score(paper: Sequence[Marked], rules: Rules) -> Score:
    outcomes = [marked.outcome for marked in paper]
    marks = [marked.marks for marked in paper]
    return Score(
        right=outcomes.count("right"),
        wrong=outcomes.count("wrong"),
        skipped=outcomes.count("skipped"),
        unseen=outcomes.count("unseen"),
        void=outcomes.count("void"),
        gained=sum((each for each in marks if each > 0), Fraction(0)),
        lost=-sum((each for each in marks if each < 0), Fraction(0)),
        maximum=worth([marked for marked in paper if not (marked.void or marked.left_out)], rules),
        late=outcomes.count("late"),
    )


@dataclass(frozen=True, slots=True)
class Rank:
    """A place among the finished sittings of one test. Equal scores share a rank."""

    rank: int
    candidates: int
    best: Fraction
    mean: Fraction

    @property
    def percentile(self) -> Fraction:
        """The share of candidates who scored the same or less."""
        return Fraction(100 * (self.candidates - self.rank + 1), self.candidates)
