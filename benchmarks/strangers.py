"""A candidate's saves and papers against `quizapp serve`, while strangers ask for its heaviest pages.

Each crowd keeps 16 requests in hand. Quiet turns and crowded ones alternate, so that a busy machine slows
both alike. It also weighs what a guest stores. Linux only, as the hall benchmark is.
"""

import argparse
import asyncio
import json
import sqlite3
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from benchmarks.browser import Browser, Refused
from benchmarks.hall import Server, serving
from quizapp.store.location import Location

CROWD = 16
NO_TIME = "principal=812345&difference=98765432&rate=7.123456789"
HEAVY = {
    "100 years, daily": "/calculator/compound?principal=8000&rate=7.25&years=100&per_year=daily",
    "a time, daily": f"/calculator/difference?{NO_TIME}&per_year=daily",
    "1,200 instalments": "/calculator/instalment?principal=800000&rate=7.25&years=100&per_year=12&rows=all",
    "previews of 100": "/worksheets?count=100",
    "lessons": "/learn/ci-si-gap",
}


async def start_mock(browser: Browser, questions: int) -> str:
    await browser.visit("/mocks/rules?pattern=custom&questions=1&minutes=60")
    return await browser.post("/mocks/start", f"pattern=custom&questions={questions}&minutes=60")


async def candidates_turn(browser: Browser, sitting: str, waits: dict[str, list[float]]) -> None:
    headers = f"Content-Type: application/json\r\nX-CSRFToken: {browser.token}\r\n"
    for _ in range(4):
        await asyncio.sleep(0.05)
        change = {"position": 1, "spent_ms": len(waits["save"]) + 1}
        body = json.dumps({"position": 1, "finish": "no", "changes": [change]})
        began = time.monotonic()
        await browser.request("POST", f"{sitting}/answers", headers, body)
        waits["save"].append(time.monotonic() - began)
    began = time.monotonic()
    await browser.request("GET", sitting)
    waits["paper"].append(time.monotonic() - began)


async def keep_asking(port: int, address: str, stop: asyncio.Event) -> None:
    with closing(Browser(port)) as browser, suppress(Refused):
        while not stop.is_set():
            await browser.request("GET", address)


async def beside(server: Server, browser: Browser, sitting: str, address: str, turns: int) -> dict[str, int]:
    await browser.request("GET", address)
    before = server.cpu_seconds()
    for _ in range(5):
        await browser.request("GET", address)
    figures = {"its_cpu_ms": round((server.cpu_seconds() - before) * 200)}
    waits: dict[str, dict[str, list[float]]] = {
        when: {"save": [], "paper": []} for when in ("quiet", "crowded")
    }
    for _ in range(turns):
        await candidates_turn(browser, sitting, waits["quiet"])
        stop = asyncio.Event()
        crowd = asyncio.gather(*(keep_asking(server.port, address, stop) for _ in range(CROWD)))
        await candidates_turn(browser, sitting, waits["crowded"])
        stop.set()
        await crowd
    medians = {f"{what}_{when}_ms": median(waits[when][what]) for what in ("save", "paper") for when in waits}
    return figures | {name: round(seconds * 1000) for name, seconds in medians.items()}


async def kilobytes_stored(port: int, location: Location) -> dict[str, float]:
    """For each of ten new guests, who open a question and then start a mock."""

    def size() -> int:
        with closing(sqlite3.connect(location.sqlite_file)) as store:
            return int(
                store.execute(
                    "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
                ).fetchone()[0]
            )

    guests, empty = [Browser(port) for _ in range(10)], size()
    for guest in guests:
        await guest.visit("/practice")
    practising = size()
    for guest in guests:
        await start_mock(guest, 100)
        guest.close()
    return {
        "a round": round((practising - empty) / 10_240, 1),
        "a mock of 100": round((size() - practising) / 10_240),
    }


async def measure(server: Server, location: Location, turns: int) -> None:
    print("KB stored", json.dumps(await kilobytes_stored(server.port, location)), flush=True)
    with closing(Browser(server.port)) as browser:
        sitting = await start_mock(browser, 25)
        for name, address in HEAVY.items():
            print(name, json.dumps(await beside(server, browser, sitting, address, turns)), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--turns", type=int, default=3)
    turns = parser.parse_args().turns
    with tempfile.TemporaryDirectory() as folder, serving(Location(Path(folder)), workers=1) as server:
        asyncio.run(measure(server, Location(Path(folder)), turns))


if __name__ == "__main__":
    main()
