"""A question in plain text, with everything that a student could be shown about it."""

from collections.abc import Iterator

from quizapp.maths.tree import to_text
from quizapp.questions.question import CHOICE, Question, Trap


def preview(question: Question) -> Iterator[str]:
    yield question.text
    for letter, option in zip("ABCDEF", question.options, strict=False):
        note = "right" if option.correct else option.mistake
        yield f"  ({letter}) {option.text}" + (f"  [{note}]" if note else "")
    yield f"Answer: {question.answer.text}"
    yield from (f"  {number}. {step}" for number, step in enumerate(question.steps, 1))
    yield from (f"  Shortcut: {step}" for step in question.shortcut)
    if question.table:
        yield from ("  " + " | ".join(cells) for cells in (question.table.headers, *question.table.rows))
    if question.answer.unit == CHOICE:
        for place, option in enumerate(question.options):
            if trap := question.trap(option.mistake, place):
                yield f"  ({'ABCDEF'[place]}) {_said(trap)}"
    else:
        for trap in question.traps:
            yield f"  {_said(trap)}"
            if wrong := trap.wrong or trap.working:
                yield f"    Wrong: {to_text(wrong)}"
            if right := question.right_step(trap):
                yield f"    Right: {str(right).strip()}"


def _said(trap: Trap) -> str:
    return f"{trap.name} [{trap.mistake}{'' if trap.sentence else ', no sentence'}]: {trap.feedback}"
