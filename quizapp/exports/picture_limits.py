"""What happens to the pictures that a file has no room for: their descriptions take their places."""

from collections.abc import Callable
from dataclasses import replace

from quizapp.exports.worksheet import Worksheet, WorksheetError, question_figures
from quizapp.figures.figure import Figure
from quizapp.maths.prose import prose
from quizapp.maths.tree import Step
from quizapp.questions.question import Question
from quizapp.questions.stimulus import Stimulus

MOST_PICTURES = 2_500  # in one file of a format that holds them as PNG


def within_limit(worksheet: Worksheet, *, solved: bool, copies: bool) -> tuple[Worksheet, str]:
    """The worksheet to write, and what to tell the teacher. With `copies`, a picture counts at each use."""

    def count(figures: list[Figure]) -> int:
        return len(figures if copies else set(figures))

    asked = count(worksheet.figures(solved=False))
    if asked > MOST_PICTURES:
        raise WorksheetError(
            f"These questions need {asked:,} pictures, and a file of this format holds {MOST_PICTURES:,}. "
            "Ask for fewer sets or questions, or make a PDF."
        )
    if not solved or (needed := count(worksheet.figures(solved=True))) <= MOST_PICTURES:
        return worksheet, ""
    return _with_each(worksheet, _solution_in_words), (
        f"With the solutions there are {needed:,} pictures, and a file of this format holds "
        f"{MOST_PICTURES:,}. The solutions describe theirs in words. A PDF key has them all."
    )


def without_pictures(worksheet: Worksheet) -> tuple[Worksheet, str]:
    """For GIFT. A question goes if it has a teacher's picture or a drawing that no words stand in for."""
    everything = {question.identity: question for each in worksheet.sets for question in each.questions}
    lost = sum(map(_needs_its_picture, everything.values()))
    if not lost:
        return _described(worksheet)
    if lost == len(everything):
        raise WorksheetError(
            "GIFT cannot hold pictures, and each of these questions has one. Use Moodle XML."
        )
    sets = (
        replace(s, questions=tuple(q for q in s.questions if not _needs_its_picture(q)))
        for s in worksheet.sets
    )
    kept, note = _described(replace(worksheet, sets=tuple(each for each in sets if each.questions)))
    gone = f"{lost:,} question{'s are' if lost > 1 else ' is'} left out, because GIFT cannot hold pictures."
    return kept, f"{gone} {note or 'To keep them, use Moodle XML.'}"


def _needs_its_picture(question: Question) -> bool:
    figures = question_figures(question, False)
    return question.has_drawn_options or any(each.backdrop or each.must_be_seen for each in figures)


def _described(worksheet: Worksheet) -> tuple[Worksheet, str]:
    """A description holds every value that its figure shows, so each question can be answered."""
    questions = {question.identity: question for each in worksheet.sets for question in each.questions}
    asked = sum(bool(question_figures(question, False)) for question in questions.values())
    solved = sum(any(step.figure for step in each.steps + each.shortcut) for each in questions.values())
    if not (asked or solved):
        return worksheet, ""
    counts = (("question", asked), ("solution", solved))
    places = " and ".join(f"{count:,} {name}{'s' * (count > 1)}" for name, count in counts if count)
    return _with_each(worksheet, _all_in_words), (
        f"GIFT cannot hold pictures, so the charts and figures of {places} are left out. "
        "Each is described in words in its place. To keep the pictures, use Moodle XML."
    )


def step_in_words(step: Step) -> Step:
    return (
        replace(step, say=prose(step.say, " ", step.figure.description), figure=None) if step.figure else step
    )


def _solution_in_words(question: Question) -> Question:
    steps, shortcut = (tuple(map(step_in_words, steps)) for steps in (question.steps, question.shortcut))
    return replace(question, steps=steps, shortcut=shortcut)


def _all_in_words(question: Question) -> Question:
    if question.stimulus:
        blocks = (each.description if isinstance(each, Figure) else each for each in question.stimulus.blocks)
        question = replace(question, stimulus=Stimulus(tuple(blocks)))
    return _solution_in_words(question)


def _with_each(worksheet: Worksheet, change: Callable[[Question], Question]) -> Worksheet:
    sets = (replace(each, questions=tuple(map(change, each.questions))) for each in worksheet.sets)
    return replace(worksheet, sets=tuple(sets))
