"""Foundations are asked when they are named, and never as part of a topic or of everything."""

import json

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.exams.paper import suitable_templates
from quizapp.questions.catalogue import AUDIENCES, load_catalogue
from quizapp.services.worksheets.draft import Selection, selected_templates

FOUNDATIONS = {"percent-foundations", "fraction-foundations"}


def skills_of(templates):
    return {template.skill for template in templates}


@pytest.mark.parametrize("topics", [(), ("percentages", "ratio")])
def test_no_mock_or_worksheet_has_them_unasked(topics):
    catalogue = load_catalogue()
    for audience in (None, *AUDIENCES):
        assert not FOUNDATIONS & skills_of(suitable_templates(catalogue, topics, audience))
    assert not FOUNDATIONS & skills_of(selected_templates(catalogue, Selection(topics=topics)))


def test_ticking_one_adds_it_to_its_topic():
    selection = Selection(topics=("percentages",), skills=("percent-foundations",))
    found = skills_of(selected_templates(load_catalogue(), selection))
    assert found >= {"percent-foundations", "percent-basics"}


@pytest.mark.parametrize(
    ("asked", "found"),
    [
        (["--topic", "ratio"], set()),
        (["--topic", "ratio", "--skill", "fraction-foundations"], {"fraction-foundations"}),
        (["--template", "foundation-percent-of"], {"percent-foundations"}),
    ],
)
def test_the_command_line_gives_them_by_name(asked, found):
    lines = CliRunner().invoke(cli, ["generate", *asked, "--count", "30", "--json"]).stdout.splitlines()
    assert len(lines) == 30
    assert {json.loads(line)["skill"] for line in lines} & FOUNDATIONS == found
