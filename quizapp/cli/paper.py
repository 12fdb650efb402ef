"""`quizapp paper`: the questions of one mock test."""

import json
from random import Random

import click

from quizapp.cli._preview import preview
from quizapp.exams.paper import fill_paper, plan_paper
from quizapp.exams.patterns import find_pattern
from quizapp.questions.asking import fresh_seed
from quizapp.questions.catalogue import load_catalogue


@click.command()
@click.argument("pattern_id", metavar="PATTERN")
@click.option("--seed", type=int, help="The same seed gives the same paper.")
@click.option("--json", "as_json", is_flag=True, help="One object a line.")
def command(pattern_id: str, seed: int | None, as_json: bool) -> None:
    """Print one mock test of a pattern, with its keys. `quizapp patterns` lists them."""
    pattern, catalogue = find_pattern(pattern_id), load_catalogue()
    rng = Random(fresh_seed() if seed is None else seed)
    slots = plan_paper(catalogue, pattern.templates(catalogue), pattern.rules, rng, pattern.mix(catalogue))
    for number, question in enumerate(fill_paper(slots, pattern.rules, rng), 1):
        if as_json:
            print(json.dumps(question.to_dict() | {"section": pattern.section}, ensure_ascii=False))
        else:
            print(f"{number}. {question.template}, level {question.level}, seed {question.seed}")
            print(*preview(question), "", sep="\n")
