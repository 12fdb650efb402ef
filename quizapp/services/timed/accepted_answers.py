"""Accepting another answer to a question of one paper, and taking that back.

The answer is kept in the paper's own question, so later saves are marked by it and every solution shows it.
"""

from dataclasses import dataclass, replace

from sqlalchemy import Connection, bindparam, select, update

from quizapp.errors import QuizError
from quizapp.exams.scoring import mark
from quizapp.exams.sitting import TimedTest
from quizapp.maths.surd_writing import write_exactly
from quizapp.questions.fixed_answers import answer_of
from quizapp.questions.grading import grade_typed
from quizapp.questions.question import Answer, Question
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.paper_sittings import mark_rows_again
from quizapp.services.timed.queries import load_question, load_test, lock_test
from quizapp.services.timed.setup import add_up_again
from quizapp.store.tables.sittings import paper_questions, sitting_answers, sittings


@dataclass(frozen=True, slots=True)
class KeyCorrection:
    option: int | None
    typed: str
    keep_solution: bool


def correct_key(connection: Connection, test_id: int, position: int, correction: KeyCorrection) -> Question:
    """For a teacher's fixed question. Unlike an accepted answer, it makes the old key wrong."""
    test, question = _locked_question(connection, test_id, 1, position)
    if not question.fixed:
        raise QuizError("Only the key of one of your fixed questions can be changed. Accept another answer.")
    if not question.options:
        answer, options = answer_of(correction.typed, question.answer.unit, question.text), question.options
    elif correction.option in range(len(question.options)):
        options = tuple(
            replace(each, correct=n == correction.option) for n, each in enumerate(question.options)
        )
        answer = replace(question.answer, text=next(each.text for each in options if each.correct))
    else:
        raise QuizError("Choose one of the options.")
    for paper in range(1, test.papers + 1):
        old = load_question(connection, test_id, paper, position)
        steps = old.steps if correction.keep_solution else ()
        also = tuple(each for each in old.also_right if each.text != answer.text)
        question = replace(old, answer=answer, options=options, steps=steps, also_right=also)
        _mark_again(connection, test, paper, position, question)
    return question


def accept(
    connection: Connection, test_id: int, paper: int, position: int, option: int | None, typed: str
) -> Answer:
    """Accepting it twice is harmless."""
    test, question = _locked_question(connection, test_id, paper, position)
    answer = _chosen(question, option) if question.options else _typed(question, typed)
    if answer not in question.also_right:
        _mark_again(
            connection, test, paper, position, replace(question, also_right=(*question.also_right, answer))
        )
    return answer


def take_back(connection: Connection, test_id: int, paper: int, position: int, text: str) -> None:
    test, question = _locked_question(connection, test_id, paper, position)
    kept = tuple(answer for answer in question.also_right if answer.text != text)
    if kept != question.also_right:
        _mark_again(connection, test, paper, position, replace(question, also_right=kept))


def _locked_question(
    connection: Connection, test_id: int, paper: int, position: int
) -> tuple[TimedTest, Question]:
    lock_test(connection, test_id)
    test = load_test(connection, test_id)
    if not 1 <= position <= test.rules.questions:
        raise NotFound("This test has no such question.")
    if not 1 <= paper <= test.papers:
        raise QuizError("This test has no such set.")
    return test, load_question(connection, test_id, paper, position)


def _chosen(question: Question, place: int | None) -> Answer:
    if place is None or not 0 <= place < len(question.options):
        raise QuizError("Choose one of the options.")
    option = question.options[place]
    if option.correct:
        raise QuizError("That answer counts as right already.")
    return Answer(option.value, question.answer.unit, option.text)


def _typed(question: Question, typed: str) -> Answer:
    if not typed.strip():
        raise QuizError("Type the answer that you want to accept.")
    grade = grade_typed(question, typed)
    if grade.value is None:
        raise QuizError(grade.message)
    if grade.verdict == "correct":
        raise QuizError("That answer counts as right already.")
    return replace(question.answer, value=grade.value, text=write_exactly(grade.value, question.answer.unit))


def _mark_again(
    connection: Connection, test: TimedTest, paper: int, position: int, question: Question
) -> None:
    stored = update(paper_questions).filter_by(test_id=test.id, paper=paper, position=position)
    connection.execute(stored.values(question=question.to_stored()))
    of_paper, answers = (sittings.c.test_id == test.id) & (sittings.c.paper == paper), sitting_answers.c
    mark_rows_again(connection, test.id, paper)
    given = select(sitting_answers).join(sittings).where(of_paper, answers.position == position)
    given = given.where(answers.correct.is_not(None), ~sittings.c.on_paper)
    section = test.rules.section_of(position)
    changed = [
        {
            "sitting": row.sitting_id,
            "correct": marking.correct,
            "mistake": marking.mistake,
            "points": int(marking.marks * test.rules.points_per_mark),
        }
        for row in connection.execute(given).all()
        if (marking := mark(question, section, row.option, row.typed)).correct is (not row.correct)
    ]
    if changed:
        one = (answers.sitting_id == bindparam("sitting")) & (answers.position == position)
        connection.execute(update(sitting_answers).where(one), changed)
        add_up_again(connection, sittings.c.id.in_([row["sitting"] for row in changed]), test.voided)
