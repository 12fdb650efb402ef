"""The memory that a template costs: read, then compiled at every level and drawn from. Linux only."""

import argparse
import gc
import json
import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import LEVELS


def resident_mb() -> float:
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def measure(seeds: int) -> dict[str, float]:
    at_start = resident_mb()
    templates = load_catalogue().from_files()
    read = resident_mb()
    for template in templates:
        for level in LEVELS:
            template.cases(level)
    compiled = resident_mb()
    for seed in range(seeds):
        for template in templates:
            for level in LEVELS:
                generate(template, level, seed)
    drawn = resident_mb()
    costs = {
        "read_mb": read - at_start,
        "compiled_mb": compiled - read,
        "caches_mb": drawn - compiled,
        "in_use_mb": drawn - read,
    }
    for puzzle in load_catalogue().puzzles():
        for level in LEVELS:
            generate(puzzle, level, 0)
    whole = {"templates": len(templates), "process_mb_with_puzzles": round(resident_mb())}
    return whole | {name: round(mb / len(templates), 3) for name, mb in costs.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--seeds", type=int, default=100, help="questions for each template and level")
    arguments = parser.parse_args()
    print(json.dumps(measure(arguments.seeds), indent=None if arguments.json else 2))


if __name__ == "__main__":
    main()
