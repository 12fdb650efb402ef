"""One printed file, made while its teacher waits.

It is made in a process of its own at low priority, since the class may be writing that very test online.
"""

import json
import os
import subprocess
import sys
from dataclasses import asdict, replace

from quizapp.errors import QuizError
from quizapp.exports.formats import export, export_key
from quizapp.exports.worksheet import NamePlate, Worksheet, WorksheetError
from quizapp.services.worksheets.printing import start_worker

_LONGEST_RUN = 300  # seconds
_REFUSED = 3  # the worker's exit status when what it wrote is the reason, and not a file
_GAVE_UP = "The server could not finish this file. Try again, with fewer students if there are many."


def print_copies(copies: Worksheet, format_name: str, key: bool) -> bytes:
    """The copies of a class test, or their key. The worker is sent each set once, however many have it."""
    holders = [(each.paper, asdict(each.pupil)) for each in copies.sets]
    request = json.dumps({"papers": copies.for_key().to_stored(), "holders": holders, "key": key})
    with start_worker(format_name, module=__name__) as worker:
        try:
            made, _ = worker.communicate(request.encode(), _LONGEST_RUN)
        except subprocess.TimeoutExpired:
            worker.kill()
            raise WorksheetError(_GAVE_UP) from None
    if worker.returncode:
        raise WorksheetError(made.decode() if worker.returncode == _REFUSED else _GAVE_UP)
    return made


def _make(format_name: str, payload: bytes) -> bytes:
    request = json.loads(payload)
    papers = Worksheet.from_stored(request["papers"])
    sets = {each.paper: each for each in papers.sets}
    named = tuple(replace(sets[paper], pupil=NamePlate(**plate)) for paper, plate in request["holders"])
    if request["key"]:
        return export_key(Worksheet(papers.layout, named), format_name)
    return export(Worksheet(replace(papers.layout, key="none"), named), format_name).main


def main() -> None:
    if sys.platform != "win32":
        os.nice(10)
    try:
        sys.stdout.buffer.write(_make(sys.argv[1], sys.stdin.buffer.read()))
    except QuizError as error:
        sys.stdout.buffer.write(str(error).encode())
        sys.exit(_REFUSED)


if __name__ == "__main__":
    main()
