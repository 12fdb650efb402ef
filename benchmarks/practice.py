"""The practice cycle over HTTP (answer, feedback, Next, question), against bare Flask on the same server.

The floor takes the same four requests and makes the same two durable commits, of one row each. The site's
clock runs fast, so that no answer is discounted as too quick to have been read and each does its full work.
"""

import argparse
import asyncio
import json
import multiprocessing
import re
import socket
import sqlite3
import sys
import tempfile
import threading
import time
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from urllib.parse import urlencode

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from flask import Flask, redirect, request
from flask.typing import ResponseReturnValue

from benchmarks.browser import Browser
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.question import LEVELS
from quizapp.server.http_server import listen, make_server, tune_process
from quizapp.store.location import Location
from quizapp.web.app import create_app
from quizapp.web.settings import Settings

LEARNERS = 4
TURNS = 30
CLOCK_SPEED = 5000
OTHER_LEARNERS = 1000
Cycles = AsyncIterator[None]


def site_app(folder: Path) -> Flask:
    started, start = time.monotonic(), datetime.now(UTC)

    def clock() -> datetime:
        return start + timedelta(seconds=(time.monotonic() - started) * CLOCK_SPEED)

    # A server compiles each template once, on first use. That would be much of so short a run.
    for template in load_catalogue().from_files():
        for level in LEVELS:
            template.cases(level)
    return create_app(Settings(Location(folder), clock=clock))


def floor_app(folder: Path) -> Flask:
    app, lock = Flask("floor"), threading.Lock()
    store = sqlite3.connect(folder / "floor.db", isolation_level=None, check_same_thread=False)
    store.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE answers (option)")

    @app.get("/")
    def page() -> str:
        return "A page."

    @app.post("/")
    def save() -> ResponseReturnValue:
        with lock:
            store.execute("INSERT INTO answers VALUES (?)", [request.form["option"]])
        return redirect("/", 303)

    return app


def serve(make_app: Callable[[Path], Flask], folder: Path, listener: socket.socket) -> None:
    server = make_server(make_app(folder), listener)
    tune_process()
    server.run()


async def submit(browser: Browser, address: str, fields: str = "") -> str:
    """Posts, follows the redirect, and returns where that led."""
    onward = await browser.post(address, fields)
    await browser.request("GET", onward)
    return onward


async def floor_cycles(browser: Browser) -> Cycles:
    while True:
        await submit(browser, "/", "option=0")
        await submit(browser, "/", "option=0")
        yield


async def practice_cycles(browser: Browser, store: sqlite3.Connection, rng: Random) -> Cycles:
    """Right three times in four, by looking the key up in the database."""
    address = re.findall(r'action="([^"]+)"', await browser.visit("/practice?topic=all"))[0]
    while True:
        _, _, round_id, position = address.split("/")
        query = "SELECT json_extract(question, '$.options', '$.answer.text') FROM rounds WHERE id = ?"
        [(found,)] = store.execute(query, [round_id]).fetchall()
        options, key = json.loads(found)
        right = rng.random() < 0.75
        if places := [place for place, option in enumerate(options or ()) if ("correct" in option) == right]:
            await submit(browser, address, f"option={rng.choice(places)}")
        else:  # A trap may come back as a typed question.
            await submit(browser, address, urlencode({"typed": key} if right else {"show": 1}))
        address = await submit(
            browser, f"/practice/{round_id}/again" if position == "10" else f"{address}/next"
        )
        yield


async def cycles_in(people: Sequence[Cycles], seconds: float) -> tuple[int, float]:
    started = time.perf_counter()

    async def repeat(cycles: Cycles) -> int:
        count = 0
        while time.perf_counter() - started < seconds:
            await anext(cycles)
            count += 1
        return count

    return sum(await asyncio.gather(*map(repeat, people))), time.perf_counter() - started


def fill(folder: Path, count: int, people: int) -> None:
    """Copies the answers logged so far among the measured learners and a thousand others."""
    numbers = "WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ?)"
    with closing(sqlite3.connect(Location(folder).sqlite_file, isolation_level=None)) as store:
        store.execute(
            f"{numbers} INSERT INTO learners (display_name, is_teacher, time_zone, created_at) "
            "SELECT display_name, is_teacher, time_zone, created_at FROM numbers, learners WHERE id = 1",
            [OTHER_LEARNERS],
        )
        [(logged,)] = store.execute("SELECT count(*) FROM attempts").fetchall()
        names = [row[1] for row in store.execute("PRAGMA table_info(attempts)")]
        copied = ", ".join(name for name in names if name not in ("id", "learner_id", "occasion"))
        for done in range(0, count, 20_000):
            store.execute(
                f"{numbers} INSERT INTO attempts (learner_id, occasion, {copied}) "
                f"SELECT 1 + n % ?, -n - ?, {copied} FROM numbers CROSS JOIN attempts ON id = 1 + n % ?",
                [min(20_000, count - done), people + OTHER_LEARNERS, done, logged],
            )
        store.execute("PRAGMA wal_checkpoint(TRUNCATE)")


async def measure(
    folder: Path, ports: list[int], seconds: float, attempts: int, people: int
) -> dict[str, float]:
    await Browser(ports[0]).visit("/healthz")  # It answers once the store has been made.
    with closing(sqlite3.connect(Location(folder).sqlite_file)) as store:
        learners = [practice_cycles(Browser(ports[0]), store, Random(seed)) for seed in range(people)]
        floor = [floor_cycles(Browser(ports[1])) for _ in range(people)]
        warm_up, _ = await cycles_in(learners, 2)
        await cycles_in(floor, 0.5)
        if attempts:
            fill(folder, attempts, people)
        # Taking short turns spreads a busy moment of the machine over both.
        each = seconds / TURNS / 2
        turns = [[await cycles_in(side, each) for side in (learners, floor)] for _ in range(TURNS)]
        [(logged,)] = store.execute("SELECT count(*) FROM attempts").fetchall()
    ours, bare = (sum(n for n, _ in side) / sum(t for _, t in side) for side in zip(*turns, strict=True))
    if logged != attempts + warm_up + sum(turn[0][0] for turn in turns):
        raise SystemExit("The log does not hold one attempt for each cycle.")
    return {
        "cycles_per_second": round(ours, 1),
        "floor_cycles_per_second": round(bare, 1),
        "ratio": round(ours / bare, 3),
        "stored_attempts": logged,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--seconds", type=float, default=24, help="how long to measure, both sides together")
    parser.add_argument(
        "--attempts", type=int, default=0, help="store this many first; each takes about 4 KB"
    )
    parser.add_argument("--learners", type=int, default=LEARNERS, help="how many practise at once")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, listeners = Path(name), [listen("127.0.0.1", 0) for _ in range(2)]
        servers = [
            multiprocessing.Process(target=serve, args=(make_app, folder, listener), daemon=True)
            for make_app, listener in zip((site_app, floor_app), listeners, strict=True)
        ]
        for server in servers:
            server.start()
        try:
            ports = [listener.getsockname()[1] for listener in listeners]
            result = asyncio.run(
                measure(folder, ports, arguments.seconds, arguments.attempts, arguments.learners)
            )
        finally:
            for server in servers:
                server.terminate()
                server.join()
    print(json.dumps(result) if arguments.json else "\n".join(f"{k}: {v}" for k, v in result.items()))


if __name__ == "__main__":
    main()
