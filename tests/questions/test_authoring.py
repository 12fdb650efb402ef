"""A teacher's own templates, starting from the one in the manual."""

import json
import re
from contextlib import suppress
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import quizapp
from quizapp.cli import cli
from quizapp.questions.catalogue import read_catalogue
from quizapp.questions.checks import check_template
from quizapp.questions.generator import generate
from quizapp.questions.lessons import read_lesson

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = "".join((DOCS / name).read_text(encoding="utf-8") for name in ("first-template.md", "templates.md"))
EXAMPLES = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
FIRST = EXAMPLES[0].replace('skill = "simple-interest"\n', "")
LESSON = re.sub(r"(examples|traps) = .*\n", "", EXAMPLES[-1])
MISTAKES = "".join(
    f'[{name}]\nname = "{name}"\nexplanation = "Why."\nremedy = "How."\n'
    for name in ("amount-for-interest", "one-year-only")
)


def catalogue_of(folder, text, **more):
    files = {"gold-loan.toml": text, "sound.toml": FIRST, "mistakes.toml": MISTAKES} | more
    for name, contents in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return read_catalogue([folder])


def edited(old, new):
    assert old in FIRST
    return FIRST.replace(old, new)


def test_the_manuals_first_template_checks_and_previews(tmp_path, monkeypatch):
    (tmp_path / "gold-loan.toml").write_text(EXAMPLES[0], encoding="utf-8")
    checked = CliRunner().invoke(cli, ["templates", "check", str(tmp_path)])
    assert (checked.exit_code, checked.stdout.split(":")[0]) == (0, "ok   gold-loan")
    monkeypatch.setenv("QUIZAPP_TEMPLATES", str(tmp_path))
    question = json.loads(CliRunner().invoke(cli, ["generate", "--template", "gold-loan", "--json"]).stdout)
    assert (question["topic"], question["skill"]) == ("interest", "simple-interest")
    assert question == quizapp.generate("gold-loan", question["level"], question["seed"]).to_dict()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_gives_the_same_questions(tmp_path, encoding):
    text = edited("A jeweller", "A café’s owner")
    plain = catalogue_of(tmp_path / "a", text).template("gold-loan")
    saved = catalogue_of(tmp_path / "b", text.replace("\n", "\r\n").encode(encoding)).template("gold-loan")
    assert [generate(saved, 2, seed) for seed in range(9)] == [generate(plain, 2, seed) for seed in range(9)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"Interest on a gold loan"', '"Interest', "not valid TOML"),
        ('"Interest on a gold loan"', "“Interest on a gold loan”", "line 1.*straight quotation marks"),
        ("one-year-only =", "difficulty = 1\none-year-only =", "difficulty: move this line above"),
        ("title =", "titel =", "titel: there is no field “titel”; did you mean “title”"),
        ("title =", "difficulty = nan\ntitle =", "difficulty: "),
        ("title =", 'audiences = ["banks"]\ntitle =', "audiences: .*“bank”"),
        ("title =", 'also_if_named = ["banks"]\ntitle =', "also_if_named: .*“bank”"),
        ("title =", 'skill = "nothing"\ntitle =', "skill: "),
        ('unit = "percent"', 'unit = "percents"', "values.rate: .*“percent”"),
        ("{{ rate }} per annum", "{{ rat }} per annum", r"ask\[2\]: .*“rate”"),
        ("{{ rate }} per annum", "{{ rate } per annum", r"ask\[2\]: a gap is written"),
        ("{{ rate }} per annum", "some rate", r"steps\[1\].yearly: “rate” is not in the question's text"),
        ("{{ rate }} per annum", "{{ rate }}, which is {{ interest }}", "shows the answer"),
        ("{{ rate }} per annum", "{{ rate.__class__ }}", "is not allowed"),
        ("yearly * years", "yearly * (years + 1)", "steps: they reach"),
        ("yearly * years", "interest", "“interest” is not in the question's text"),
        ("Every year earns the same.", "It is {{ interest }}.", r"steps\[2\].say"),
        ("principal + answer", "answer", "check: it does not hold"),
        ("== principal + answer", "> answer - answer", "proves nothing"),
        ('one-year-only = "principal * rate / 100"', 'one-year-only = "interest"', "gives the key"),
        ("one-year-only =", "one-year =", "mistakes: .*“one-year-only”"),
        ("from = [2, 3, 4]", 'is = "interest"', "depend on each other"),
        ("from = [2, 3, 4]", "from = [2], is = 3", "values.years: give exactly one"),
        ("[5000, 90000]", "[90000, 5000]", "no value between the bounds"),
        ("title =", 'require = "rate > 99"\ntitle =', "require: “rate > 99” fails"),
        ("title =", "round = 0\ntitle =", "must say how to round"),
        ("title =", "#" * 200_000 + "\ntitle =", "at most 100,000 bytes"),
    ],
    ids=lambda text: text[:25],
)
def test_a_broken_file_is_named_with_its_cause_and_the_others_load(tmp_path, old, new, cause):
    catalogue = catalogue_of(tmp_path, edited(old, new))
    [problem] = catalogue.problems
    assert problem.startswith(str(tmp_path / "gold-loan.toml"))
    assert re.search(cause, problem), problem
    assert list(catalogue.templates) == ["sound"]


