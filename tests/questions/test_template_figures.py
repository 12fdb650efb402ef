"""A template's own figure: where it stands, and what it may show there."""

import json

import pytest
from click.testing import CliRunner

from quizapp.cli.templates import command
from quizapp.questions.catalogue import read_catalogue
from quizapp.questions.checks import check_template
from quizapp.questions.generator import generate
from quizapp.questions.guided_steps import guided_steps
from quizapp.questions.hints import hints_taken
from quizapp.questions.question import Question

TANGENT = """
title = "A tangent"
ask = [
  "OP is {{ distance }}%(radius)s. Find PA.",
  "OP = {{ distance }}%(radius)s. How long is PA?",
  "What is PA, if OP = {{ distance }}%(radius)s?",
]
answer = "tangent"
check = "near(distance(P, A), answer)"
steps = [
  { say = "Square PA.", square = "distance ** 2 - radius ** 2" },
  { say = "Take the root.", result = "sqrt(square)" },
]

[values]
size = { between = [2, 40] }
radius = { unit = "cm", is = "3 * size" }
distance = { unit = "cm", is = "5 * size" }
tangent = { unit = "cm", is = "4 * size" }

[figure]
%(figure)s
plane.points = { O = [0, 0], P = ["distance", 0], A = "touch(P, O, %(drawn)s)" }
plane.%(field)s = ["AOP"]
plane.thick = ["circle(O, A)", "PA"]
plane.right = ["OAP"]
plane.lengths = { OA = "%(drawn)s", OP = "distance", PA = "tangent" }
"""


@pytest.fixture
def tangent(tmp_path):
    def load(figure="", radius=" and OA is {{ radius }}", field="lines", drawn="radius", more=""):
        fields = {"figure": figure, "radius": radius, "field": field, "drawn": drawn}
        (tmp_path / "tangent.toml").write_text(TANGENT % fields + more, encoding="utf-8")
        return read_catalogue((tmp_path,), trial=False).template("tangent")

    return load


def labels(figure):
    return {label.text for label in figure.labels}


def test_the_solution_opens_with_the_givens_and_hints_and_guided_steps_keep_them(tangent):
    template = tangent()
    assert check_template(template, 30).faults == []
    question = generate(template, 2, 1)
    figure = question.steps[0].figure
    assert question.stimulus is None
    assert labels(figure) == {"O", "P", "A", "?", *(f"{given} cm" for given in question.givens.values())}
    stored = Question.from_stored(json.loads(json.dumps(question.to_stored())))
    assert hints_taken(stored, 1)[0].figure == guided_steps(stored)[0].asked.figure == figure


def test_a_figure_in_the_question_gives_values_and_only_the_last_step_has_the_answer(tangent):
    question = generate(tangent('gives = ["radius"]', radius=""), 2, 1)
    (figure,) = question.stimulus.blocks
    assert f"OA is {question.givens['radius']} cm." in question.text
    assert "?" in labels(figure)
    assert question.answer.text not in question.text
    assert question.answer.text in labels(question.steps[-1].figure)
    assert not any(hint.figure for hint in hints_taken(question, 2))
    assert not any(step.asked.figure for step in guided_steps(question))


def test_added_lines_and_their_marks_are_kept_for_the_solution(tangent):
    question = generate(tangent("in_question = true", field="added"), 2, 1)
    assert "right angle" not in question.text
    assert "Angle OAP is a right angle." in question.steps[0].figure.description


def test_a_figure_that_gives_the_answer_away_can_wait_for_the_last_step(tangent):
    question = generate(tangent("last = true"), 2, 1)
    assert [bool(step.figure) for step in question.steps] == [False, True]


def test_a_case_can_add_to_the_figure(tangent):
    more = '[[cases]]\nfigure = { extend = true, plane = { points.B = "mirror(A, O, P)", thick = ["PB"] } }'
    figure = generate(tangent(more=more), 2, 1).steps[0].figure
    assert "OP, PA and PB. The circle with centre O passes through A and B." in figure.description


def test_a_key_that_the_figure_contradicts_fails_the_check(tangent):
    (fault,) = check_template(tangent(drawn="radius + 1"), 30).faults
    assert "figure.plane.lengths.PA: “tangent” is" in fault


def test_an_author_can_look_at_every_level(tangent, tmp_path, monkeypatch):
    tangent()
    monkeypatch.setenv("QUIZAPP_TEMPLATES", str(tmp_path))
    result = CliRunner().invoke(command, ["show", "tangent", "--pictures", str(tmp_path / "out.png")])
    assert result.output.endswith(": 3.\n")
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
