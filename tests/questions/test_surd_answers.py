"""Surds and π in templates, from the draw to the mark."""

import json
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import quizapp
from quizapp.maths.surds import PI, as_fraction, exact_of, square_root
from quizapp.maths.tree import to_text
from quizapp.questions.catalogue import read_catalogue
from quizapp.questions.checks import check_template
from quizapp.questions.generator import generate
from quizapp.questions.grading import grade_step, grade_typed
from quizapp.questions.guided_steps import guided_steps, picks
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import as_answer, surd_in
from quizapp.questions.language.functions import BY_HAND, FOR_CHECKS
from quizapp.questions.language.limits import TemplateError, Values
from quizapp.questions.options import Bounds, build_options
from quizapp.questions.question import Answer, Question, Trap

TOWER = """
title = "A tower"
ask = [
  "From {{ gap }} away, the top of a tower is at {{ angle }}. Find its height.",
  "A tower is {{ gap }} away, and its top is seen at {{ angle }}. How tall is it?",
  "Find the height of a tower whose top is at {{ angle }} from a point {{ gap }} away.",
]
answer = "height"
check = "near(angle_at([0, 0], [gap, 0], [gap, answer]), angle)"
steps = [
  { say = "Find the ratio.", slope = "tan(angle)" },
  { say = "Multiply by the distance.", result = "gap * slope" },
]

[values]
angle = { unit = "degrees", from = [30, 60, 75] }
size = { between = [6, 60], step = 3 }
gap = { unit = "metres", from = ["size", "size * surd(3)"] }
height = { unit = "metres", is = "gap * sin(angle) / cos(angle)" }

[mistakes]
ratio-turned = { is = "gap * cot(angle)", wrong = "cot(angle)", say = "It is not {{ yours }}." }
"""
ROOT_3 = square_root(Fraction(3))


@pytest.fixture(scope="module")
def tower(tmp_path_factory):
    folder = tmp_path_factory.mktemp("surds")
    (folder / "tower.toml").write_text(TOWER, encoding="utf-8")
    (folder / "mistakes.toml").write_text('[ratio-turned]\nname = "A"\nexplanation = "B."\nremedy = "C."')
    return read_catalogue([folder]).templates["tower"]


def test_a_template_with_surds_passes_its_checks(tower):
    assert check_template(tower, 40).faults == []


def test_a_surd_key_is_a_fraction_with_its_exact_form_and_survives_storing(tower):
    questions = [generate(tower, 2, seed) for seed in range(30)]
    assert {question.answer.exact is None for question in questions} == {True, False}
    for question in questions:
        answer = question.to_dict()["answer"]
        assert ("exact" in answer) is ("√" in answer["text"])
        assert 10**12 % Fraction(answer["value"]).denominator == 0
        assert quizapp.grade(answer["text"], Fraction(answer["value"]), "metres").verdict == "correct"
        loaded = Question.from_stored(json.loads(json.dumps(question.to_stored())))
        assert (loaded, loaded.to_dict()) == (question, question.to_dict())
        assert [surd_in(each.value) for each in (*loaded.traps, *loaded.steps, *loaded.options)] == [
            surd_in(each.value) for each in (*question.traps, *question.steps, *question.options)
        ]
        assert grade_typed(loaded, as_answer(loaded.traps[0].value, "metres", None)).mistake == "ratio-turned"


def test_a_guided_step_takes_a_surd_typed_or_picked(tower):
    for question in (generate(tower, 2, seed, 0) for seed in range(12)):
        first = guided_steps(question)[0]
        assert grade_step(question, 0, first.answer.text).verdict == "correct"
        offered = picks(question, first, missed=True)
        assert [option.text for option in offered if option.correct] == [first.answer.text]
        assert all("√" in option.text for option in offered)


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("5 * surd(3) + surd(12)", "5√3 + √12 = 7√3"),
        ("2 * sqrt(9)", "2 × √9 = 6"),
        ("sin(30) ** 2 + cos(90 - 2 * 15)", "sin² 30° + cos(90° − 2 × 15°) = 3/4"),
        ("π * 7 ** 2", "π × 7² = 49π"),
        ("2 * pi() / 12", "2π/12 = π/6"),
        ("6 / side", "6/(√3 + 1) = 3√3 − 3"),
        ("side ** 2 - side", "(√3 + 1)² − (√3 + 1) = 3 + √3"),
        ("taking(10 * side, surd(3), 1.732)", "10 × (1.732 + 1) = 683/25"),
        ("max(side, 2, π) + abs(1 - side)", "max(√3 + 1, 2, π) + √3 + 1 − 1 = π + √3"),
        ("round(side, 2)", "√3 + 1 ≈ 273/100"),
        ("pi + sin", "3 + 4 = 7"),
    ],
)
def test_working_is_shown_as_books_show_it(source, shown):
    values, expression = Values(), Expression(source, BY_HAND, "test")
    values.update(side=ROOT_3 + 1, pi=Fraction(3), sin=Fraction(4))
    assert to_text(Display(expression, {}).worked(values, expression(values), None)) == shown


