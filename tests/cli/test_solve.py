import json
from fractions import Fraction as F

from click.testing import CliRunner

from quizapp.cli import cli


def run(arguments):
    return CliRunner().invoke(cli, ["solve", *arguments.split()])


def test_the_steps_come_before_the_answer():
    lines = run("compound --principal 8,000 --rate 10 --years 3/2 --per-year half-yearly").stdout.splitlines()
    assert lines[0].startswith("1. ")
    assert lines[-2:] == ["Amount: ₹9,261", "Interest: ₹1,261"]


def test_json_holds_exact_numbers_as_strings():
    printed = json.loads(run("simple --principal 6300 --amount 9800 --years 5 --json").stdout)
    assert (printed["values"]["rate"], printed["exact"]) == ("100/9", True)
    assert printed["found"] == ["interest", "rate"]


def test_a_number_too_long_for_python_to_read_is_shortened_and_says_so():
    printed = json.loads(run("compound --principal 100 --rate 5 --years 100 --per-year 365 --json").stdout)
    assert abs(F(printed["values"]["amount"]) - 100 * F(7301, 7300) ** 36500) < F(1, 10**34)
    assert (printed["exact"], printed["shortened"]) == (False, ["interest", "amount"])


def test_a_refusal_is_one_line_on_standard_error():
    result = run("simple --principal 100 --rate 5 --json")
    assert (result.exit_code, result.stdout) == (1, "")
    assert (
        result.stderr
        == "Error: Too few values: one more is needed. Give the time, the interest or the amount.\n"
    )
