import json
from pathlib import Path

from click.testing import CliRunner

from quizapp.cli import cli

CASES = Path(__file__).parents[1] / "cases" / "rosters"


def check(*arguments, text=None):
    return CliRunner().invoke(cli, ["roster", "check", *arguments], input=text)


def test_json_goes_to_standard_output_and_skipped_rows_to_standard_error():
    result = check(str(CASES / "title-and-gaps.csv"), "--json")
    assert json.loads(result.stdout) == json.loads((CASES / "expected.json").read_bytes())
    assert result.stderr == "Skipped row 1: above the header.\n"


def test_a_doubtful_list_fails_until_its_columns_are_given():
    text = "1,Rao,Asha\n2,Das,Neil\n"
    refused = check("-", "--json", text=text)
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "Row 1" in refused.stderr
    assert "--name-column" in refused.stderr
    read = check("-", "--roll-column", "a", "--name-column", "C", "--name-column", "2", text=text)
    assert read.stdout.startswith("1  Asha Rao\n2  Neil Das\n\n2 pupils: names from column C + B")


def test_a_column_must_be_a_letter_or_a_number():
    result = check("-", "--name-column", "Student", text="Asha")
    assert result.exit_code == 2
    assert "such as B or 2" in result.stderr
