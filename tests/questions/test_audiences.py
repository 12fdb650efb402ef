"""Which kinds of question each class and exam gets."""

from pathlib import Path

import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.syllabus import syllabus_for
from quizapp.services.assignments.terms import Scope
from quizapp.services.practice.focus import Focus, templates_for

BEYOND_CLASS_8 = {"trigonometry", "heights-and-distances", "logarithms", "instalments", "quadratics", "surds"}
NEVER_GIVEN = {
    "class-7": BEYOND_CLASS_8 | {"interest", "percentages", "profit-and-loss", "ratio"},
    "class-8": BEYOND_CLASS_8 | {"compounding-frequency", "mensuration-3d", "probability"},
    "icse": {"instalments", "permutations", "solid-frustum", "trig-radians", "trig-compound-angle"},
    "bank": {"trigonometry", "heights-and-distances", "geometry", "logarithms"},
    "ssc": {"alg-functions", "alg-integer-solutions", "alg-inequality", "caselets"},
}


def names_of(templates):
    return {name for each in templates for name in (each.topic, each.skill, each.id)}


@pytest.mark.parametrize("audience", NEVER_GIVEN)
def test_nobody_is_given_what_is_surely_not_theirs(audience):
    catalogue = load_catalogue()
    assert NEVER_GIVEN[audience] <= names_of(catalogue.select())
    assert NEVER_GIVEN[audience] & names_of(catalogue.select(audience=audience)) == set()
    listed = {skill.id for _, skills in syllabus_for(catalogue, audience).own for skill in skills}
    assert NEVER_GIVEN[audience] & listed == set()


def test_a_class_gets_all_that_the_class_before_it_gets():
    seven, eight, icse = (set(load_catalogue().select(audience=a)) for a in ("class-7", "class-8", "icse"))
    assert seven < eight < icse


def test_every_published_choice_of_a_name_and_an_audience_still_has_questions():
    """Links, commands and saved homework hold these."""
    catalogue = load_catalogue()
    for line in (Path(__file__).parents[1] / "cases/published-audiences.txt").read_text().splitlines():
        skill, template, *audiences = line.split()
        within = catalogue.skills[skill]
        for audience in audiences:
            assert catalogue.select(templates=[template], audience=audience), (template, audience)
            assert Scope((skill,), audience).templates(catalogue)
            assert within.foundation or catalogue.select([within.topic], audience=audience)


def test_a_name_gives_what_is_not_taught_only_if_it_has_nothing_that_is():
    catalogue = load_catalogue()
    assert "si-between-dates" not in names_of(
        catalogue.select(skills=["simple-interest"], audience="class-8")
    )
    assert "ci-subannual" not in names_of(catalogue.select(["interest"], audience="class-8"))
    both = catalogue.select(["interest"], ["compounding-frequency"], audience="class-8")
    assert {"si-find-interest", "ci-subannual"} <= names_of(both)
    assert "ci-continuous" not in names_of(both)


def test_a_link_to_a_trap_finds_it_in_a_kind_that_the_class_is_not_taught():
    catalogue = load_catalogue()
    kind = catalogue.template("si-between-dates")
    for trap in kind.mistakes_at(2):
        assert templates_for(catalogue, Focus(skills=(kind.skill,), traps=(trap,), audience="class-8"))
