import json
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from fractions import Fraction

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from quizapp.cli import cli
from quizapp.errors import QuizError
from quizapp.exams.analysis import analyse
from quizapp.exams.deadline import deadline
from quizapp.exams.patterns import find_pattern, load_patterns, paper_title
from quizapp.exams.responses import Response
from quizapp.exams.rules import Rules, Section, read_marks, write_marks
from quizapp.exams.scoring import Marked, Marking, mark, score
from tests.fixtures.sittings import RIGHT, RULES, TRAP, WRONG, question

NOON = datetime(2026, 1, 5, 12, tzinfo=UTC)


def figures(listed):
    return "{title} {questions:d} {minutes:d} {right:s} {wrong:s}".format(**listed)


def test_the_patterns_command_lists_exact_marks():
    listed = json.loads(CliRunner().invoke(cli, ["patterns", "--json"]).output)
    assert {each["id"]: (each["options"], *map(figures, each["sections"])) for each in listed} == {
        "quick": (4, "Quantitative 10 10 1 0"),
        "ssc-cgl": (4, "Quantitative 25 15 2 -1/2"),
        "ibps-clerk": (5, "Numerical 35 20 1 -1/4"),
        "sbi-po": (5, "Quantitative 30 20 1 -1/4"),
        "rrb-ntpc": (4, "Mathematics 30 27 1 -1/3"),
        "cat": (4, "Quantitative 22 40 3 -1"),
        "tcs-nqt": (4, "Numerical 20 25 1 0"),
        "ssc-cgl-aptitude": (4, "Reasoning 25 15 2 -1/2", "Quantitative 25 15 2 -1/2"),
        "ssc-chsl-aptitude": (4, "Reasoning 25 15 2 -1/2", "Quantitative 25 15 2 -1/2"),
        "ibps-clerk-aptitude": (5, "Numerical 35 20 1 -1/4", "Reasoning 35 20 1 -1/4"),
        "ibps-po-aptitude": (5, "Quantitative 35 20 6/7 -3/14", "Reasoning 35 20 8/7 -2/7"),
        "sbi-po-aptitude": (5, "Quantitative 30 20 1 -1/4", "Reasoning 30 20 1 -1/4"),
        "rrb-ntpc-aptitude": (4, "Mathematics 30 27 1 -1/3", "Reasoning 30 27 1 -1/3"),
        "tcs-nqt-aptitude": (4, "Numerical 20 25 1 0", "Reasoning 20 25 1 0"),
    }
    for each in listed:
        totals = {name: sum(part[name] for part in each["sections"]) for name in ("questions", "minutes")}
        assert figures({"title": "", **each}) == figures({**each["sections"][0], "title": "", **totals})
    assert "no going back" in CliRunner().invoke(cli, ["patterns"]).output


def test_rules_survive_storage():
    for pattern in load_patterns().values():
        assert Rules.from_stored(json.loads(json.dumps(pattern.rules.to_stored()))) == pattern.rules


def test_rules_of_the_first_release_are_one_section():
    stored = {"questions": 5, "minutes": 10, "options": 4, "right": "2", "wrong": "-1/2", "typed": 1}
    stored |= {"levels": [30, 50, 20], "none_of_these": True, "calculator": False, "no_going_back": False}
    rules = Rules.from_stored(stored)
    assert rules.sections == (Section("", 5, 10, Fraction(2), Fraction(-1, 2), 1),)
    assert (rules.locked, rules.none_of_these, rules.maximum) == (False, 1, 10)


def test_each_section_has_its_own_places_and_marks():
    rules = find_pattern("ibps-po-aptitude").rules
    assert [section.positions for section in rules.sections] == [range(1, 36), range(36, 71)]
    paper = [
        Marked(at, question(at), Response(option), mark(question(at), rules.section_of(at), option, ""))
        for at, option in [(35, RIGHT), (36, RIGHT), (37, TRAP)]
    ]
    analysis = analyse(paper, rules)
    assert [each.score.total for each in analysis.sections] == [Fraction(6, 7), Fraction(6, 7)]
    assert (rules.maximum, analysis.score.maximum) == (70, Fraction(22, 7))
    assert analysis.mistakes[0].cost == Fraction(10, 7)


