from dataclasses import replace
from fractions import Fraction

import pytest
from lxml import html
from sqlalchemy import update

from quizapp.questions.question import Answer
from quizapp.store.tables.practice import rounds
from tests.fixtures.answers import QUESTION
from tests.fixtures.practice import words_of


@pytest.fixture
def ask(student, database):
    def ask(answer):
        student.start()
        question = replace(QUESTION, answer=answer, options=(), traps=())
        with database.write() as connection:
            connection.execute(update(rounds).values(question=question.to_stored()))
        return student.client.get(student.address)

    return ask


@pytest.mark.parametrize(
    ("typed", "direction", "correct"),
    [("4", "loss", True), ("4%", "profit", False), ("4% loss", "", True), ("4 loss", "loss", True)],
)
def test_a_direction_may_be_picked_or_typed(ask, student, typed, direction, correct):
    page = html.fromstring(ask(Answer(Fraction(-4), "profit", "4% loss")).text)
    assert page.xpath("//input[@name='typed-direction']/@value") == ["profit", "loss"]
    student.send(**{"typed": typed, "typed-direction": direction})
    assert [row.correct for row in student.log] == [correct]


def test_an_answer_that_is_almost_right_is_asked_again_at_no_cost(ask, student):
    ask(Answer(Fraction("12.36"), "percent", "12.36%"))
    page = student.send(typed="12.4")
    assert "Nearly" in words_of(page) and 'value="12.4"' in page.text and "12.36" not in page.text
    student.send(typed="12.36")
    assert [(row.correct, row.hints) for row in student.log] == [(True, 0)]
