"""`quizapp generate`: questions to read, or as JSON."""

import json
from collections.abc import Iterator

import click

from quizapp.cli._selection import selected_templates, selection_options
from quizapp.maths.tree import to_text
from quizapp.questions.asking import fresh_seed, generate_many
from quizapp.questions.question import Question

MAX_COUNT = 1_000_000


@click.command()
@selection_options
@click.option("--count", type=click.IntRange(1, MAX_COUNT), default=1, help="How many questions.")
@click.option("--seed", type=int, help="The same seed gives the same questions.")
@click.option("--options", type=int, default=4, help="Options a question: 2 to 6, or 0 for none.")
@click.option("--json", "as_json", is_flag=True, help="One object a line.")
def command(
    topics: tuple[str, ...],
    skills: tuple[str, ...],
    templates: tuple[str, ...],
    audience: str | None,
    level: int | None,
    count: int,
    seed: int | None,
    options: int,
    as_json: bool,
) -> None:
    """Print questions with their keys, steps and named mistakes."""
    chosen = selected_templates(topics, skills, templates, audience)
    for question in generate_many(chosen, count, level, fresh_seed() if seed is None else seed, options):
        print(
            json.dumps(question.to_dict(), ensure_ascii=False) if as_json else "\n".join(_preview(question))
        )


def _preview(question: Question) -> Iterator[str]:
    yield f"{question.template}, level {question.level}, seed {question.seed}"
    yield question.text
    for letter, option in zip("ABCDEF", question.options, strict=False):
        note = "right" if option.correct else option.mistake
        yield f"  ({letter}) {option.text}" + (f"  [{note}]" if note else "")
    yield f"Answer: {question.answer.text}"
    yield from (f"  {number}. {step}" for number, step in enumerate(question.steps, 1))
    yield from (f"  Shortcut: {step}" for step in question.shortcut)
    if question.table:
        yield from ("  " + " | ".join(cells) for cells in (question.table.headers, *question.table.rows))
    yield from (f"  {trap.name}: {to_text(trap.working)}" for trap in question.traps if trap.working)
    yield ""
