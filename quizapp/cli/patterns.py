"""`quizapp patterns`: the exam patterns that mock tests follow."""

import json

import click

from quizapp.exams.patterns import Pattern, load_patterns
from quizapp.exams.rules import write_marks

_ROW = "{:<12}{:>10}{:>9}{:>9}{:>7}{:>7}  {}"


@click.command("patterns")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON array.")
def command(as_json: bool) -> None:
    """List the exam patterns that mock tests follow."""
    patterns = load_patterns().values()
    if as_json:
        click.echo(json.dumps([_public(pattern) for pattern in patterns]))
        return
    click.echo(_ROW.format("Id", "Questions", "Minutes", "Options", "Right", "Wrong", "Also"))
    for pattern in patterns:
        rules = pattern.rules
        marks = (write_marks(each, rules) for each in (rules.right, rules.wrong))
        figures = rules.questions, rules.minutes, rules.options, *marks
        click.echo(_ROW.format(pattern.id, *figures, "; ".join(rules.features)).rstrip())


def _public(pattern: Pattern) -> dict[str, object]:
    rules = pattern.rules.to_stored()
    return {"id": pattern.id} | {
        name: rules[name] for name in ("questions", "minutes", "options", "right", "wrong")
    }
