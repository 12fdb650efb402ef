"""`quizapp paper`: the questions of one mock test."""

import json
from random import Random

import click

from quizapp.cli._preview import preview
from quizapp.exams.paper import fill_paper
from quizapp.exams.patterns import find_pattern
from quizapp.questions.asking import fresh_seed
from quizapp.questions.catalogue import load_catalogue


@click.command()
@click.argument("pattern_id", metavar="PATTERN")
@click.option("--seed", type=int, help="The same seed gives the same paper.")
@click.option("--json", "as_json", is_flag=True, help="One object a line.")
def command(pattern_id: str, seed: int | None, as_json: bool) -> None:
    """Print one mock test of a pattern, with its keys. `quizapp patterns` lists them."""
    catalogue, rng = load_catalogue(), Random(fresh_seed() if seed is None else seed)
    pattern = find_pattern(pattern_id, catalogue)
    paper = fill_paper(pattern.plan(catalogue, rng), pattern.rules, rng)
    for section in pattern.sections:
        if pattern.rules.divided_into and not as_json:
            print(f"== {section.title} ==\n")
        for number in section.positions:
            question = paper[number - 1]
            if as_json:
                print(json.dumps(question.to_dict() | {"section": section.title}, ensure_ascii=False))
            else:
                print(f"{number}. {question.template}, level {question.level}, seed {question.seed}")
                print(*preview(question), "", sep="\n")
