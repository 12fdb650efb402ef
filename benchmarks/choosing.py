"""The processor time it takes to choose the next question, and to load, update and save a learner's state."""

import argparse
import json
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import fmean, quantiles
from time import process_time

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from quizapp.learning import Evidence, LearnerState, Term, build_pool, choose, fold, learn
from quizapp.questions.catalogue import load_catalogue

LEARNERS, QUESTIONS, QUESTIONS_A_DAY = 20, 300, 20


def measure() -> dict[str, float]:
    catalogue, rng = load_catalogue(), Random(1)
    pool = build_pool(catalogue.select(), catalogue.skills, below=catalogue.templates.values())
    shared: dict[str, Term] = {}
    choosing, learning, largest = [], [], 0
    for _ in range(LEARNERS):
        state, saved = LearnerState(), "null"
        for number in range(QUESTIONS):
            day, minute = divmod(number, QUESTIONS_A_DAY)
            now = datetime(2026, 1, 5, tzinfo=UTC) + timedelta(days=day, minutes=minute)
            start = process_time()
            choice = choose(pool, state, shared, now, rng)
            choosing.append(process_time() - start)

            template, correct = catalogue.template(choice.template), rng.random() < choice.chance
            traps = tuple(sorted(template.mistakes_at(choice.level)))
            mistake = rng.choice(traps) if traps and not correct else None
            facts = (template.id, template.skill, choice.level, template.difficulty)
            evidence = Evidence(*facts, correct, now, options=4, mistake=mistake, traps=traps)
            start = process_time()
            state, update = learn(LearnerState.from_stored(json.loads(saved)), shared, evidence)
            shared.update(fold(shared, update) if update else {})
            saved = json.dumps(state.to_stored())
            learning.append(process_time() - start)
            largest = max(largest, len(saved))
    return {
        "templates": pool.size,
        "choose_mean_ms": round(1000 * fmean(choosing), 3),
        "choose_p99_ms": round(1000 * quantiles(choosing, n=100)[98], 3),
        "load_learn_save_mean_ms": round(1000 * fmean(learning), 3),
        "largest_state_bytes": largest,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    as_json = parser.parse_args().json
    figures = measure()
    print(
        json.dumps(figures) if as_json else "\n".join(f"{name:25}{value}" for name, value in figures.items())
    )


if __name__ == "__main__":
    main()
