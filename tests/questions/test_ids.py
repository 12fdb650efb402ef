"""A teacher's names beside ours."""

import hashlib

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.ids import OWN, SHIPPED, first_ids
from quizapp.questions.lessons import read_lesson
from tests.fixtures.own_content import mistake_text, pawning, template_text

NAMES = {"topic": "pawning", "skill": "pledges", "mistake": "pledge-added", "template": "pawn-ticket"}


def record_of(side):
    return dict.fromkeys(NAMES.items(), side)


def places(catalogue):
    assert catalogue.problems == []
    return {t.id: (t.topic, t.skill) for t in catalogue.templates.values() if t.id != "si-find-interest"}


def test_the_first_releases_ids_are_frozen_and_still_shipped():
    catalogue = load_catalogue()
    assert first_ids() <= catalogue.ids.defined[SHIPPED]
    # An id added to the list would be taken from any teacher who has it.
    assert hashlib.sha256(repr(sorted(first_ids())).encode()).hexdigest()[:12] == "9df12b15164b"


@pytest.mark.parametrize(
    ("record", "prefixes"),
    [
        ({}, {"Her": "", "Our": "quizapp."}),
        (record_of(OWN), {"Her": "", "Our": "quizapp."}),
        (record_of(SHIPPED), {"Her": "own.", "Our": ""}),
    ],
)
def test_both_sides_load_and_each_refers_to_its_own(install, record, prefixes):
    install(pawning("Her"), added=pawning("Our"))
    catalogue = load_catalogue(record)
    assert catalogue.problems == []
    for whose, prefix in prefixes.items():
        topic, skill, mistake, name = (prefix + name for name in NAMES.values())
        question = generate(catalogue.template(name), 2, 1)
        assert (question.title, question.topic, question.skill) == (f"{whose} template", topic, skill)
        assert [(trap.mistake, trap.name) for trap in question.traps] == [(mistake, f"{whose} mistake")]
        assert catalogue.topics[topic].title == f"{whose} topic"
        assert catalogue.skills[f"{whose.lower()}-next"].prerequisites == (skill,)
        assert catalogue.template(f"{whose}-stray").skill == skill
        lesson = read_lesson(catalogue, skill)
        assert (lesson.skill.title, lesson.examples[0].id, lesson.traps[0].id) == (
            f"{whose} skill",
            name,
            mistake,
        )
    assert catalogue.shipped_id("skill", "pledges") == prefixes["Our"] + "pledges"


def test_a_mistake_is_qualified_in_cases_and_choices_too(install):
    text = template_text("Hers") + (
        '[[cases]]\nlevels = 1\n[[cases]]\nlevels = 2\nmistakes = { amount-for-interest = "principal" }\n'
        "[[cases]]\nlevels = 3\nfixed_choices = true\ncheck = \"answer == 'yes'\"\n"
        'choices.yes = { say = "Yes", right = "true" }\n'
        'choices.no = { say = "No", right = "false", mistake = "amount-for-interest" }\n'
    )
    install({"mine.toml": text, "mistakes.toml": mistake_text("amount-for-interest", "Hers")})
    catalogue = load_catalogue()
    for template, mistake in (
        ("mine", "own.amount-for-interest"),
        ("si-find-interest", "amount-for-interest"),
    ):
        traps = [generate(catalogue.template(template), level, 1).traps for level in (1, 2, 3)]
        assert [trap.mistake for [trap] in traps] == [mistake] * 3


def test_templates_are_added_to_a_skill_of_the_first_release(install):
    files = {"simple-interest/a.toml": template_text("A"), "simple-interest/skill.toml": 'title = "Mine"'}
    install(files | {"interest/loans/b.toml": template_text("B")})
    catalogue = load_catalogue()
    assert places(catalogue) == {"a": ("interest", "simple-interest"), "b": ("interest", "loans")}
    assert catalogue.skills["simple-interest"].title == "Simple interest"
    [notice] = catalogue.notices
    assert notice.endswith("Your templates here are added to it, and this file is not used.")


def test_a_bare_folder_is_hers_unless_the_site_had_our_skill_first(install):
    files = {
        "pawning/pledges/a.toml": template_text("A"),
        "b.toml": template_text("B", skill="quizapp.pledges"),
    }
    install(files, added=pawning("Our"))
    hers_first, ours_first = places(load_catalogue()), places(load_catalogue(record_of(SHIPPED)))
    assert (hers_first["a"], hers_first["b"]) == (
        ("pawning", "pledges"),
        ("quizapp.pawning", "quizapp.pledges"),
    )
    assert ours_first["a"] == ours_first["b"] == ours_first["pawn-ticket"] == ("pawning", "pledges")


@pytest.mark.parametrize("folder", ["pledges", "pawning"])
def test_her_top_folder_keeps_its_meaning_when_we_ship_its_name(install, folder):
    install({"a.toml": template_text("A"), "week/b.toml": template_text("B")}, pawning("Our"), folder)
    found = places(load_catalogue())
    assert (found["a"], found["b"]) == (("own", "own-questions"), ("own", "week"))


def test_an_unchanged_copy_adds_nothing_unless_she_had_it_first(install):
    install(added=pawning("Our"))
    ours = places(load_catalogue())
    install(pawning("Our") | {"si-find-interest.toml": template_text("Find the interest")}, pawning("Our"))
    catalogue = load_catalogue()
    assert places(catalogue) == ours
    assert [notice for notice in catalogue.notices if "adds no questions" not in notice] == []
    assert places(load_catalogue(record_of(OWN)))["quizapp.pawn-ticket"] == (
        "quizapp.pawning",
        "quizapp.pledges",
    )


def test_a_broken_file_keeps_its_id(install):
    install({"pawn-ticket.toml": "title = "}, added=pawning("Our"))
    catalogue = load_catalogue()
    assert "pawn-ticket" not in catalogue.templates and "quizapp.pawn-ticket" in catalogue.templates
    install(pawning("Her") | {"pawning/pledges/skill.toml": "title = "}, added=pawning("Our"))
    assert load_catalogue(record_of(SHIPPED)).template("own.pawn-ticket").skill == "own.pledges"


def test_a_student_can_tell_apart_two_skills_of_one_title(install):
    install(
        pawning("Her") | {"pawning/pledges/skill.toml": 'title = "Our skill"\norder = 2'},
        added=pawning("Our"),
    )
    skills = load_catalogue().skills
    assert (skills["pledges"].title, skills["quizapp.pledges"].title) == (
        "Our skill (from your teacher)",
        "Our skill",
    )


def test_check_proves_a_copy_that_it_is_pointed_at(install, tmp_path):
    install()
    copy = tmp_path / "elsewhere" / "si-find-interest.toml"
    copy.parent.mkdir()
    copy.write_text(template_text("Find the interest"), encoding="utf-8")
    result = CliRunner().invoke(cli, ["templates", "check", "--samples", "30", str(copy)])
    assert (result.exit_code, result.stdout.split(":")[0]) == (0, "ok   si-find-interest")
    assert "the same as quizapp's template “si-find-interest”" in result.stderr
