"""The lesson format, the lessons that we ship, and figures in lessons and in steps."""

import json

import pytest

import quizapp
from quizapp.figures.spacing import label_faults
from quizapp.questions.catalogue import load_catalogue, read_catalogue, template_folders
from quizapp.questions.generator import generate
from quizapp.questions.grading import grade_option, grade_typed
from quizapp.questions.hints import hints
from quizapp.questions.language.figures import as_answer
from quizapp.questions.lessons import read_lesson
from quizapp.questions.question import Question

TEMPLATE = """
title = "Share"
ask = "Share {{ whole }} between two."
answer = "half"
check = "2 * answer == whole"
values = { whole = { unit = "number", from = [8] }, half = { unit = "number", is = "whole / 2" }, other = 3 }
steps = [STEP, { say = "Halve it.", result = "whole / 2" }]
"""
PLAIN_STEP = '{ say = "Look." }'
VALUES = """
[values]
sum = { unit = "money", is = 500, letter = "P" }
rate = { unit = "percent", is = 8, letter = "R" }
interest = { unit = "money", is = "simple_interest(sum, rate, 1)", letter = "I" }
[[parts]]
"""
EXAMPLE = """
example = "Find {{ rate }} of {{ sum }}."
steps = [{ say = "Multiply.", interest = "sum * rate / 100" }]
"""
RELEASED = """
heading = "The formula"
say = "{{ sum }} earns the same."
formula = "interest == sum * rate / 100"
sheet = "Interest"
legend = { P = "principal" }
working = "sum * rate / 100"
unit = "money"
table = { ledger = "simple_ledger(sum, rate, 2)" }
[[parts]]
rows = [["Rate"], ["{{ rate }}"]]
"""


def folder_with(tmp_path, part="", step=PLAIN_STEP):
    (tmp_path / "share.toml").write_text(TEMPLATE.replace("STEP", step), encoding="utf-8")
    (tmp_path / "lesson.toml").write_text(VALUES + part, encoding="utf-8")
    return tmp_path


def parts_of(tmp_path, part):
    return read_lesson(read_catalogue([folder_with(tmp_path, part)]), "own-questions").parts


def shipped_parts():
    catalogue = load_catalogue()
    return [part for skill in catalogue.skills for part in read_lesson(catalogue, skill).parts]


def test_a_lesson_in_the_released_form_still_shows(tmp_path, monkeypatch, request):
    monkeypatch.setenv("QUIZAPP_TEMPLATES", str(folder_with(tmp_path, RELEASED)))
    assert tmp_path in template_folders()
    client = request.getfixturevalue("client")
    page = client.get("/learn/own-questions").text
    for shown in ("The formula", "₹500 earns the same.", "principal", "₹40</mi>", "₹580", "<td>8%</td>"):
        assert shown in page
    assert 'id="example" open' in page
    assert "<dt>Interest</dt>" in client.get("/formulas?topic=own").text


def test_a_question_is_the_example_again_with_its_key_worked_out_afresh(tmp_path):
    twin = 'question = { with = { sum = 200 }, wrong = [{ is = "sum + interest", say = "Less {{ sum }}." }] }'
    first, second = parts_of(tmp_path, f"{EXAMPLE}{twin}\n[[parts]]{EXAMPLE}")
    assert (first.question.text, first.question.answer.text) == ("Find 8% of ₹200.", "₹16")
    assert grade_typed(first.question, "216").message == "Less ₹200."
    assert first.steps[0].value == second.steps[0].value == 40


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (EXAMPLE.replace("/ 100", "/ 10"), "the step gives ₹400"),
        (EXAMPLE + 'question = { ask = "Find {{ rate }} of it." }', "“sum” is not in the question's text"),
        (EXAMPLE + "question = { with = { summ = 1 } }", "question: with: .* did you mean “sum”"),
        (EXAMPLE + 'question = { with = { sum = "1 / 7" } }', "too untidy"),
        (EXAMPLE + 'question = { wrong = [{ is = "40", say = "No." }] }', "it gives the key"),
        (EXAMPLE + 'question = { wrong = [{ is = "4", mistake = "nothing" }] }', "there is no mistake"),
        ('question = { ask = "What?" }', "must work out the answer"),
        (
            'question = { ask = "?", choices = [{ say = "a", right = "false", why = "b" }] }',
            "0 of 1 are right",
        ),
        ('heading = "A"\nfrom = "class-88"', "did you mean “class-8”"),
        ('from = "cat"', "heading: a part that may be folded away needs one"),
        ("figure = {}", "name exactly one drawing"),
        ('figure.bars = [{ pieces = ["-sum"] }]', "must be above zero"),
        ('figure.bars = [{ pieces = ["10 ** 400"] }]', "too large to draw"),
        ('figure.bars = [{ pieces = [{ size = 1, cells = "sum" }] }]', "from 1 to 60"),
        (f'figure.bars = [{{ name = "{"long " * 12}", pieces = [1] }}]', "leaves the frame"),
        ("figure.cross = { low = 1, high = 2, mean = 3 }", "the mean must lie between"),
        ('figure.overlap = { names = ["a", "b"], groups = [7, 7], both = 1, whole = 9 }', "do not fit"),
        ("figure.timeline = { stops = [{}, {}], arrows = [{ from = 0, to = 5 }] }", "from a stop to a stop"),
        ('figure.growth.curves = { a = "sum" }', "a curve is a list"),
        ("figure.growth.curves = { a = [1, 2], b = [1, 2, 3] }", "share a start and a length"),
    ],
)
def test_a_faulty_part_is_refused_with_its_place_and_cause(tmp_path, part, cause):
    with pytest.raises(quizapp.QuizError, match=rf"lesson.toml: parts\[1\].*{cause}"):
        parts_of(tmp_path, part)


