"""The figures of templates and lessons on one sheet, for their author to look at."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from quizapp.errors import QuizError
from quizapp.exports.pictures import to_pngs
from quizapp.figures.contact_sheet import contact_sheet
from quizapp.figures.figure import Figure
from quizapp.questions.catalogue import Catalogue, Template
from quizapp.questions.generator import draw, generate
from quizapp.questions.lessons import read_lesson
from quizapp.questions.presenting import figures_in
from quizapp.questions.puzzles.checks import figures_of


def save_pictures(
    catalogue: Catalogue, ids: Sequence[str], levels: Sequence[int], seed: int, file: Path
) -> int:
    """An id is a template's, or a skill's for its lesson. Returns how many figures there are."""
    headed = [
        each
        for name in ids
        for each in (
            _of_lesson(catalogue, name)
            if name in catalogue.skills and name not in catalogue.templates
            else _of_template(catalogue, name, levels, seed)
        )
    ]
    if not headed:
        raise QuizError("There is no figure to draw.")
    sheet = contact_sheet(headed)
    try:
        file.write_bytes(to_pngs([sheet])[sheet])
    except OSError as error:
        raise QuizError(f"{file} cannot be written: {error.strerror}.") from None
    return len(headed)


def _of_lesson(catalogue: Catalogue, skill: str) -> Iterator[tuple[str, Figure]]:
    for number, part in enumerate(read_lesson(catalogue, skill).parts, 1):
        for figure in filter(None, (part.figure, *(step.figure for step in part.steps))):
            yield f"{skill[:24]}, part {number}", figure


def _of_template(
    catalogue: Catalogue, name: str, levels: Sequence[int], seed: int
) -> Iterator[tuple[str, Figure]]:
    template = catalogue.template(name)
    for level in levels:
        if not isinstance(template, Template):
            figures = dict.fromkeys(figures_of(generate(template, level, seed)))
            yield from ((f"{name[:22]} {level}.{number}", each) for number, each in enumerate(figures, 1))
            continue
        for number, case in enumerate(template.cases(level), 1):
            wording = case.wordings[(seed + level) % len(case.wordings)]
            question = draw(template, level, seed, forced=(case, wording)).question
            heading = f"{name[:22]} {level}.{number}"
            yield from ((f"{heading} question", figure) for figure in figures_in(question.stimulus))
            yield from ((heading, step.figure) for step in question.steps + question.shortcut if step.figure)
