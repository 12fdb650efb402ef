"""A mistake's own sentence, and the wrong and right working that go with it."""

import json
import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.maths.tree import to_text
from quizapp.questions.catalogue import read_catalogue
from quizapp.questions.checks import check_template
from quizapp.questions.generator import generate
from quizapp.questions.grading import grade_option, grade_typed
from quizapp.questions.question import Question
from tests.questions.test_authoring import FIRST, MISTAKES, catalogue_of, edited

ONE_YEAR = 'one-year-only = "principal * rate / 100"'
# ₹6,000 at 5% for 3 years, with values that the question itself does not use.
FIXED = re.sub(
    r"\[values\]\n.*?\ninterest =",
    """exceptions = { few_sets = "It is fixed." }
[values]
rate = { unit = "percent", is = 5 }
years = { unit = "years", is = 3 }
principal = { unit = "money", is = 6000 }
spare = { from = [1, 2] }
total = { unit = "money", is = "principal + interest" }
interest =""",
    FIRST,
    flags=re.DOTALL,
)
CHOICES = """
title = "Choosing"
ask = ["Which is the interest on {{ principal }}?"]
fixed_choices = true
values = { principal = { unit = "money", is = 6000 } }
mistakes = { one-year-only = { say = "Not “{{ yours }}”. {{ why }}" } }
[choices]
a = { say = "A", right = "true", check = "true", why = "It is." }
b = { say = "B", right = "false", check = "false", why = "B is small.", mistake = "one-year-only" }
c = { say = "C", right = "false", check = "false", why = "No.", mistake.one-year-only.say = "{{ answer }}." }
d = { say = "D", right = "false", check = "false", why = "No.", mistake = "amount-for-interest" }
"""


def template_with(folder, fields, text=FIXED):
    """Read without a trial, so that a flaw reaches the generator as it would for a seed nobody tried."""
    folder.mkdir(exist_ok=True)
    (folder / "mistakes.toml").write_text(MISTAKES, "utf-8")
    entry = f'one-year-only = {{ is = "principal * rate / 100 * 1", {fields} }}'
    (folder / "gold-loan.toml").write_text(text.replace(ONE_YEAR, entry), "utf-8")
    return read_catalogue([folder], trial=False).template("gold-loan")


def shown(question, mistake="one-year-only"):
    trap = question.trap(mistake)
    return to_text(trap.wrong or trap.working), str(question.right_step(trap)).strip()


def test_the_sentence_has_the_questions_numbers_and_the_general_wording_stays(tmp_path):
    say = 'say = "{{ yours }} is for 1 year, not {{ years }}. {{ answer }} makes {{ total }}."'
    question = generate(template_with(tmp_path, say), 2, 1, 0)
    assert grade_typed(question, "300").message == "₹300 is for 1 year, not 3 years. ₹900 makes ₹6,900."
    assert question.trap("one-year-only").explanation == "Why."
    assert grade_typed(question, "6900").message == "Why."


WHOLE, LAST = "(6,000 × 5)/100 × 1 = ₹300", "Every year earns the same. 300 × 3 = ₹900"


