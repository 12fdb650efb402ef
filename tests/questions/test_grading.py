import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.errors import QuizError
from quizapp.maths.reading import read
from quizapp.maths.units import UNITS, write
from quizapp.questions.direction import direction_in
from quizapp.questions.grading import grade, grade_option, grade_typed
from quizapp.questions.question import CHOICE, Answer, Option, Question, Trap

LINES = (Path(__file__).parents[1] / "cases" / "typed-answers.jsonl").read_text("utf-8").splitlines()


def question(key, unit, *, places=None, text="Find it.", options=(), **traps):
    return Question(
        *("sample", "hash", "Sample", "interest", "skill", 2, 7, text, {}),
        answer=Answer(key and Fraction(key), unit, "", places, direction_in(text, unit)),
        options=options,
        steps=(),
        traps=tuple(Trap(name, name, f"Why {name}.", "", Fraction(value)) for name, value in traps.items()),
    )


@pytest.mark.parametrize("case", [json.loads(line) for line in LINES], ids=lambda case: case["typed"])
def test_each_recorded_answer_gets_its_verdict(case):
    assert grade(case["typed"], case["expected"], case["unit"]).verdict == case["verdict"]


@pytest.mark.parametrize(
    ("unit", "key", "correct", "almost", "wrong"),
    [
        ("percent", "25/2", "12.500", "13 | 1/8 | .125", "0.125% | 12.49 | 1250"),
        ("percent", "50/3", "16.670 | 16.6666", "17 | 16.70 | 0.1667", "16.6 | 16 | 16.665 | 16 33/50"),
        ("percent", "-50/3", "-16.66 | -16.67", "-16.7", "16.67 | -16.68"),
        ("money", "824.32", "824.320", "824.3 | 824.00", "824.321 | 825 | 820"),
        ("money", "12.3049", "12.30 | 12.3 | 12.305", "12", "12.31"),
        ("money", "124500", "124.5k", "", "1.25 lakh | 1.24 lakh"),
        ("number", "0.3", ".30", "", "0"),
        ("kmph", "60", "16.67 m/s | 16.66 m/s | 50/3 m/s", "16.7 m/s", "16.68 m/s | 60 m/s | 59.99"),
        ("metres", "1234", "1.234 km", "1.23 km | 1.2 km", "1 km | 1230"),
        ("months", "14", "1.17 years", "1.2 years", "1 year"),
        ("hours", "20/9", "2.22 | 133.33 min | 2:13:20", "2 h 13 min | 2.2", "2 h 22 min | 2.13"),
        ("fraction", "2/3", "4/6 | 0.67", "0.7", "1 | 33/50 | 7/10"),
        ("ratio", "5/3", "10:6 | 1.67:1", "1.7 : 1", "2:1 | 83:50 | 5:3:1"),
        ("ratio", "2:3:5", "4:6:10", "", "2:3 | 5:3:2"),
        ("profit", "-4", "4% loss | -4", "-0.04", "4% profit | +4 | 0"),
    ],
)
def test_rounding_decides_between_correct_almost_and_wrong(unit, key, correct, almost, wrong):
    lists = {"correct": correct, "almost": almost, "wrong": wrong}
    verdicts = {text: verdict for verdict, texts in lists.items() for text in texts.split(" | ") if text}
    assert {text: grade(text, key, unit).verdict for text in verdicts} == verdicts


@given(st.fractions(-(10**9), 10**9, max_denominator=10**6), st.sampled_from(list(UNITS)))
def test_the_key_as_displayed_is_correct(key, unit):
    assert grade(write(key, unit), key, unit).verdict == "correct"


@pytest.mark.parametrize("unit", ["profit", "change", "money-profit"])
def test_a_missing_direction_is_asked_for_in_the_same_words_whatever_the_key(unit):
    (only,) = {grade("4", key, unit) for key in (4, -4, 0, 9)}
    assert only.verdict == "unreadable"
    assert UNITS[unit].directions[1] in only.message


@pytest.mark.parametrize(
    ("typed", "key", "unit"), [("824", "824.32", "money"), ("0.07", 7, "percent"), ("1.2 km", 1234, "metres")]
)
def test_almost_gives_no_digit_away(typed, key, unit):
    result = grade(typed, key, unit)
    assert result.verdict == "almost"
    assert not any(char.isdigit() for char in result.message)


