import json
from collections import Counter

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.exams.patterns import offered_patterns
from quizapp.questions.catalogue import load_catalogue


@pytest.mark.parametrize("pattern", offered_patterns(load_catalogue()), ids=lambda pattern: pattern.id)
def test_every_line_of_a_blueprint_has_questions_for_its_exam(pattern):
    for section in filter(lambda section: section.blueprint, pattern.sections):
        served = {name for each in section.templates(load_catalogue()) for name in (each.id, each.topic)}
        assert section.blueprint.keys() & {*load_catalogue().topics, *load_catalogue().templates} <= served
        assert 98 <= sum(section.blueprint.values()) <= 102


def test_the_command_prints_one_paper_and_a_seed_fixes_it():
    def printed(seed):
        return CliRunner().invoke(cli, ["paper", "ibps-clerk", "--seed", seed, "--json"]).stdout

    questions = [json.loads(line) for line in printed("3").splitlines()]
    topics = Counter(question["topic"] for question in questions)
    assert (len(questions), topics["data-interpretation"]) == (35, 10)
    assert 10 <= topics["simplification"] <= 13
    assert {question["section"] for question in questions} == {"Numerical"}
    assert printed("3") == printed("3") != printed("4")
    assert "no such pattern" in CliRunner().invoke(cli, ["paper", "upsc"]).stderr
