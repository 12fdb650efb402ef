"""The process that draws a worksheet's sets and writes its files, away from the server and at low priority.

It never touches the database, where a low-priority writer would hold up everyone's answers. It reads the
worksheet and then its names from standard input, and writes messages to standard output; see `printing`.
"""

import json
import os
import sys
import threading
import time
import zlib
from random import SystemRandom
from typing import IO


def send(stream: IO[bytes], kind: str, payload: bytes) -> None:
    stream.write(f"{kind} {len(payload)}\n".encode())
    stream.write(payload)
    stream.flush()


def receive(stream: IO[bytes]) -> tuple[str, bytes] | None:
    """None at the end, and for a message that was cut short."""
    kind, _, length = stream.readline().decode(errors="replace").partition(" ")
    if not length.strip().isdecimal():
        return None
    payload = stream.read(int(length))
    return (kind, payload) if len(payload) == int(length) else None


class _Reporter:
    def __init__(self) -> None:
        self.percent = 0
        self.lock = threading.Lock()

    def say(self, kind: str, payload: bytes) -> None:
        with self.lock:
            try:
                send(sys.stdout.buffer, kind, payload)
            except OSError:
                os._exit(1)  # The server has gone, and another will start the job again.

    def advance(self, start: int, end: int, share: float) -> None:
        self.percent = int(start + (end - start) * share)

    def tick(self) -> None:
        while True:
            self.say("percent", str(self.percent).encode())
            time.sleep(1)


def _work(reporter: _Reporter, format_name: str, kind: str, payload: bytes, names: bytes) -> None:
    from quizapp.exports.formats import export
    from quizapp.exports.worksheet import Worksheet, WorksheetError

    if kind == "order":
        from quizapp.questions.catalogue import load_catalogue
        from quizapp.questions.source import ID_PREFIX
        from quizapp.services.worksheets.assembly import assemble
        from quizapp.services.worksheets.order import Order

        request = json.loads(payload)
        order = Order.from_stored(request["order"])
        catalogue = load_catalogue({tuple(name): side for name, side in request["record"]})
        if request["bank"]:
            from quizapp.services.banks.extracts import with_extract

            catalogue = with_extract(catalogue, request["bank"])
        named = {pick.template for picks in (order.picks, *order.own_picks) for pick in picks}
        if any(each.startswith(ID_PREFIX) for each in named - catalogue.templates.keys()):
            raise WorksheetError(
                "Some of these questions were a teacher’s own, and have been deleted. Make new sheets."
            )
        made = assemble(order, catalogue, SystemRandom(), lambda share: reporter.advance(5, 30, share))
        worksheet = made.worksheet
        reporter.say("note", made.note.encode())
        reporter.say("content", zlib.compress(json.dumps(worksheet.to_stored()).encode()))
    else:
        worksheet = Worksheet.from_stored(json.loads(zlib.decompress(payload)))
    if register := dict(json.loads(names)):
        from quizapp.services.worksheets.name_plates import renamed

        worksheet = renamed(worksheet, register)
    start = reporter.percent
    files = export(worksheet, format_name, lambda share: reporter.advance(start, 99, share))
    reporter.say("left-out", files.left_out.encode())
    if files.key:
        reporter.say("key", files.key)
    reporter.say("file", files.main)


def main() -> None:
    from quizapp.errors import QuizError

    if sys.platform != "win32":
        os.nice(10)
    request, names = receive(sys.stdin.buffer), receive(sys.stdin.buffer)
    if request is None or names is None:
        return
    reporter = _Reporter()
    threading.Thread(target=reporter.tick, daemon=True).start()
    try:
        _work(reporter, sys.argv[1], *request, names[1])
    except QuizError as error:
        reporter.say("refusal", str(error).encode())
    finally:
        reporter.lock.acquire()  # Python cannot shut down while the ticker is writing.


if __name__ == "__main__":
    main()
