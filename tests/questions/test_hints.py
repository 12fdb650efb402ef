from dataclasses import replace

import pytest

from quizapp.maths.tree import Step, number, row, sign, to_text, words
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.hints import hints, hints_taken
from quizapp.questions.question import CHOICE, LEVELS, Answer
from tests.fixtures.answers import QUESTION, STEPPED

LAST = QUESTION.steps[-1]


def giving(result):
    return Step("Work it out.", row(number("20"), sign("×"), number("12"), sign("="), words(result)))


@pytest.mark.parametrize("result", ["₹2,400", "₹240.50", "1,240", "24"])
def test_a_step_on_the_way_is_shown_whole_and_the_last_without_its_working(result):
    assert hints(replace(QUESTION, steps=(giving(result), LAST))) == [giving(result), Step(LAST.say)]


@pytest.mark.parametrize("result", ["₹240", "240", "240.00"])
def test_a_step_that_reaches_the_answer_early_loses_its_working(result):
    assert hints(replace(QUESTION, steps=(giving(result), LAST)))[0] == Step("Work it out.")


def test_the_latest_hint_leaves_its_result_to_the_student():
    assert [*map(str, hints_taken(STEPPED, 1))] == ["Find 1% of the sum. 2,000/100 = ?"]
    assert [*map(str, hints_taken(STEPPED, 2))] == [
        str(STEPPED.steps[0]),
        "Multiply by the rate. 20 × 12 = ?",
    ]


def test_hints_stop_before_words_that_state_the_answer():
    assert hints(replace(QUESTION, steps=(giving("1"), Step("So it is ₹240."), LAST))) == [giving("1")]


def test_the_conclusion_of_a_choice_is_never_a_hint():
    steps = (Step("Try each statement."), Step("Neither will do alone."))
    assert hints(replace(QUESTION, answer=Answer(None, CHOICE, "Both"), steps=steps)) == [steps[0]]


def test_no_hint_in_the_catalogue_ends_in_the_answer():
    for template in load_catalogue().templates.values():
        for level in LEVELS:
            question = generate(template, level, seed=level)
            shown = [to_text(step.working) for step in hints(question) if step.working]
            assert not any(text.endswith(f"= {question.answer.text}") for text in shown), template.id
