import json
from collections import Counter

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.exams.patterns import load_patterns
from quizapp.questions.catalogue import load_catalogue

WITH_A_BLUEPRINT = [name for name, pattern in load_patterns().items() if pattern.blueprint]


@pytest.mark.parametrize("name", WITH_A_BLUEPRINT)
def test_every_line_of_a_blueprint_has_questions_for_its_exam(name):
    pattern = load_patterns()[name]
    served = {name for each in pattern.templates(load_catalogue()) for name in (each.id, each.topic)}
    assert pattern.blueprint.keys() - served == set()
    assert 98 <= sum(pattern.blueprint.values()) <= 102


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