def test_check_exits_non_zero_for_a_broken_file(tmp_path):
    (tmp_path / "bad.toml").write_text(edited("yearly * years", "yearly"), encoding="utf-8")
    result = CliRunner().invoke(cli, ["templates", "check", str(tmp_path / "bad.toml")])
    assert result.exit_code == 1
    assert "bad.toml: level 1: steps: they reach" in result.stderr


def test_check_says_what_came_of_ids_that_are_taken(tmp_path):
    (tmp_path / "si-find-interest.toml").write_text(FIRST, encoding="utf-8")
    (tmp_path / "mistakes.toml").write_text(MISTAKES, encoding="utf-8")
    result = CliRunner().invoke(cli, ["templates", "check", "--samples", "30", str(tmp_path)])
    assert result.exit_code == 0
    assert result.stdout.startswith("ok   own.si-find-interest:")
    for kind, name in (("template", "si-find-interest"), ("mistake", "one-year-only")):
        said = f"quizapp also has a {kind} “{name}”. It has always had that id, so yours is “own.{name}”."
        assert said in result.stderr


@pytest.mark.parametrize("key", [-4, -2, -1, 0, 2])
def test_a_sound_check_passes_whatever_the_sign_of_the_key(tmp_path, key):
    text = f"""
title = "Profit on a sale"
ask = "Goods that cost {{{{ cost }}}} are sold for {{{{ price }}}}. Find the profit or loss per cent."
answer = "gain"
check = "changes_ledger(cost, [answer]) == price"
steps = [{{ say = "Compare with the cost.", result = "(price - cost) / cost * 100" }}]

[values]
gain = {{ unit = "profit", is = {key} }}
cost = {{ unit = "money", between = [100, 900], step = 100 }}
price = {{ unit = "money", is = "cost * (1 + gain / 100)" }}
"""
    catalogue = catalogue_of(tmp_path, text)
    assert not catalogue.problems
    assert generate(catalogue.template("gold-loan"), 2, 1).answer.value == key


def test_too_few_sets_fail_unless_the_exception_is_declared(tmp_path):
    few = edited("[5000, 90000]", "[6000, 6000]")
    catalogue = catalogue_of(tmp_path, few, **{"excused.toml": few + '[exceptions]\nfew_sets = "One sum."'})
    assert "only 6 different sets" in check_template(catalogue.template("gold-loan")).faults[0]
    assert check_template(catalogue.template("excused")).faults == []


