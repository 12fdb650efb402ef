"""`quizapp patterns`: the exam patterns that mock tests follow."""

import json

import click

from quizapp.exams.patterns import Pattern, load_patterns
from quizapp.exams.rules import Rules, Section, write_marks

_ROW = "{:<20}{:>10}{:>9}{:>9}{:>7}{:>7}  {}"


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
        marks = _marks(rules, rules) if rules.marked_alike else ("", "")
        figures = rules.questions, rules.minutes, rules.options, *marks
        click.echo(_ROW.format(pattern.id, *figures, "; ".join(rules.features)).rstrip())
        for section in rules.divided_into:
            figures = section.questions, section.minutes, rules.options, *_marks(section, rules)
            click.echo(_ROW.format(f"  {section.title}", *figures, "").rstrip())


def _marks(part: Rules | Section, rules: Rules) -> tuple[str, str]:
    return write_marks(part.right, rules), write_marks(part.wrong, rules)


def _public(pattern: Pattern) -> dict[str, object]:
    sections = [{"title": section.title, **_figures(section)} for section in pattern.sections]
    return {
        "id": pattern.id,
        **_figures(pattern.rules),
        "options": pattern.rules.options,
        "sections": sections,
    }


def _figures(part: Rules | Section) -> dict[str, object]:
    return {
        "questions": part.questions,
        "minutes": part.minutes,
        "right": str(part.right),
        "wrong": str(part.wrong),
    }
