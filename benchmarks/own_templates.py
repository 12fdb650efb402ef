"""What a teacher's own templates add to starting the site and to making a small PDF. Not for Windows."""

import argparse
import json
import os
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, build_opener

QUIZAPP = [sys.executable, "-m", "quizapp"]
_NOT_TEMPLATES = ("topic", "skill", "mistakes", "lesson")


def first_page() -> None:
    with subprocess.Popen([*QUIZAPP, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            build_opener(ProxyHandler({})).open(server.stdout.readline().split()[-1]).read()
        finally:
            server.terminate()


def small_pdf(file: Path) -> None:
    """The command reads the folders in a new process, as the site's worker does."""
    subprocess.run([*QUIZAPP, "worksheet", "--count", "5", "-o", file], check=True, capture_output=True)


def timed(job: Callable[[], None]) -> dict[str, float]:
    start, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    job()
    used = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used
    return {"seconds": round(time.perf_counter() - start, 1), "processor_seconds": round(used, 1)}


def measure(count: int, scratch: Path) -> dict[str, object]:
    """Hers are ours under other names."""
    ours = [
        path for path in sorted(Path("question_templates").rglob("*.toml")) if path.stem not in _NOT_TEMPLATES
    ]
    (scratch / "own").mkdir()
    for number, path in enumerate(islice(cycle(ours), count)):
        shutil.copy(path, scratch / "own" / f"own-{number}.toml")
    os.environ.pop("QUIZAPP_DATABASE_URL", None)
    os.environ.update(QUIZAPP_DATA_DIR=str(scratch / "data"), QUIZAPP_TEMPLATES="")
    first_page()  # Makes the database.
    jobs = {"first_page": first_page, "small_pdf": lambda: small_pdf(scratch / "sheet.pdf")}
    results = {f"{name}_with_none": timed(job) for name, job in jobs.items()}
    os.environ["QUIZAPP_TEMPLATES"] = str(scratch / "own")
    results["first_page_when_all_are_new"] = timed(first_page)
    return {"own_templates": count, **results, **{name: timed(job) for name, job in jobs.items()}}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=260)
    parser.add_argument("--checkout", type=Path, default=Path(__file__).resolve().parent.parent)
    arguments = parser.parse_args()
    os.chdir(arguments.checkout)
    with TemporaryDirectory() as scratch:
        print(json.dumps(measure(arguments.count, Path(scratch)), indent=2))


if __name__ == "__main__":
    main()