def test_a_title_says_what_the_paper_covers():
    ssc = find_pattern("ssc-cgl")
    assert paper_title(["Interest"], False, ssc) == "Interest, in the SSC CGL pattern"
    assert paper_title(["Interest", "Ratio"], True, ssc) == "Maths, in the SSC CGL pattern"
    assert paper_title(["Interest"], True, None) == "Interest, with your own rules"


@pytest.mark.parametrize(
    "fault",
    [
        {"questions": 0},
        {"questions": 101},
        {"minutes": 241},
        {"options": 7},
        {"right": Fraction(0)},
        {"wrong": Fraction(1)},
        {"wrong": Fraction(-333, 1000)},
        {"typed": 6},
        {"levels": (0, 0, 0)},
    ],
)
def test_impossible_rules_are_refused(fault):
    with pytest.raises(QuizError):
        replace(RULES, **fault)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2", "2"),
        (".25", "1/4"),
        ("1/3", "1/3"),
        ("−½", "-1/2"),
        ("1 1/2", "3/2"),
        ("+ 1½", "3/2"),
        ("०.५", "1/2"),
    ],
)
def test_marks_are_read_as_people_write_them(text, value):
    assert read_marks(text) == Fraction(value)


@given(st.text("0123456789०/.- ½e_", max_size=8))
def test_any_text_is_marks_or_a_clear_refusal(text):
    try:
        assert isinstance(read_marks(text), Fraction)
    except QuizError as error:
        assert "1/3" in str(error)


@pytest.mark.parametrize("text", ["1/0", "1/०", "1e9", "nan", "", "1,5", "1+2", "1+1/2", "1 5/2"])
def test_what_is_not_marks_is_refused(text):
    with pytest.raises(QuizError):
        read_marks(text)


@given(st.fractions(-100, 100, max_denominator=60))
def test_written_marks_read_back_exactly(marks):
    assert read_marks(write_marks(marks)) == marks


@pytest.mark.parametrize(
    ("extra", "closes_in", "ends_in"), [(0, None, 60), (20, None, 80), (0, 90, 60), (0, 45, 45), (20, 45, 65)]
)
def test_the_deadline_follows_duration_extra_time_and_closing(extra, closes_in, ends_in):
    closes_at = closes_in and NOON + timedelta(minutes=closes_in)
    assert deadline(NOON, 60, extra, closes_at) == NOON + timedelta(minutes=ends_in)


@pytest.mark.parametrize(
    ("typed", "correct", "marks"),
    [("Rs. 7,319.40", True, 1), ("7319", False, 0), ("5", False, 0), ("7,3", None, 0)],
)
def test_a_typed_answer_has_no_penalty_and_almost_is_wrong(typed, correct, marks):
    marking = mark(question(typed=True), RULES, None, typed)
    assert (marking.correct, marking.marks, bool(marking.problem)) == (correct, marks, correct is None)


@pytest.mark.parametrize(
    ("is_typed", "option", "typed"), [(False, 4, ""), (False, None, "7000"), (True, 0, "")]
)
def test_an_answer_of_the_wrong_kind_is_refused(is_typed, option, typed):
    with pytest.raises(QuizError):
        mark(question(typed=is_typed), RULES, option, typed)


def marked(position, option, seconds=10, **more):
    asked = question(position, **more)
    return Marked(position, asked, Response(option, spent_ms=seconds * 1000), mark(asked, RULES, option, ""))


def test_three_thirds_cancel_one_mark_exactly():
    total = score(
        [marked(1, RIGHT), marked(2, WRONG), marked(3, WRONG), marked(4, TRAP), marked(5, None)], RULES
    )
    assert (total.total, total.lost, total.accuracy, total.maximum) == (0, 1, Fraction(1, 4), 5)


def test_the_analysis_names_mistakes_time_sinks_and_easy_questions_left():
    paper = [
        marked(1, RIGHT, 200),
        marked(2, TRAP, 200, skill="weak"),
        marked(3, TRAP, skill="weak"),
        marked(4, None, level=1),
        Marked(5, question(5, level=1), None, Marking()),
    ]
    analysis = analyse(paper, RULES)
    assert [(made.positions, made.cost) for made in analysis.mistakes] == [((2, 3), Fraction(8, 3))]
    assert [each.position for each in analysis.time_sinks] == [2]
    assert [each.position for each in analysis.easy_left] == [4, 5]
    assert [each.position for each in analysis.to_practise] == [2, 3, 4]
    assert [each.skill for each in analysis.sections[0].skills] == ["weak", "simple-interest"]
