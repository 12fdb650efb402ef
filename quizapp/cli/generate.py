"""`quizapp generate`: questions to read, or as JSON."""

import json

import click

from quizapp.cli._preview import preview
from quizapp.cli._selection import selected_templates, selection_options
from quizapp.questions.asking import fresh_seed, generate_many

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
    subject: str | None,
    level: int | None,
    count: int,
    seed: int | None,
    options: int,
    as_json: bool,
) -> None:
    """Print questions with their keys, steps and named mistakes."""
    chosen = selected_templates(topics, skills, templates, audience, subject)
    for question in generate_many(chosen, count, level, fresh_seed() if seed is None else seed, options):
        if as_json:
            print(json.dumps(question.to_dict(), ensure_ascii=False))
        else:
            print(f"{question.template}, level {question.level}, seed {question.seed}")
            print(*preview(question), "", sep="\n")
