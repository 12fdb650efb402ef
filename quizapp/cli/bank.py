"""`quizapp bank`: a teacher's file of questions."""

import json
from pathlib import Path

import click

from quizapp.banks.reading import MAX_BYTES, ReadItem, read_bank
from quizapp.errors import QuizError
from quizapp.questions.fixed import FixedQuestion, FixedSet


@click.group("bank")
def command() -> None:
    """Work with a file of your own questions."""


@command.command("check")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON array.")
def check(file: Path, as_json: bool) -> None:
    """Show how a file of questions is read, and write nothing.

    FILE is Excel, CSV, Word, plain text, Aiken, GIFT or Moodle XML.
    """
    with file.open("rb") as stream:
        items = read_bank(stream.read(MAX_BYTES + 1))
    if not as_json:
        for item in items:
            _show(item)
    if unclear := [f"{item.place}: {problem}" for item in items for problem in item.problems]:
        raise QuizError("\n".join(["Some questions are unclear.", *unclear]))
    questions = [_public(item.fixed, question) for item in items for question in item.fixed.questions]
    click.echo(json.dumps(questions, ensure_ascii=False) if as_json else f"Questions read: {len(questions)}.")


def _public(fixed: FixedSet, question: FixedQuestion) -> dict[str, object]:
    return {
        "text": "\n".join(filter(None, (fixed.passage, question.text))),
        "options": [option.text for option in question.options],
        "right": question.right,
    } | ({"answer": question.answer} if question.answer else {})


def _show(item: ReadItem) -> None:
    click.echo(f"{item.place}{' (unclear)' if item.problems else ''}")
    lines = [item.fixed.passage, *("[picture]" for _ in item.fixed.pictures)]
    for question in item.fixed.questions:
        lines.append(question.text)
        for place, option in enumerate(question.options[:26]):
            lines.append(f"{'*' if place == question.right else ' '} {chr(ord('A') + place)}. {option.text}")
        lines.append(question.answer and f"Answer: {question.answer}")
    click.echo("\n".join(filter(None, lines)) + "\n")
