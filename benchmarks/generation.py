"""Complete questions a second on one core, over the whole catalogue, and how good their options are."""

import argparse
import gc
import json
import re
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path
from time import process_time

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.guessing import blind_scores, in_large_topics
from quizapp.questions.language.figures import surd_in
from quizapp.questions.question import CHOICE, LEVELS, Question

NOTATIONS = (r"\d\.\d", r"[¼-¾⅐-⅞]", r"\d/\d", r"(hours? \d+ minute|minutes? \d+ second)")
COUNTED = ("number", "years", "months", "money")


def broken_rules(question: Question) -> list[str]:
    """The rules for options that this question breaks, judged from what a student sees."""
    key, unit = question.answer.value, question.answer.unit
    if not isinstance(key, Fraction):
        return []
    sized = [(option, option.value) for option in question.options if isinstance(option.value, Fraction)]
    far = [option for option, value in sized if key and value and not 1 <= 5 * abs(value / key) <= 25]
    # The terms of a series, or the powers of a logarithm's base, are its options however far apart they are.
    is_series = all(option.text.replace(",", "") in question.text.replace(",", "") for option, _ in sized)
    powers = ({base**n for n in range(12)} for base in (2, 3, 5) if question.topic == "logarithms")
    if is_series or any(each.issuperset(value for _, value in sized) for each in powers):
        far = []
    sized = [(option, value) for option, value in sized if not surd_in(value)]
    used = [mark for mark in NOTATIONS if any(re.search(mark, option.text) for option, _ in sized)]
    broken = {
        "several far from the key": len(far) > 1,
        "far from the key with no mistake": any(option.mistake is None for option in far),
        "two notations": len(used) > 1,
        "part of a whole thing": unit in COUNTED
        and key.denominator == 1
        and any(value.denominator > 1 for _, value in sized),
        "a fall of 100% or more": (unit, question.answer.direction) == ("percent", "down")
        and key < 100
        and any(value >= 100 for _, value in sized),
    }
    return [rule for rule, is_broken in broken.items() if is_broken]


def named_share(questions: list[Question]) -> float:
    """Of the wrong options that are quantities."""
    wrong = [o for q in questions if q.answer.unit != CHOICE for o in q.options if not o.correct]
    return sum(option.mistake is not None for option in wrong) / len(wrong)


def best_guess(questions: list[Question]) -> tuple[str, float, int]:
    """The way, its score, and the questions that it applies to. Ways with under 300 are left out."""
    scores = [(way, round(score, 3), n) for way, (score, n) in blind_scores(questions).items() if n >= 300]
    return max(scores, key=lambda each: each[1], default=("none", 0.0, 0))


def measure(seeds: int) -> dict[str, object]:
    start = process_time()
    templates = load_catalogue().from_files()
    loading = process_time() - start
    costs: dict[str, float] = {}
    questions: list[Question] = []
    for template in templates:
        for level in LEVELS:
            template.cases(level)
        gc.freeze()  # or the questions kept for guessing would be scanned again on this template's time
        start = process_time()
        for level in LEVELS:
            for seed in range(seeds):
                questions.append(generate(template, level, seed))
                questions[-1].to_dict()
        costs[template.id] = (process_time() - start) / (seeds * len(LEVELS))
    slowest = sorted(costs, key=costs.__getitem__, reverse=True)[:5]
    return {
        "templates": len(templates),
        "questions": len(questions),
        "load_seconds": round(loading, 2),
        "questions_per_second": round(len(costs) / sum(costs.values())),
        "slowest_ms": {name: round(1000 * costs[name], 2) for name in slowest},
        "named_wrong_options": round(named_share(questions), 3),
        "broken_option_rules": Counter(rule for question in questions for rule in broken_rules(question)),
        "blind_guessing": {way: round(score, 3) for way, (score, _) in blind_scores(questions).items()},
        "best_guess_by_topic": {
            topic: best_guess(each) for topic, each in in_large_topics(questions).items()
        },
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--seeds", type=int, default=40, help="questions for each template and level")
    arguments = parser.parse_args()
    print(json.dumps(measure(arguments.seeds), indent=None if arguments.json else 2))


if __name__ == "__main__":
    main()
