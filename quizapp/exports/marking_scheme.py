"""How a question's marks are shared between the steps of its working."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from quizapp.maths.tree import Step, to_text
from quizapp.questions.question import Question

_HALF = Fraction(1, 2)


@dataclass(frozen=True, slots=True)
class MarkingScheme:
    """Together these are exactly the question's marks."""

    steps: tuple[Fraction, ...]  # one for each step. A step with 0 is marked with the next that has any
    answer: Fraction  # for the final answer itself


def marking_scheme(question: Question, marks: Fraction, by_steps: bool = True) -> MarkingScheme:
    """Halves at the finest. A chosen option, or marks that halves cannot make up, are all or nothing."""
    shares = [Fraction(0)] * len(question.steps)
    if question.options or not (by_steps and shares) or marks % _HALF or marks == _HALF:
        return MarkingScheme(tuple(shares), marks)
    marked = _worth_marking(question.steps)
    if len(marked) > (halves := int(marks / _HALF)):
        marked = [marked[(n * len(marked)) // halves - 1] for n in range(1, halves + 1)]
    # The last step ends in the answer, which has a mark of its own only if every step has had one.
    answer = min(max(marks - len(marked), Fraction(0)), Fraction(1))
    rest = marks - answer
    unit = Fraction(1) if rest >= len(marked) and rest.denominator == 1 else _HALF
    each, spare = divmod(int(rest / unit), len(marked))
    longest = sorted(marked, key=lambda place: (_length(question.steps[place]), place), reverse=True)
    for rank, place in enumerate(longest):
        shares[place] = unit * (each + (rank < spare))
    return MarkingScheme(tuple(shares), answer)


def _worth_marking(steps: Sequence[Step]) -> list[int]:
    """A remark between calculations earns nothing, and values that are only read off earn one share together.

    In reasoning that is mostly words, every step counts.
    """
    worked = [place for place, step in enumerate(steps) if step.working or step.figure]
    if 2 * len(worked) < len(steps):
        return list(range(len(steps)))
    read = {
        place for place, step in enumerate(steps) if step.working and step.working[0] in ("number", "words")
    }
    return [place for place in worked if not {place, place + 1} <= read]


def _length(step: Step) -> int:
    return len(to_text(step.working)) if step.working else 0