@pytest.mark.parametrize(
    "source",
    [
        "rational(sqrt(2)) and not rational(surd(2)) and near(sqrt(2), surd(2)) and sqrt(2) != surd(2)",
        "evaluate(brackets(sqrt(12) + π) - 2 * surd(3)) == π",
        "not near(1, 1.00001) and near(1, 1.004, 0.005)",
        "sqrt(7 + 4 * surd(3)) == 2 + surd(3) and floor(π) == 3 and not whole(π)",
        "multiple_of(3 - 2 * surd(5), surd(5)) == -2 and multiple_of(surd(5), 1) == 0",
        "distance([0, 0], [1, surd(3)]) == 2 and distance([0, 0, 0], [1, 2, 2]) == 3",
        "angle_at([0, 0], [1, 0], [-1, surd(3)]) == 120 and angle_at([0, 0], [1, 1], [-2, -2]) == 180",
        "polygon_area([0, 0], [0, 2], [1, 1], [2, 2], [2, 0]) == 3",
        "polygon_area([[0, 0], [2, 0], [1, surd(3)]]) == surd(3)",
        "sin(23) == cos(67) and near(sin(23) ** 2 + cos(23) ** 2, 1) and ratio(surd(3), 3) == tan(30)",
    ],
)
def test_the_functions_for_checks(source):
    assert Expression(source, FOR_CHECKS, "check")(Values()) is True


def test_a_function_that_needs_a_fraction_says_so():
    with pytest.raises(TemplateError, match="needs a fraction, and sqrt"):
        Expression("hcf(surd(2), 4)", BY_HAND, "test")(Values())


@pytest.mark.parametrize(
    ("key", "typed", "verdict", "message"),
    [
        (5 * ROOT_3, "8.66", "correct", "Exactly, it is 5√3."),
        (5 * ROOT_3, "8.660254037844386", "correct", "Exactly"),
        (5 * ROOT_3, "8.7", "almost", "rounded too far"),
        (5 * ROOT_3, "8.65", "almost", "Keep the root"),
        (5 * ROOT_3, "8.67", "wrong", ""),
        (5 * ROOT_3, "3√5", "wrong", ""),
        (49 * PI, "153.94", "correct", "49π"),
        (49 * PI, "154", "almost", "Keep π"),
        (49 * PI, "153.86", "almost", "Keep π"),
        (49 * PI, "49", "wrong", ""),
        (Fraction(154), "49π", "almost", "put in the value of π"),
        (Fraction(154), "48π", "wrong", ""),
    ],
)
def test_verdicts(key, typed, verdict, message):
    grade = quizapp.grade(typed, as_fraction(key), "number")
    assert (grade.verdict, message in grade.message) == (verdict, True)
    assert verdict == "correct" or grade.message == "That is not the answer." or "49" not in grade.message


def test_twelve_decimals_alone_are_not_called_the_exact_answer():
    grade = quizapp.grade("8.66", Fraction("8.660254037844"), "number")
    assert (grade.verdict, grade.message) == ("correct", "Correct.")


@pytest.mark.parametrize(
    ("key", "mistakes", "unit"),
    [
        (15 * ROOT_3, [], "metres"),
        (49 * PI, [14 * PI, 196 * PI], "sq-cm"),
        (7 + 4 * ROOT_3, [7 - 4 * ROOT_3], "number"),
        (Fraction(30), [10 * ROOT_3], "metres"),
        (30 * ROOT_3, [Fraction(30)], "metres"),
    ],
)
def test_neither_form_nor_size_gives_the_key_away(key, mistakes, unit):
    answer = Answer(as_fraction(key), unit, as_answer(key, unit, None))
    traps = [Trap(str(value), "", "", "", as_fraction(value)) for value in mistakes]
    ranks = Counter()
    for seed in range(200):
        options = build_options(answer, traps, Bounds(Fraction(0), None), 4, Random(seed))
        values = sorted(exact_of(option.value) for option in options)
        assert len({option.text for option in options}) == 4
        assert sum(isinstance(value, Fraction) for value in values) in (0, 2, 4)
        ranks[values.index(key)] += 1
    assert max(ranks.values()) < 70


def test_a_step_that_only_multiplies_by_a_root_still_shows_a_sum():
    height = Display(Expression("42 * surd(3)", BY_HAND, "step"), {})
    assert to_text(height.worked(Values(), 42 * square_root(Fraction(3)), "metres")) == "42 × √3 = 42√3 m"
