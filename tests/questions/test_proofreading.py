"""Slips in a teacher's file that fail the check, or get advice when the file cannot load."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.questions.checks import check_template
from quizapp.questions.proofreading import grouped_numbers
from tests.questions.test_authoring import FIRST, LESSON, catalogue_of, edited

CASES = Path(__file__).parents[1] / "cases" / "templates"


def check(folder):
    return CliRunner().invoke(cli, ["templates", "check", "--samples", "30", str(folder)])


@pytest.mark.parametrize(
    ("case", "cause"),
    [("units-twice", "ask: a unit is printed twice: “Rs. ₹"), ("grouped-thousands", "line 12: “12,500”")],
)
def test_the_check_names_the_slip(case, cause):
    result = check(CASES / case)
    assert result.exit_code == 1
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("due on {{ principal }}", "due on ₹{{ principal }}", "ask"),
        ("due on {{ principal }}", "due on INR {{ principal }}", "ask"),
        ("due on {{ principal }}", "due on {{ principal }} rupees", "ask"),
        ("{{ rate }} per annum", "{{ rate }} per cent per annum", "ask"),
        ("{{ rate }} per annum", "{{ rate }} % per annum", "ask"),
        ("kept for {{ years }}", "kept for {{ years }} yrs", "ask"),
        ("kept for {{ years }}", "kept for a {{ years }}-year term", "ask"),
        ("Find one year's interest.", "Take {{ rate }}% of it.", "steps"),
        ("due on {{ principal }}", "due on {{ principal }} (in rupees)", None),
        ("kept for {{ years }}", "kept for {{ years }}, year after year", None),
        ("due on {{ principal }}", "due on Rs. {{ principal | number }}, that is {{ principal }},", None),
    ],
)
def test_a_unit_printed_twice_fails_the_check_but_loads(tmp_path, old, new, part):
    catalogue = catalogue_of(tmp_path, edited(old, new))
    faults = check_template(catalogue.template("gold-loan"), 30).faults
    assert [fault.split(": ")[1:3] for fault in faults] == (
        [[part, "a unit is printed twice"]] if part else []
    )


def test_a_lesson_is_proofread_too(tmp_path):
    catalogue_of(tmp_path, FIRST, **{"lesson.toml": LESSON.replace("at {{ rate }}", "at {{ rate }}%")})
    assert "parts[1]: a unit is printed twice: “8%%”" in check(tmp_path).stderr


@pytest.mark.parametrize(
    ("source", "number"),
    [
        ("[12,500, 15,600]", "12,500"),
        ("[800, 1,200]", "1,200"),
        ("[1,25,500, 2,50,500]", "1,25,500"),
        ("[\n  12,500, # small\n  15,600,\n]", "12,500"),
        ("[12,500,15,600]", "12,500"),
        ("[[5, 10], [2,500, 7,500]]", "2,500"),
        ('"sum([12,500, 300])"', "12,500"),
        ("[100,200,500]", None),
        ("[50,100]", None),
        ("[5,10,20,25,50,100]", None),
        ("[[5,100], [10,200]]", None),
        ("[2,3, 4,5]", None),
        ("[12, 500] # not [12,500, 15,600]", None),
        ('["a loan of ₹12,500", "₹15,600, or less"]', None),
    ],
)
def test_thousands_in_a_list_are_told_from_a_list_without_spaces(tmp_path, source, number):
    (tmp_path / "a.toml").write_text(f"from = {source}", encoding="utf-8")
    assert [fault.split("“")[1].split("”")[0] for fault in grouped_numbers(tmp_path / "a.toml")] == (
        [number] if number else []
    )


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("check =", "# check =", "check: it is missing. Above the first [heading], give a condition"),
        ("answer =", "answer\xa0=", "no-break space"),
        ('  "Find the', '\xa0 "Find the', "no-break space"),
        ("[2, 3, 4]", "[2,\u200b3]", "zero width space"),
        ("yearly * years", "yearly\u200b * years", "zero width space"),
        ("[2, 3, 4]", "[12,000, 15,000]", "without commas"),
        ("title =", "```toml\ntitle =", "delete the lines that begin with ```"),
        ('"Interest on a gold loan"', '""', "title: it is empty"),
        ("step = 1000", "step = 1,000", "without commas"),
        ("[5000, 90000]", "[5,500, 90,500]", "no commas inside them"),
    ],
)
def test_a_file_that_cannot_load_gets_advice(tmp_path, old, new, advice):
    [problem] = catalogue_of(tmp_path, edited(old, new)).problems
    assert advice in problem
