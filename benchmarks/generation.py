"""Complete questions a second on one core, over the whole catalogue, and how well blind guessing does."""

import argparse
import gc
import json
import sys
from pathlib import Path
from time import process_time

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.guessing import blind_scores
from quizapp.questions.question import LEVELS, Question


def measure(seeds: int) -> dict[str, object]:
    start = process_time()
    templates = list(load_catalogue().templates.values())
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
        "blind_guessing": {way: round(score, 3) for way, (score, _) in blind_scores(questions).items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--seeds", type=int, default=40, help="questions for each template and level")
    arguments = parser.parse_args()
    print(json.dumps(measure(arguments.seeds), indent=None if arguments.json else 2))


if __name__ == "__main__":
    main()
