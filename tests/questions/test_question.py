"""What a question carries: its identity, its stored forms, its steps' results and its direction."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import quizapp
from quizapp.maths.surd_writing import write_exactly
from quizapp.maths.tree import Step, to_text
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.first_form import in_first_form
from quizapp.questions.generator import generate
from quizapp.questions.grading import grade_step, grade_typed
from quizapp.questions.language.figures import surd_in
from quizapp.questions.question import CHOICE, LEVELS, Answer, Option, Question
from tests.fixtures.answers import QUESTION
from tests.questions.test_authoring import catalogue_of, edited


def through_json(stored):
    return json.loads(json.dumps(stored))


def test_every_released_row_comes_back_in_the_form_that_it_had():
    with closing(sqlite3.connect(":memory:")) as store:
        store.executescript((Path(__file__).parents[1] / "releases/0006.sql").read_text("utf-8"))
        found = store.execute("SELECT question FROM attempts UNION SELECT question FROM paper_questions")
        rows = [json.loads(text) for (text,) in found]
    assert len(rows) > 20
    for row in rows:
        assert in_first_form(row) == row
        assert in_first_form(through_json(Question.from_stored(row).to_stored())) == row


def test_the_stored_form_leaves_out_defaults_and_keeps_zeros():
    question = replace(QUESTION, answer=Answer(Fraction(0), "money", "₹0", places=0), options=())
    stored = through_json(question.to_stored())
    assert stored["answer"] == {"value": "0", "unit": "money", "text": "₹0", "places": 0}
    assert not {"options", "shortcut", "table"} & stored.keys()
    assert Question.from_stored(stored) == question
    with pytest.raises(quizapp.QuizError, match="newer"):
        Question.from_stored(stored | {"version": 3})


def test_an_old_row_gets_its_direction_from_its_text_and_a_new_one_never_does():
    question = replace(QUESTION, text="Find his loss per cent.", answer=Answer(Fraction(4), "percent", "4%"))
    stored = through_json(question.to_stored())
    assert grade_typed(Question.from_stored(stored), "4% loss").verdict == "wrong"
    assert grade_typed(Question.from_stored(in_first_form(stored)), "4% loss").verdict == "correct"


@pytest.mark.parametrize(
    ("line", "directions"),
    [('direction = "down"', {"down"}), ('direction = { down = "years == 2" }', {"up", "down"}), ("", {"up"})],
)
def test_a_template_may_state_its_direction(tmp_path, line, directions):
    template = catalogue_of(tmp_path, edited("answer =", f"{line}\nanswer =")).template("gold-loan")
    assert {generate(template, 2, seed).answer.direction for seed in range(12)} == directions


def test_the_same_numbers_or_the_same_words_are_the_same_question():
    def same(**changes):
        return not QUESTION.identity.isdisjoint(replace(QUESTION, **changes).identity)

    others = {"principal": Fraction(1)}
    assert same(text="Other words.", options=(), givens=dict(reversed(QUESTION.givens.items())))
    assert same(template="another", givens=others)
    assert not same(text="Other words.", givens=others)
    assert not same(text="Other words.", template="another")


def test_with_no_numbers_the_statements_tell_questions_apart():
    def asking(text, right, wrong):
        options = (Option(right, None, True), Option(wrong, None, False))
        answer = Answer(None, CHOICE, right)
        return replace(QUESTION, text=text, givens={}, answer=answer, options=options).identity

    first = asking("Which is true?", "A", "B")
    assert first & asking("Pick the true one.", "A", "B")
    assert first & asking("Which is true?", "A", "C")
    assert not first & asking("Which is true?", "C", "D")


def test_every_step_accepts_its_own_result_as_it_is_shown():
    for template in load_catalogue().templates.values():
        for level in LEVELS:
            question = generate(template, level, 3, 0)
            ends_in_words = question.answer.unit == CHOICE or question.hints is not None
            assert ends_in_words or question.steps[-1].value is not None
            for index, step in enumerate(question.steps):
                if step.value is not None:
                    last = step.working[1][-1] if step.working[0] == "row" else step.working
                    negative = isinstance(step.value, Fraction) and step.value < 0
                    in_pieces = negative or surd_in(step.value)
                    shown = write_exactly(step.value, step.unit) if in_pieces else to_text(last)
                    assert grade_step(question, index, shown).verdict == "correct", (template.id, str(step))


@pytest.mark.parametrize(
    ("value", "unit", "typed", "verdict"),
    [
        (Fraction(21, 20), "fraction", "1.05", "correct"),
        (Fraction(21, 20), "fraction", "20/21", "wrong"),
        (Fraction(50), "money", "Rs 50", "correct"),
        (Fraction(50), "money", "₹50 loss", "unreadable"),
        ((2, 3, 5), "ratio", "4:6:10", "correct"),
        (None, None, "5", "unreadable"),
    ],
)
def test_a_step_is_marked_against_its_own_value(value, unit, typed, verdict):
    question = replace(QUESTION, steps=(Step("Find it.", None, value, unit), *QUESTION.steps))
    assert grade_step(question, 0, typed).verdict == verdict
