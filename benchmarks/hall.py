"""An exam hall against `quizapp serve`: sign in, start within 30 s, write, and meet one deadline.

The teacher's live view is open throughout. While the candidates write, two more crowds sign in, each all at
once. A wait is counted from when its request was due, so a slow server cannot hide by slowing the load down.
Linux only: the server's memory and processor time are read from /proc.
"""

import argparse
import asyncio
import gc
import json
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Awaitable, Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from random import Random
from typing import Any

from sqlalchemy import inspect

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from benchmarks import college  # noqa: E402
from benchmarks.browser import Browser, Refused  # noqa: E402
from benchmarks.candidate import Candidate, sign_in, until  # noqa: E402
from quizapp.store.database import Database  # noqa: E402
from quizapp.store.location import Location  # noqa: E402

P95_LIMIT_MS, MEMORY_LIMIT_MB = 250, 500
STARTING, SETTLED, LIVE_VIEW_PAUSE = 30, 55, 5  # seconds
SECTION_ENDS, CHANGING = 70, 20
GIVE_UP_AFTER = 300
OUTSIDE_THE_TEST = ("signing in", "reading results")


class Server:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._proc = Path("/proc", str(process.pid))
        ready = re.search(r":(\d+)$", process.stdout.readline() if process.stdout else "")
        if ready is None:
            raise SystemExit("The server did not start.")
        self.port = int(ready[1])
        self.peak_mb = 0

    def cpu_seconds(self) -> float:
        stats = (stat.rpartition(")")[2].split() for stat in self._of_each_process("stat"))
        return sum(int(stat[11]) + int(stat[12]) for stat in stats) / os.sysconf("SC_CLK_TCK")

    async def watch_memory(self) -> None:
        """The sum of its processes' proportional sets, in which a page that they share counts once."""
        while True:
            sizes = (
                re.findall(r"^Pss:\s+(\d+)", each, re.M)[0] for each in self._of_each_process("smaps_rollup")
            )
            self.peak_mb = max(self.peak_mb, sum(map(int, sizes)) // 1024)
            await asyncio.sleep(2)

    def _of_each_process(self, file: str) -> list[str]:
        workers = (self._proc / "task" / self._proc.name / "children").read_text().split()
        return [Path("/proc", pid, file).read_text() for pid in (self._proc.name, *workers)]


@contextmanager
def serving(location: Location, workers: int | None) -> Iterator[Server]:
    # None of the caller's settings, so that the load can never reach a real database.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("QUIZAPP_")}
    environment["QUIZAPP_DATA_DIR"] = str(location.folder)
    environment["QUIZAPP_DATABASE_URL"] = location.database_url or ""
    command = [sys.executable, "-m", "quizapp", "serve", "--port", "0"]
    command += ["--workers", str(workers)] if workers else []
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process)
        finally:
            process.kill()  # With no chance to tidy up: what it acknowledged must be on the disk already.


