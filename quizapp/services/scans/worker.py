"""The process that opens one uploaded file and reads its pages, away from the server and at low priority.

Like the worker for worksheets, whose messages it uses, it never touches the database. See `reading`.
"""

import json
import os
import sys
from dataclasses import asdict

from quizapp.bubbles.files import pages_of
from quizapp.bubbles.geometry import BubbleRow
from quizapp.bubbles.reader import read_page
from quizapp.bubbles.readings import UnreadableScan
from quizapp.services.worksheets.worker import receive, send

_MOST_MEMORY = 1024 * 1024 * 1024


def _say(kind: str, **facts: object) -> None:
    send(sys.stdout.buffer, kind, json.dumps(facts).encode())


def _work(request: bytes, content: bytes) -> None:
    asked = json.loads(request)
    sheets = {code: [BubbleRow(*row) for row in rows] for code, rows in asked["sheets"].items()}
    try:
        pages = pages_of(content)
    except UnreadableScan as error:
        return _say("refusal", number=1, fault=error.fault, sheet=None)
    _say("opened", pages=len(pages))
    for number, draw in enumerate(pages, 1):
        if number in asked["done"]:
            continue
        try:
            read = read_page(draw(), sheets)
        except UnreadableScan as error:
            _say("refusal", number=number, fault=error.fault, sheet=error.sheet)
        else:
            send(sys.stdout.buffer, "picture", read.picture)
            _say("page", number=number, sheet=read.sheet, page=read.page, rows=list(map(asdict, read.rows)))
    return None


def main() -> None:
    if sys.platform != "win32":
        os.nice(10)
    if sys.platform == "linux":
        import resource

        most = resource.getrlimit(resource.RLIMIT_AS)[1]
        if most == resource.RLIM_INFINITY or most > _MOST_MEMORY:
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, most))
    request, content = receive(sys.stdin.buffer), receive(sys.stdin.buffer)
    if request and content:
        _work(request[1], content[1])


if __name__ == "__main__":
    main()
