"""Times `quizapp worksheet` as a whole command, and shows how it grows with the number of questions.

python benchmarks/worksheet.py [--formats pdf docx] [--runs 3]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SIZES = ((40, 20), (100, 80))  # sets and questions: a class, and ten times that


def measure(sets: int, count: int, key: str, output: Path) -> tuple[float, float, float]:
    """Seconds, CPU seconds, and the megabytes of the largest process (a PDF runs two at once)."""
    options = f"worksheet --sets {sets} --count {count} --key {key} --seed 1 -o".split()
    began = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "quizapp", *options, output], cwd=ROOT, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            sys.exit(log.read().decode())
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--formats", nargs="+", default=["pdf", "docx"], choices=["pdf", "docx", "xml", "gift", "zip"]
    )
    parser.add_argument("--runs", type=int, default=3, help="the median of this many is shown")
    arguments = parser.parse_args()
    if sys.platform == "win32":
        sys.exit("This needs Linux or macOS, to measure memory.")
    print("format  key        sets × count  seconds  CPU seconds  largest process (MB)  growth")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in arguments.formats:
            for key in ("answers", "solutions") if suffix in ("pdf", "docx") else ("solutions",):
                smallest = 0.0
                for sets, count in SIZES:
                    output = Path(folder, f"sheet.{suffix}")
                    runs = [measure(sets, count, key, output) for _ in range(max(arguments.runs, 1))]
                    seconds, cpu, megabytes = map(statistics.median, zip(*runs, strict=True))
                    smallest = smallest or seconds
                    size = f"{suffix:7} {key:10} {sets:4} × {count:<5}"
                    print(
                        f"{size} {seconds:8.2f} {cpu:12.2f} {megabytes:21.0f} {seconds / smallest:6.1f}×",
                        flush=True,
                    )


if __name__ == "__main__":
    main()