class Hall:
    def __init__(
        self, server: Server, database: Database, size: int, rush: int, speed: float, sections: bool
    ) -> None:
        self.server, self.database, self.speed, self.sections = server, database, speed, sections
        pupils = college.make_accounts(database, size)
        self.rooms = college.seat(database, pupils, college.IN_SECTIONS if sections else college.RULES)
        self.candidates = [Candidate(Browser(server.port, self._note), pupil, speed) for pupil in pupils]
        self.crowds = {
            f"rush, {name} passwords": college.make_accounts(database, rush, own_passwords=name == "own")
            for name in ("slip", "own")
            if rush
        }
        self.errors: Counter[str] = Counter()
        self.waits: list[tuple[str, float, float]] = []
        self.marks: list[tuple[str, float, float]] = []  # each phase, with the clock and CPU at its start
        self.sign_in_seconds: dict[str, float] = {}

    async def run(self, seconds: float) -> None:
        watching = asyncio.create_task(self.server.watch_memory())
        self._begin("signing in")
        await self._all(candidate.arrive() for candidate in self.candidates)
        self.sign_in_seconds["candidates, slip passwords"] = round(time.monotonic() - self.marks[0][1], 1)

        college.close_in(self.database, self.rooms, seconds / self.speed)
        opened, rng = self._begin("starting"), Random(1)
        ends = opened + seconds / self.speed
        await asyncio.gather(
            self._all(each.sit(opened + rng.uniform(0, STARTING) / self.speed) for each in self.candidates),
            self._all(self._watch(room, ends) for room in self.rooms),
            self._keep_time(opened, ends),
        )
        self._begin("reading results")
        await self._all(self._read_result(candidate) for candidate in self.candidates)
        self._begin("over")
        watching.cancel()
        for candidate in self.candidates:
            candidate.browser.close()

    async def _keep_time(self, opened: float, ends: float) -> None:
        await until(opened + STARTING / self.speed)
        self._begin("writing")
        if self.sections:
            await self._change_section(opened)
        await until(opened + SETTLED / self.speed)
        for name, crowd in self.crowds.items():
            began = self._begin(name)
            await self._all(self._pass_through(account) for account in crowd)
            self.sign_in_seconds[name] = round(self._begin("writing") - began, 1)
        await until(ends)
        self._begin("deadline")

    async def _change_section(self, opened: float) -> None:
        await until(opened + (STARTING + 5) / self.speed)
        changes = opened + SECTION_ENDS / self.speed
        await asyncio.to_thread(college.end_first_sections_in, self.database, changes - time.monotonic())
        await until(changes - 1)
        self._begin("changing section")
        await until(changes + CHANGING / self.speed)
        self._begin("writing")

    async def _pass_through(self, account: college.Account) -> None:
        with closing(Browser(self.server.port)) as browser:
            await sign_in(browser, account)

    async def _watch(self, room: college.Room, ends: float) -> None:
        """Until the results are out, as `assignments.js` does."""
        with closing(Browser(self.server.port)) as browser:
            await sign_in(browser, room.teacher)
            browser.note = lambda _, due, wait: self._note("live view", due, wait)
            address, due = f"/classes/{room.group.id}/tests/{room.test_id}", time.monotonic()
            while "data-live" in (await browser.request("GET", address, due=due)).text:
                await until(due := time.monotonic() + LIVE_VIEW_PAUSE / self.speed)
            if time.monotonic() < ends:
                raise Refused("the results came out before the deadline")

    async def _read_result(self, candidate: Candidate) -> None:
        if "Worked solution" not in await candidate.see_result():
            raise Refused("a result was not out")

    async def _all(self, people: Iterable[Awaitable[None]]) -> None:
        """Someone who meets an error is counted and leaves, where a real page would try again."""
        patience = GIVE_UP_AFTER + 60 * college.RULES.minutes * (self.marks[-1][0] == "starting")
        waiting = (asyncio.wait_for(person, patience) for person in people)
        for outcome in await asyncio.gather(*waiting, return_exceptions=True):
            if outcome is not None:
                self.errors[f"{type(outcome).__name__}: {outcome}"] += 1

    def _begin(self, phase: str) -> float:
        self.marks.append((phase, time.monotonic(), self.server.cpu_seconds()))
        return self.marks[-1][1]

    def _note(self, kind: str, due: float, wait: float) -> None:
        self.waits.append((kind, due, wait))


def spread(waits: list[float]) -> dict[str, int]:
    waits.sort()
    shares = {"p50_ms": 0.5, "p95_ms": 0.95, "p99_ms": 0.99, "max_ms": 1}
    ranked = {name: round(1000 * waits[math.ceil(share * len(waits)) - 1]) for name, share in shares.items()}
    return {"requests": len(waits), **ranked}


def phases_of(hall: Hall) -> tuple[dict[str, dict[str, Any]], list[float]]:
    """The figures of each phase, and every wait from the start of the test to its submission."""
    phases: dict[str, dict[str, Any]] = {}
    waits: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    in_the_test = []
    for (name, began, used), (_, ended, used_by_then) in zip(hall.marks, hall.marks[1:], strict=False):
        phase = phases.setdefault(name, {"seconds": 0, "server_cpu_seconds": 0})
        phase["seconds"] = round(phase["seconds"] + ended - began, 1)
        phase["server_cpu_seconds"] = round(phase["server_cpu_seconds"] + used_by_then - used, 1)
        for kind, due, wait in hall.waits:
            if began <= due < ended:
                waits[name][kind].append(wait)
                if name not in OUTSIDE_THE_TEST:
                    in_the_test.append(wait)
    for name, phase in phases.items():
        if every := [wait for each in waits[name].values() for wait in each]:
            waits[name]["all"] = every
        phase["waits"] = {kind: spread(each) for kind, each in sorted(waits[name].items())}
    return phases, in_the_test


