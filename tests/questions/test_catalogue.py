"""The templates that we ship."""

import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from click.testing import CliRunner

import quizapp
from quizapp.cli import cli
from quizapp.maths.tree import to_text
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.checks import verify
from quizapp.questions.generator import draw, generate
from quizapp.questions.question import LEVELS, Question
from quizapp.resources import shipped_folder
from tests.fixtures.store import IN_DEPTH, THOROUGH, in_depth


@in_depth
@pytest.mark.parametrize("topic", load_catalogue().topics)
def test_templates_check_passes_for_every_template_and_lesson(topic):
    folder, samples = str(shipped_folder("question_templates") / topic), "100" if THOROUGH else "30"
    result = CliRunner().invoke(cli, ["templates", "check", folder, "--samples", samples])
    assert result.exit_code == 0, result.stderr
    assert (
        f"Templates: {sum(t.topic == topic for t in load_catalogue().templates.values())}." in result.stdout
    )


@pytest.mark.skipif(IN_DEPTH, reason="the full check runs in its place")
@pytest.mark.parametrize("topic", dict.fromkeys(each.topic for each in load_catalogue().from_files()))
def test_every_case_makes_a_question_whose_key_passes_its_check(topic):
    for template in (each for each in load_catalogue().from_files() if each.topic == topic):
        for case in template.cases(2):
            verify(draw(template, 2, 0, forced=(case, case.wordings[0])))


def test_every_published_template_is_still_there():
    """Links, scripts and learners' histories name these."""
    published = (Path(__file__).parents[1] / "cases/template-ids.txt").read_text().splitlines()
    assert set(published) - {f"{t.topic} {t.id}" for t in load_catalogue().templates.values()} == set()


def test_the_numbers_do_not_depend_on_the_options_and_survive_storage():
    for template in load_catalogue().from_files():
        for level in LEVELS:
            questions = {count: generate(template, level, 1, count) for count in (0, 2, 4, 5)}
            assert len({(q.text, q.answer.text) for q in questions.values()}) == 1, template.id
            for count, question in questions.items():
                assert sum(option.correct for option in question.options) == bool(question.options)
                assert question.answer.unit == "choice" or len(question.options) == count
                assert Question.from_stored(json.loads(json.dumps(question.to_stored()))) == question


def test_a_seed_gives_the_same_questions_in_another_process(monkeypatch):
    arguments = ["generate", "--count", "150", "--seed", "5", "--json"]
    monkeypatch.setenv("PYTHONHASHSEED", "123")
    other = subprocess.run([sys.executable, "-m", "quizapp", *arguments], capture_output=True, check=True)
    assert other.stdout.decode().splitlines() == CliRunner().invoke(cli, arguments).stdout.splitlines()