@pytest.mark.parametrize(
    ("fields", "wrong", "right"),
    [
        ("levels = 2", WHOLE, LAST),
        ('step = ["gone", "yearly"]', WHOLE, "Find one year's interest. (6,000 × 5)/100 = ₹300"),
        ("step = 2", WHOLE, LAST),
        ('wrong = "yearly * 1"', "300 × 1 = ₹300", LAST),
        ('right = "yours * years"', WHOLE, "300 × 3 = ₹900"),
        ('wrong = "1", right = "years"', "1 year", "3 years"),
    ],
)
def test_the_right_working_stands_beside_the_wrong_and_is_stored(tmp_path, fields, wrong, right):
    question = generate(template_with(tmp_path, fields), 2, 1)
    assert shown(question) == (wrong, right)
    assert Question.from_stored(json.loads(json.dumps(question.to_stored()))) == question


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ('wrong = "yearly * 2"', "in no step's place"),
        ('wrong = "yearly * 1", step = "yearly"', "in no step's place"),
        ('right = "yearly * 2"', "does not give the key"),
        ('wrong = "1", right = "years + 1"', "does not give the key"),
        ('wrong = "7", right = "years + 1"', "neither a part"),
        ('say = "It is {{ years }}, not {{ 3 | years }}."', "both sides"),
        ('say = "It is {{ principal / 7 | money }}."', "“about”"),
        ('say = "It is {{ 1 / (years - 3) }}."', "divides by zero"),
        ('say = "It is {{ spare }}."', "“spare” is not drawn"),
    ],
)
def test_what_is_not_true_is_never_shown_and_fails_the_check(tmp_path, fields, cause):
    template = template_with(tmp_path, fields)
    trap = generate(template, 2, 1).trap("one-year-only")
    assert (trap.feedback, trap.wrong, trap.right) == ("Why.", None, None)
    [fault] = check_template(template, 30).faults
    assert "mistakes.one-year-only" in fault
    assert cause in fault


def test_feedback_does_not_change_what_a_seed_gives(tmp_path):
    # The values would be drawn in another order if the sentence counted as using “a_total”.
    text = edited("[values]", '[values]\na_total = { unit = "money", is = "years * 1000 + principal" }')
    plain = template_with(tmp_path / "a", "levels = 2", text)
    worded = template_with(tmp_path / "b", 'say = "{{ a_total }}.", wrong = "yearly * 1"', text)
    for seed in range(20):
        before, after = generate(plain, 2, seed), generate(worded, 2, seed)
        assert after.trap("one-year-only").sentence
        assert replace(after, traps=before.traps, content_hash=before.content_hash) == before


def test_two_choices_that_share_a_mistake_keep_their_own_sentences(tmp_path):
    question = generate(catalogue_of(tmp_path, CHOICES).template("gold-loan"), 2, 1)
    question = Question.from_stored(json.loads(json.dumps(question.to_stored())))
    messages = [grade_option(question, place).message for place in (1, 2, 3)]
    assert messages == ["Not “B”. B is small.", "A.", "Why."]


def test_the_method_of_parts_is_shown_as_it_is_taught(tmp_path):
    shortcut = """shortcut = [
      { say = "A.", share = "percent(rate)" },
      { say = "B.", sizes = "ratio(denominator(share), denominator(share) + years)", unit = "ratio" },
      { say = "C.", gain = "part(sizes, 2) - part(sizes, 1)", unit = "parts" },
      { say = "D.", both = "sum(parts(sizes))", unit = "parts" },
      { say = "E.", result = "principal / part(sizes, 1) * gain" },
    ]\nanswer ="""
    question = generate(template_with(tmp_path, "levels = 2", FIXED.replace("answer =", shortcut)), 2, 1)
    assert [to_text(step.working) for step in question.shortcut] == [
        "5% = 1/20",
        "20 : (20 + 3) = 20 : 23",
        "23 − 20 = 3 parts",
        "20 + 23 = 43 parts",
        "6,000/20 × 3 = ₹900",
    ]


def test_the_commands_count_what_is_missing_and_show_what_is_there(tmp_path, monkeypatch):
    template_with(tmp_path, 'say = "Only {{ yours }}."')
    (tmp_path / "mistakes.toml").unlink()
    checked = CliRunner().invoke(cli, ["templates", "check", str(tmp_path), "--samples", "30"])
    assert checked.exit_code == 0, checked.output
    assert "no sentence for amount-for-interest\n" in checked.stdout
    assert "Mistakes with no sentence: 1. Questions with no shortcut: 100%." in checked.stdout
    monkeypatch.setenv("QUIZAPP_TEMPLATES", str(tmp_path))
    printed = CliRunner().invoke(cli, ["templates", "show", "gold-loan"]).stdout
    assert printed.count(f"Only ₹300.\n    Wrong: {WHOLE}\n    Right: {LAST}\n") == 3