def measure(
    size: int,
    rush: int,
    seconds: float,
    speed: float,
    postgres: str | None = None,
    workers: int | None = None,
    sections: bool = False,
) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name, closing(Database(Location(Path(name), postgres))) as database:
        if postgres and inspect(database.engine).get_table_names():
            raise SystemExit("That database has tables in it. Name an empty one: the hall will fill it.")
        with serving(database.location, workers) as server:
            hall = Hall(server, database, size, rush, speed, sections)
            gc.disable()  # A pause of ours would be counted against the server.
            asyncio.run(hall.run(seconds))
            gc.enable()
            memory = server.peak_mb
        told = {each.account.learner.id: each.acknowledged for each in hall.candidates}
        audit = college.audit(database, told)
    phases, waits = phases_of(hall)
    changed = [each.waited_for_section for each in hall.candidates if each.waited_for_section is not None]
    overall = spread(waits)
    # Judged phase by phase, or a long calm would hide a bad start.
    judged = (phase["waits"] for name, phase in phases.items() if name not in OUTSIDE_THE_TEST)
    worst = max(each["all"]["p95_ms"] for each in judged if each)
    whole = audit["submitted"] == size and not (audit["lost_answers"] or audit["wrong_scores"] or hall.errors)
    return {
        "candidates": size,
        "holds": whole and worst < P95_LIMIT_MS and memory < MEMORY_LIMIT_MB,
        **overall,
        "worst_phase_p95_ms": worst,
        "errors": hall.errors.total(),
        "error_kinds": dict(hall.errors),
        "server_peak_mb": memory,
        **audit,
        **({"wait_for_next_section": spread(changed)} if changed else {}),
        "sign_in_seconds": hall.sign_in_seconds,
        "phases": phases,
    }


def show(result: dict[str, Any]) -> None:
    print("\n".join(f"{name}: {value}" for name, value in result.items() if name != "phases"))
    for name, phase in result["phases"].items():
        print(
            f"\n{name}: {phase['seconds']} s, in which the server used {phase['server_cpu_seconds']} s of CPU"
        )
        for kind, figures in phase["waits"].items():
            print(f"  {kind:<10}" + "".join(f"{value:>7} {label}" for label, value in figures.items()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--candidates", type=int, default=2000)
    parser.add_argument(
        "--rush", type=int, default=1000, help="the size of each crowd that signs in meanwhile"
    )
    parser.add_argument("--seconds", type=float, default=180, help="from the opening to the deadline")
    parser.add_argument("--speed", type=float, default=1, help="do everything this many times as fast")
    parser.add_argument("--postgres", metavar="URL", help="an empty database to use in place of SQLite")
    parser.add_argument("--workers", type=int, help="as for `quizapp serve`")
    parser.add_argument("--sections", action="store_true", help="two locked ones; all change at one instant")
    given = parser.parse_args()
    if given.candidates < 1 or given.rush < 0 or given.speed <= 0:
        parser.error("--candidates and --speed must be above 0, and --rush cannot be below it.")
    if not SETTLED < given.seconds <= 60 * college.RULES.minutes:
        parser.error(f"--seconds must be above {SETTLED} and at most {60 * college.RULES.minutes}.")
    if given.sections and given.seconds < 2 * SECTION_ENDS:
        parser.error(f"--sections needs --seconds of at least {2 * SECTION_ENDS}.")
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    result = measure(
        given.candidates,
        given.rush,
        given.seconds,
        given.speed,
        given.postgres,
        given.workers,
        given.sections,
    )
    print(json.dumps(result)) if given.json else show(result)
    return not result["holds"]


if __name__ == "__main__":
    sys.exit(main())
