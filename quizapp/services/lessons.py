"""Lessons, their questions and worked examples, and the formula sheet. Nothing here is recorded."""

from contextlib import suppress
from dataclasses import dataclass

from quizapp.errors import QuizError
from quizapp.questions.catalogue import AUDIENCES, Catalogue
from quizapp.questions.generator import generate
from quizapp.questions.grading import Grade, grade_option, grade_typed
from quizapp.questions.lessons import Lesson, Part, read_lesson
from quizapp.questions.question import Question
from quizapp.services.common.errors import NotFound

# Lessons are written for this reader, until we are told of another.
USUAL_READER = "class-8"


@dataclass(frozen=True, slots=True)
class LessonReply:
    """What the question of one part says back."""

    number: int  # of the part, from 1
    question: Question
    grade: Grade | None  # None when the reader asked to be shown


def usual_reader(catalogue: Catalogue, skill: str) -> str:
    """The first class or exam, from Class 8 on, that asks the skill."""
    asked = {audience for template in catalogue.select(skills=[skill]) for audience in template.audiences}
    later = list(AUDIENCES)[list(AUDIENCES).index(USUAL_READER) :]
    return USUAL_READER if not asked & set(later) else min(asked & set(later), key=later.index)


def lesson_for(catalogue: Catalogue, skill: str) -> Lesson:
    if skill not in catalogue.skills:
        raise NotFound("There is no such lesson.")
    return read_lesson(catalogue, skill)


def reply_to(lesson: Lesson, number: int, typed: str, option: int | None, *, show: bool) -> LessonReply:
    question = lesson.parts[number - 1].question if 1 <= number <= len(lesson.parts) else None
    if question is None:
        raise NotFound("This lesson has no such question. Open the lesson again.")
    if show:
        return LessonReply(number, question, None)
    if question.options:
        return LessonReply(number, question, grade_option(question, -1 if option is None else option))
    return LessonReply(number, question, grade_typed(question, typed))


def worked_example(lesson: Lesson, number: int) -> Question:
    """The lesson's templates take turns: once each at level 1, and then at the usual exam level."""
    turn, place = divmod(number - 1, len(lesson.examples))
    return generate(lesson.examples[place], level=2 if turn else 1, seed=number, options=0)


def formula_sheet(catalogue: Catalogue, topic: str) -> list[Part]:
    if topic not in catalogue.topics:
        raise NotFound("There is no formula sheet for that topic.")
    formulas: dict[str, Part] = {}
    for skill in catalogue.skills.values():
        if skill.topic == topic:
            # A teacher's broken lesson says why on its own page, and must not take the sheet with it.
            with suppress(QuizError):
                formulas |= {
                    part.sheet: part for part in read_lesson(catalogue, skill.id).parts if part.sheet
                }
    return list(formulas.values())