def test_the_question_object_has_its_published_shape():
    question = quizapp.generate("diff-principal-2y", level=2, seed=7, options=4).to_dict()
    assert list(question) == [
        "template",
        "topic",
        "skill",
        "level",
        "seed",
        "text",
        "givens",
        "answer",
        "options",
        "steps",
    ]
    found = quizapp.solve(
        "difference", difference=question["givens"]["gap"], rate=question["givens"]["rate"], years=2
    )
    [key] = [option for option in question["options"] if option["correct"]]
    assert key == {
        "text": key["text"],
        "value": str(found.values["principal"]),
        "correct": True,
        "mistake": None,
    }
    assert question["answer"] == {
        "value": key["value"],
        "unit": "money",
        "text": key["text"],
        "rounded": False,
    }
    assert question["steps"][-1].endswith(key["text"])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"template": "diff-principal-2"}, "did you mean “diff-principal-2y”"),
        ({"template": None}, "no template"),
        ({"level": 4}, "level"),
        ({"seed": "x"}, "seed"),
        ({"seed": 10**5000}, "seed"),
        ({"options": 1}, "options"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_bad_request_names_its_cause(change, cause):
    with pytest.raises(quizapp.QuizError, match=cause):
        quizapp.generate(**{"template": "diff-principal-2y"} | change)


def test_templates_list_is_one_array():
    listed = json.loads(CliRunner().invoke(cli, ["templates", "list", "--json"]).stdout)
    title = "Finding the principal from CI − SI for two years"
    rows = {row["id"]: row for row in listed}
    row = rows["diff-principal-2y"]
    assert (row["topic"], row["skill"], row["title"], row["subject"]) == (
        "interest",
        "ci-si-gap",
        title,
        "quant",
    )
    assert (rows["syllogism"]["subject"], rows["syllogism"]["audiences"]) == (
        "reasoning",
        ["placement", "bank", "ssc"],
    )


def test_reasoning_comes_only_when_it_is_asked_for():
    def subjects(*arguments):
        printed = CliRunner().invoke(cli, ["generate", "--json", "--count", "150", *arguments]).stdout
        return {load_catalogue().topics[json.loads(line)["topic"]].subject for line in printed.splitlines()}

    assert subjects() == subjects("--audience", "bank") == {"quant"}
    assert subjects("--subject", "reasoning") == subjects("--topic", "deduction") == {"reasoning"}
    assert subjects("--subject", "quant", "--topic", "deduction") == set()


def test_generate_narrows_by_every_option_given():
    arguments = [
        "generate",
        "--topic",
        "interest",
        "--skill",
        "ci-si-gap",
        "--level",
        "3",
        "--count",
        "9",
        "--json",
    ]
    questions = [json.loads(line) for line in CliRunner().invoke(cli, arguments).stdout.splitlines()]
    assert [(question["skill"], question["level"]) for question in questions] == [("ci-si-gap", 3)] * 9
    refused = CliRunner().invoke(cli, ["generate", "--skill", "nothing", "--json"])
    assert (refused.exit_code, refused.stdout, refused.stderr) == (
        1,
        "",
        "Error: There is no skill “nothing”.\n",
    )


def test_a_rounded_key_and_its_options_are_decimals():
    questions = [quizapp.generate("ci-daily-card", 3, seed) for seed in range(60)]
    rates = [option for q in questions if q.answer.unit == "percent" for option in q.options]
    assert any(option.value.denominator in (2, 4) for option in rates)
    assert all(re.fullmatch(r"[\d.]+%", option.text) for option in rates)


def test_working_does_not_stop_at_an_awkward_fraction_on_the_way_to_a_rounded_key():
    for question in (quizapp.generate("real-return", level, seed) for level in (2, 3) for seed in range(40)):
        lines = [question.steps[-1].working, *(trap.right for trap in question.traps if trap.right)]
        assert all(int(bottom) <= 12 for line in lines for bottom in re.findall(r"/(\d+)%", to_text(line)))


def test_the_interest_is_never_the_whole_sum_where_rate_and_time_are_tied():
    for level in LEVELS:
        for seed in range(60):
            text = quizapp.generate("si-rate-tied-to-time", level, seed).text
            assert not re.search(r"(₹[\d,]+\d) .*\1(?![\d,])| 1 of ", text)


def test_a_mistakes_untidy_result_is_shown_to_the_paisa():
    traps = [trap for seed in range(30) for trap in quizapp.generate("si-between-dates", 3, seed).traps]
    untidy = [to_text(trap.working) for trap in traps if 100 % trap.value.denominator]
    assert untidy
    assert all(re.search(r"≈ ₹[\d,]+(\.\d\d)?$", working) for working in untidy)


def test_the_key_is_not_the_only_option_with_decimals():
    questions = [quizapp.generate("ci-effective-rate", 1, seed) for seed in range(100)]
    decimal = [question for question in questions if question.answer.value.denominator > 1]
    assert decimal
    assert all(sum(option.value.denominator > 1 for option in q.options) > 1 for q in decimal)


def test_every_mistake_is_used_and_has_a_name_of_its_own():
    catalogue = load_catalogue()
    used = {name for t in catalogue.templates.values() for level in LEVELS for name in t.mistakes_at(level)}
    assert catalogue.mistakes.keys() == used
    names = Counter(mistake.name for mistake in catalogue.mistakes.values())
    assert [name for name, count in names.items() if count > 1] == []


def test_no_mistake_is_offered_in_odd_parts_of_an_hour_beside_a_key_in_minutes():
    questions = [quizapp.generate("pipes-fill-drain", 3, seed) for seed in range(150)]
    in_minutes = [q for q in questions if re.search("hours? .* minutes", q.answer.text)]
    assert in_minutes
    assert not [o.text for q in in_minutes for o in q.options if o.mistake and "/" in o.text]