@pytest.mark.parametrize(
    ("figure", "words"),
    [
        (
            "cross = { low = 40, high = 65, mean = 50 }",
            "takes 65 − 50 = 15. Dearer takes 50 − 40 = 10. The ratio is 3 : 2.",
        ),
        ("cross = { low = 65, high = 40, mean = 50 }", "The ratio is 2 : 3."),
        ("balance = [{ at = 40, count = 3 }, { at = 65, count = 2 }]", "Average 50. 40, which is 10 below."),
        (
            'overlap = { names = ["A", "B"], groups = [7, 5], both = 3, whole = 10 }',
            "2. Both: 3. Neither: 1.",
        ),
    ],
)
def test_a_drawing_works_out_its_own_labels(tmp_path, figure, words):
    assert words in parts_of(tmp_path, f"figure.{figure}")[0].figure.description


def test_every_shipped_figure_can_be_read():
    figures = [part.figure for part in shipped_parts() if part.figure]
    assert len(figures) > len(load_catalogue().skills)
    assert [fault for figure in figures for fault in label_faults(figure)] == []


def test_every_shipped_idea_has_a_question_that_copying_the_example_does_not_answer():
    for part in shipped_parts():
        question = part.question
        if question.options:
            verdicts = [grade_option(question, place).verdict for place in range(len(question.options))]
            assert verdicts.count("correct") == 1, question.text
            continue
        assert grade_typed(question, question.answer.text).verdict == "correct", question.text
        assert question.answer.value != part.steps[-1].value, question.text
        for trap in question.traps:
            typed = as_answer(trap.value, question.answer.unit, None)
            assert grade_typed(question, typed).mistake == trap.mistake, question.text


def test_the_alligation_shortcut_has_the_cross_stored_and_in_words():
    question = quizapp.generate("mixture-alligation", level=1, seed=1)
    step = next(step for step in question.shortcut if step.figure)
    assert f"The ratio is {question.answer.text}." in str(step)
    assert Question.from_stored(json.loads(json.dumps(question.to_stored()))) == question


def test_a_hint_leaves_out_its_steps_figure(tmp_path):
    step = '{ say = "Look.", figure = { bars = [{ pieces = [{ size = "whole", cells = 2 }] }] } }'
    question = generate(read_catalogue([folder_with(tmp_path, step=step)]).template("share"), 1, 1)
    assert "2 × 4" in question.steps[0].figure.description
    assert str(hints(question)[0]) == "Look."


def test_a_steps_figure_cannot_show_the_hidden_answer(tmp_path):
    step = '{ say = "Look.", figure = { bars = [{ pieces = ["half"] }] } }'
    assert (
        "“half” is not in the question's text"
        in read_catalogue([folder_with(tmp_path, step=step)]).problems[0]
    )


def test_a_steps_result_may_still_be_called_figure(tmp_path):
    catalogue = read_catalogue([folder_with(tmp_path, step='{ say = "Look.", figure = "whole + 1" }')])
    assert generate(catalogue.template("share"), 1, 1).steps[0].value == 9