def test_sums_are_whole_by_construction_even_with_an_offset(tmp_path):
    text = edited(
        'step = 1000, so_that_whole = ["interest"]', 'so_that_whole = ["interest", "(principal + 3) / 7"]'
    )
    report = check_template(catalogue_of(tmp_path, text).template("gold-loan"))
    assert report.draws == {1: 1, 2: 1, 3: 1}
    assert {question.givens["principal"] % 7 for question in report.questions} == {4}


def test_folders_become_topics_and_skills_and_editors_litter_is_ignored(tmp_path):
    catalogue = catalogue_of(
        tmp_path, FIRST, **{"Our School/Week 1/loan.toml": FIRST, "._loan.toml": b"\0\5"}
    )
    assert catalogue.problems == []
    assert {t.id: (t.topic, t.skill) for t in catalogue.templates.values()} == {
        "gold-loan": ("own", "own-questions"),
        "sound": ("own", "own-questions"),
        "loan": ("our-school", "week-1"),
    }


def test_a_repeated_id_a_text_suffix_and_a_circle_of_skills_are_reported(tmp_path):
    files = {"a/sound.toml": FIRST, "a/x.toml": FIRST, "notes.toml.txt": FIRST}
    files["a/skill.toml"] = 'title = "A"\nprerequisites = ["a"]'
    problems = "\n".join(catalogue_of(tmp_path, FIRST, **files).problems)
    for cause in ("another template is called sound", "without .txt", "circle"):
        assert cause in problems


def test_a_lesson_computes_its_figures_and_refuses_a_false_formula(tmp_path):
    false = LESSON.replace("== principal * rate * years / 100", "== principal * rate / 100")
    files = {"a/x.toml": FIRST, "a/lesson.toml": LESSON, "b/y.toml": FIRST, "b/lesson.toml": false}
    catalogue = catalogue_of(tmp_path, FIRST, **files, **{"lesson.toml": LESSON})
    for skill in ("a", "own-questions"):
        assert read_lesson(catalogue, skill).parts[0].steps[-1].value == 1200
    with pytest.raises(quizapp.QuizError, match=r"lesson.toml: parts\[1\].formula: it does not hold"):
        read_lesson(catalogue, "b")


PIECES = re.findall(r"\w+|\s+|.", FIRST)
JUNK = [
    "",
    "[]",
    "{}",
    "0",
    "-1",
    '""',
    "true",
    "1979-05-27",
    "[[1]]",
    "9" * 5000,
    "text",
    "date",
    "ratio",
    "answer",
]


@given(
    st.lists(
        st.tuples(st.integers(0, len(PIECES) - 1), st.sampled_from(PIECES + JUNK * 9)), min_size=1, max_size=2
    )
)
def test_a_damaged_file_either_works_or_is_reported(tmp_path_factory, changes):
    pieces = list(PIECES)
    for place, piece in changes:
        pieces[place] = piece
    catalogue = catalogue_of(tmp_path_factory.mktemp("damaged"), "".join(pieces))
    assert ("gold-loan" in catalogue.templates) != bool(catalogue.problems)
    with suppress(quizapp.QuizError):
        assert sum(option.correct for option in generate(catalogue.template("gold-loan"), 3, 99).options) == 1


def test_an_answer_may_be_zero_or_negative_only_where_the_template_says_so(tmp_path):
    text = """title = "Difference"
ask = ["Take {{ b }} from {{ a }}."]
answer = "gap"
check = "answer + b == a"
steps = [{ say = "Subtract.", result = "a - b" }]
[values]
a = { unit = "number", between = [1, 5] }
b = { like = "a" }
gap = { unit = "number", is = "a - b" }
"""
    templates = catalogue_of(tmp_path, text, **{"signed.toml": "any_sign = true\n" + text}).templates
    keys = {
        name: {generate(templates[name], 1, seed).answer.value for seed in range(40)}
        for name in ("gold-loan", "signed")
    }
    assert min(keys["gold-loan"]) == 1
    assert {-1, 0, 1} <= keys["signed"]
