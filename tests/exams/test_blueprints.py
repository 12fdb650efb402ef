import json
from collections import Counter

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.exams.patterns import load_patterns
from quizapp.questions.catalogue import load_catalogue


@pytest.mark.parametrize("pattern", load_patterns().values(), ids=load_patterns())
def test_every_line_of_a_blueprint_has_questions_for_its_exam(pattern):
    for section in filter(lambda section: section.blueprint, pattern.sections):
        served = {name for each in section.templates(load_catalogue()) for name in (each.id, each.topic)}
        assert section.blueprint.keys() <= served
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


@pytest.mark.parametrize(("name", "parts"), [("sbi-po-aptitude", {4, 5}), ("rrb-ntpc-aptitude", {1})])
def test_a_paper_in_sections_keeps_its_subjects_apart_and_asks_puzzles_as_its_exam_does(name, parts):
    lines = CliRunner().invoke(cli, ["paper", name, "--seed", "1", "--json"]).stdout.splitlines()
    maths, reasoning = (list(map(json.loads, part)) for part in (lines[:30], lines[30:]))
    assert {load_catalogue().topics[question["topic"]].subject for question in maths} == {"quant"}
    assert [question["section"] for question in reasoning] == ["Reasoning"] * 30
    puzzles = Counter(question["template"] for question in reasoning if question["topic"] == "arrangements")
    assert puzzles and set(puzzles.values()) <= parts
