"""Sets: several questions on one stimulus."""

from collections.abc import Sequence
from itertools import groupby

from quizapp.questions.question import Question


def runs(questions: Sequence[Question]) -> list[range]:
    """The places of each set among the questions, in order. Any other question is a run of one."""
    grouped = groupby(range(len(questions)), lambda place: questions[place].set_key or place)
    return [range(places[0], places[-1] + 1) for places in (list(group) for _, group in grouped)]
