import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from quizapp.cli import cli

CASES = Path(__file__).parent.parent / "cases" / "banks"


def check(path, *flags):
    return CliRunner().invoke(cli, ["bank", "check", str(path), *flags])


@pytest.mark.parametrize("path", sorted(CASES.glob("*-*.*")), ids=lambda path: path.name)
def test_every_layout_gives_the_same_bank(path):
    result = check(path, "--json")
    assert result.exit_code == 0, result.output
    assert json.loads(result.stdout) == json.loads((CASES / "expected.json").read_bytes())


@pytest.mark.parametrize(
    ("name", "causes"),
    [
        ("key-names-missing-option.docx", {"Question 2": "missing"}),
        ("no-key.csv", {"Row 6": "No key"}),
        ("key-2-position-or-value.xlsx", {"Row 3": "a place (option B) or a value (option D)"}),
        ("excel-made-dates-and-times.xlsx", {"Row 3": "into a time", "Row 4": "into a date"}),
    ],
)
def test_an_unclear_file_is_refused_with_the_place_and_the_cause(name, causes):
    result = check(CASES / "unclear" / name, "--json")
    assert (result.exit_code, result.stdout) == (1, "")
    said = dict(line.split(": ", 1) for line in result.stderr.splitlines()[1:])
    assert said.keys() == causes.keys()
    assert all(cause in said[place] for place, cause in causes.items())


def test_a_typed_question_has_an_answer_and_a_set_repeats_its_passage(tmp_path):
    path = tmp_path / "bank"
    path.write_text("Directions (1-2): A pen costs Rs 5.\n1. Cost of 2?\nAns: Rs 10\n2. Of 3?\nAns: 15")
    assert json.loads(check(path, "--json").stdout) == [
        {"text": "A pen costs Rs 5.\nCost of 2?", "options": [], "right": None, "answer": "Rs 10"},
        {"text": "A pen costs Rs 5.\nOf 3?", "options": [], "right": None, "answer": "15"},
    ]


def test_without_json_the_key_is_starred():
    shown = check(CASES / "txt-aiken.txt").stdout
    assert "  A. ₹1,13,000\n* B. ₹1,10,000\n" in shown
    assert shown.endswith("Questions read: 5.\n")
