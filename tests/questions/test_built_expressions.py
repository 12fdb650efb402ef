"""Sums that are built from a seed: their value, their steps and their misreadings."""

from fractions import Fraction

import pytest

from quizapp.maths.tree import to_text
from quizapp.questions.language.algebra.blurring import blurred, cut_off
from quizapp.questions.language.algebra.bodmas import operations
from quizapp.questions.language.algebra.building import built
from quizapp.questions.language.algebra.rereading import reread, value_of_text
from quizapp.questions.language.algebra.setting import set_out
from quizapp.questions.language.algebra.stepwise import stepwise
from quizapp.questions.language.limits import TemplateError, UnusableError
from tests.questions.test_written_maths import worked, written


def text_of(notation):
    return to_text(set_out(notation, {}, {}))


def build(seed, value, size, using):
    return built(Fraction(seed), Fraction(value), Fraction(size), using, Fraction(400))


@pytest.mark.parametrize(
    ("value", "size", "using", "bottom"),
    [
        (48, 3, "+ - * /", 1),
        (35, 7, "+ - * / of () {} []", 1),
        (210, 5, "+ - * / percent part square cube sqrt cbrt", 1),
        ("12.35", 4, "+ - * / decimals ()", 100),
        ("17/6", 4, "+ - * / of mixed ()", 27720),
    ],
)
def test_the_printed_sum_and_each_stage_of_its_working_have_the_value_asked_for(value, size, using, bottom):
    for seed in range(30):
        given = build(seed, value, size, using)
        done = list(operations(given, "fraction"))
        assert len(done) == size and done[-1].result == Fraction(value)
        assert {reread(each.whole) for each in done} == {Fraction(value)}
        assert all(each.result > 0 and bottom % each.result.denominator == 0 for each in done)
        assert all(marks[0] in text_of(given) for marks in ("()", "{}", "[]") if marks in using)
        assert given == build(seed, value, size, using)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("60 ÷ 3 of 4 × 2", 10),
        ("10 − 4 + 3", 9),
        ("2 × [1,000 − {3² + (∛27 − √4)}]", 1980),
        ("(2 1/4) ÷ (3/4) + 12½% of 80", 13),
    ],
)
def test_the_parser_reads_as_a_paper_means(text, value):
    assert value_of_text(text) == value


def test_steps_follow_bodmas():
    given = worked("maths(times(2, 3) + divide(60, of(2, brackets(9 - 4))) - power(2, 2))")
    steps = stepwise(given, "", {}, "number")
    workings = ["9 − 4 = 5", "2² = 4", "2 of 5 = 10", "2 × 3 = 6", "60 ÷ 10 = 6", "6 + 6 = 12", "12 − 4 = 8"]
    assert [to_text(step.working) for step in steps] == workings
    assert steps[1].say == "The expression is now 2 × 3 + 60 ÷ 2 of 5 − 2². Find the power."


@pytest.mark.parametrize(
    ("source", "how", "wrong", "part"),
    [
        ("8 + times(4, 3) - 2", "left-to-right", "(8 + 4) × 3 − 2", "4 × 3"),
        ("divide(60, of(3, 4))", "of-after-division", "(60 ÷ 3) × 4", "3 of 4"),
        ("times(divide(60, 3), 4)", "multiply-first", "60 ÷ (3 × 4)", "60 ÷ 3"),
        ("20 - 5 + 3", "add-first", "20 − (5 + 3)", "20 − 5"),
        ("20 - brackets(9 - 4)", "minus-not-carried", "20 − 9 − 4", "(9 − 4)"),
        ("times(3, brackets(9 - 4))", "first-term-only", "3 × 9 − 4", "(9 − 4)"),
        ("20 - times(2, 3)", "added-for-subtracted", "20 + 2 × 3", "2 × 3"),
        ("1 + power(5, 2)", "power-as-product", "1 + 5 × 2", "5²"),
        ("divide(6, fraction(3 / 4))", "not-inverted", "6 × (3/4)", "3/4"),
    ],
)
def test_each_misreading(source, how, wrong, part):
    assert [written(f"{name}({source}, '{how}')") for name in ("misread", "misread_part")] == [wrong, part]


@pytest.mark.parametrize(
    ("source", "how"), [("times(2, 3) + 4", "left-to-right"), ("power(2, 2)", "power-as-product")]
)
def test_a_misreading_that_changes_nothing_is_no_mistake(source, how):
    with pytest.raises(UnusableError):
        worked(f"misread({source}, '{how}')")


@pytest.mark.parametrize(
    ("source", "how", "numbers"),
    [
        ("7 + of(percent(35), 80)", "percentage", [35, 80]),
        ("7 + of(3, 80)", "percentage", []),
        ("90 - divide(times(7, 24), 6)", "divide-first", [24, 6, 7]),
        ("divide(times(45, 4), 6)", "divide-first", []),
        ("times(24, sqrt(361)) + 5", "near-ten", [19, 24]),
        ("times(9, 4)", "near-ten", []),
    ],
)
def test_the_place_for_a_mental_method(source, how, numbers):
    assert worked(f"quick_part({source}, '{how}')") == numbers


def test_a_blurred_sum_still_rounds_to_its_value():
    for seed in range(20):
        near = blurred(build(seed, 150, 4, "+ - * / percent square sqrt"), Fraction(seed))
        assert reread(near) != 150 == round(reread(near))
    assert text_of(cut_off(worked("maths(power(4.98, 2) + sqrt(623.9) + 7.02)"))) == "4² + √576 + 7"


@pytest.mark.parametrize(
    ("size", "using", "cause"),
    [(3, "+ sqare", "did you mean “square”"), (2, "+ () {}", "3 to 12"), (2, "square", "no expression")],
)
def test_what_cannot_be_built_is_named(size, using, cause):
    with pytest.raises(TemplateError, match=cause):
        build(1, 7, size, using)
