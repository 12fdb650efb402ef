"""For each kind of puzzle: the time to draw and prove one, its maker's faults, and blind guessing."""

import argparse
import gc
import json
import sys
from pathlib import Path
from time import process_time

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from benchmarks.generation import best_guess
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.choices import USUAL_COUNT
from quizapp.questions.puzzles.puzzle import Puzzle
from quizapp.questions.question import LEVELS, Question


def measure_kind(puzzle: Puzzle, seeds: range) -> tuple[dict[str, object], list[Question]]:
    puzzle.generate_set(1, -1, USUAL_COUNT)  # Its code is imported on first use.
    questions: list[Question] = []
    p95_ms, faults = [], 0
    for level in LEVELS:
        gc.freeze()  # or the questions kept for guessing would be scanned again on this puzzle's time
        times = []
        for seed in seeds:
            start = process_time()
            proved = puzzle.prove(level, seed)
            questions += puzzle.questions(proved, level, seed, USUAL_COUNT)
            times.append(process_time() - start)
            faults += len(proved.faults)
        p95_ms.append(round(1000 * sorted(times)[int(0.95 * len(times))], 1))
    return {
        "p95_ms": p95_ms,
        "draws_refused_as_unsound": faults,
        "best_guess": best_guess(questions),
    }, questions


def measure(seeds: range) -> dict[str, object]:
    kinds, by_topic = {}, dict[str, list[Question]]()
    for puzzle in load_catalogue().puzzles():
        kinds[puzzle.id], questions = measure_kind(puzzle, seeds)
        by_topic.setdefault(puzzle.topic, []).extend(questions)
    every = [question for questions in by_topic.values() for question in questions]
    wrong = [option for question in every for option in question.options if not option.correct]
    return {
        "kinds": kinds,
        "questions": len(every),
        "named_wrong_options": round(sum(option.mistake is not None for option in wrong) / len(wrong), 3),
        "best_guess": best_guess(every),
        "best_guess_by_topic": {topic: best_guess(questions) for topic, questions in by_topic.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--seeds", type=int, default=100, help="puzzles for each kind and level")
    arguments = parser.parse_args()
    # The checks use the first seeds, so these are fresh.
    print(json.dumps(measure(range(1000, 1000 + arguments.seeds)), indent=None if arguments.json else 2))


if __name__ == "__main__":
    main()