@pytest.mark.parametrize(
    ("typed", "key", "unit"),
    [
        ("7", 7, "money"),
        ("11 1/9", "100/9", "percent"),
        ("2:3:5", (4, 6, 10), "ratio"),
        ("3:2", (3, 2), "ratio"),
    ],
)
def test_the_key_may_be_given_in_several_forms(typed, key, unit):
    assert grade(typed, key, unit).verdict == "correct"


@pytest.mark.parametrize(
    ("key", "unit"),
    [(1, "furlongs"), ("abc", "money"), ("1/0", "money"), (None, "money"), ((1, 2, 3), "money")],
)
def test_a_bad_key_or_unit_is_the_callers_error(key, unit):
    with pytest.raises(QuizError):
        grade("1", key, unit)


@pytest.mark.parametrize(
    ("typed", "verdict", "mistake"),
    [
        ("12.36", "correct", None),
        ("12", "wrong", "nominal"),
        ("12.4", "almost", None),
        ("33.33", "wrong", "third"),
        ("33.4", "wrong", None),
        ("33", "wrong", "closer"),
        ("3", "wrong", None),
    ],
)
def test_a_named_mistake_is_recognised_and_is_never_almost(typed, verdict, mistake):
    asked = question("12.36", "percent", nominal="12", third="100/3", closer="33.125", tidy="2.5")
    result = grade_typed(asked, typed)
    assert (result.verdict, result.mistake) == (verdict, mistake)
    assert mistake is None or result.message == f"Why {mistake}."


@pytest.mark.parametrize(
    ("key", "places", "typed", "verdict"),
    [
        ("4827", 0, "4827", "correct"),
        ("4827", 0, "4826.745", "correct"),
        ("4827", 0, "4826", "wrong"),
        ("16.67", 2, "50/3", "correct"),
        ("16.67", 2, "16.66", "wrong"),
        ("16.67", 2, "16.7", "almost"),
        ("1.2697", 4, "1.27", "almost"),
    ],
)
def test_a_question_that_says_how_to_round_accepts_the_exact_value_too(key, places, typed, verdict):
    assert grade_typed(question(key, "number", places=places), typed).verdict == verdict


@pytest.mark.parametrize(
    ("text", "typed", "verdict"),
    [
        ("He hoped for a gain. Find his loss per cent. Round to 2 places.", "4% loss", "correct"),
        ("Find his loss per cent.", "4% gain", "wrong"),
        ("Having sold one at a loss, what is his gain per cent?", "4% loss", "wrong"),
        ("Having sold one at a loss, what is his gain per cent?", "4% gain", "correct"),
        ("By what per cent must use fall for the bill not to rise?", "4% fall", "unreadable"),
        ("By what per cent must use fall for the bill not to rise?", "4%", "correct"),
    ],
)
def test_a_direction_that_the_question_itself_names_may_be_repeated(text, typed, verdict):
    assert grade_typed(question("4", "percent", text=text), typed).verdict == verdict


def test_an_option_carries_its_mistake_and_a_missing_one_is_no_attempt():
    options = (Option("₹5", Fraction(5), True), Option("₹6", Fraction(6), False, "slip"))
    asked = question("5", "money", options=options, slip="6")
    results = [grade_option(asked, index) for index in (0, 1, 2, -1)]
    assert [result.verdict for result in results] == ["correct", "wrong", "unreadable", "unreadable"]
    assert (results[1].mistake, results[1].message, results[1].value) == ("slip", "Why slip.", 6)


@pytest.mark.parametrize("typed", ["2 3 4", "15:12", "5", "15:12:4:1"])
def test_a_three_part_ratio_is_asked_for_again_with_a_three_part_example(typed):
    asked = replace(question(1, "ratio"), answer=Answer(read("15:12:4", "ratio"), "ratio", "", None))
    refusal = grade_typed(asked, typed)
    assert refusal.verdict == "unreadable"
    assert refusal.message.endswith("like this: 7 : 11 : 15")
    assert [grade_typed(asked, each).verdict for each in ("7 : 11 : 15", "30:24:8")] == ["wrong", "correct"]


def test_a_choice_question_cannot_be_typed():
    assert grade_typed(question(None, CHOICE), "1").verdict == "unreadable"
