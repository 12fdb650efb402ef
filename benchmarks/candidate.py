"""One person in the hall, sending what the pages and `sitting.js` would send, when they would send it."""

import asyncio
import json
import re
import time
from random import Random
from typing import Any

from benchmarks.browser import Browser, Refused
from benchmarks.college import Account, Answer

# In seconds. The first three are the script's own.
VISIT_PAUSE, HEARTBEAT, HALL_SPREAD = 12, 25, 15
THINKING = (10, 30)


async def until(moment: float) -> None:
    await asyncio.sleep(moment - time.monotonic())


async def sign_in(browser: Browser, account: Account) -> str:
    """From a browser with nothing cached to the home page, which it returns."""
    await browser.visit("/account/sign-in")
    fields = f"username={account.learner.username}&password={account.password}"
    return await browser.visit(await browser.post("/account/sign-in", fields))


class Candidate:
    def __init__(self, browser: Browser, account: Account, speed: float) -> None:
        self.browser, self.account, self.speed = browser, account, speed
        self.acknowledged: dict[int, Answer] = {}
        self._rng = Random(account.learner.id)
        self._address = ""
        self._position = 1
        self._revisions: dict[int, int] = {}
        self._waiting: dict[int, dict[str, Any]] = {}
        self._began = self._ends = 0.0
        self._sections_over = 0
        self.waited_for_section: float | None = None  # from its opening until it was on the screen

    async def arrive(self) -> None:
        home = await sign_in(self.browser, self.account)
        self._address = re.findall(r'href="(/sittings/\d+)"', home)[0]

    async def sit(self, start: float) -> None:
        await until(start)
        await self.browser.visit(self._address, due=start)
        paper = await self.browser.visit(await self.browser.post(f"{self._address}/start"))
        self._began = time.monotonic()
        while not await self._write(paper):
            opened = self._ends
            paper = await self.browser.visit(self._address)
            self.waited_for_section = time.monotonic() - opened
        await self.see_result()

    async def see_result(self) -> str:
        return await self.browser.visit(f"{self._address}/result")

    async def _write(self, paper: str) -> bool:
        """One page, until its time is up. Returns whether that was the end of the paper."""
        shown = time.monotonic()
        self._ends = shown + int(re.findall(r'data-remaining="(\d+)"', paper)[0]) / 1000
        self._sections_over = int(re.findall(r'data-sections-over="(\d+)"', paper)[0])
        typed = {int(at) for at in re.findall(r'name="typed-(\d+)"', paper)}
        positions = [int(at) for at in re.findall(r'data-position="(\d+)"', paper)]
        # Looking through the paper first makes every sheet full, as it is late in a long test.
        for position in reversed(positions):
            self._go(position)
        sync = (
            shown + (self._rng.uniform(0, VISIT_PAUSE) if self._sections_over else VISIT_PAUSE) / self.speed
        )
        answer = shown + self._rng.uniform(*THINKING) / self.speed
        while (due := min(sync, answer)) < self._ends:
            await until(due)
            if due == answer:
                self._answer(self._position in typed)
                await self._sync(due)
                self._go(self._position + 1 if self._position < positions[-1] else positions[0])
                answer += self._rng.uniform(*THINKING) / self.speed
                sync = time.monotonic() + VISIT_PAUSE / self.speed
            else:
                await self._sync(due)
                sync = time.monotonic() + HEARTBEAT / self.speed
        last = "data-next-section" not in paper
        due = self._ends + self._rng.uniform(0, HALL_SPREAD * last) / self.speed
        await until(due)
        while not await (self._sync(due, "if-time-is-up") if last else self._send(due, {"changes": []})):
            await until(due := self._ends)
        return last

    def _go(self, position: int) -> None:
        self._position = position
        self._waiting.setdefault(position, {"position": position})

    def _answer(self, typed: bool) -> None:
        base = self._revisions.get(self._position, 0)
        self._waiting[self._position] = {
            "position": self._position,
            "edit": {
                "base": base,
                "revision": base + 1,
                "writer": "benchmark",
                "option": None if typed else self._rng.randrange(2),  # Every question has at least two.
                "typed": str(self._rng.randrange(1, 500)) if typed else "",
                "marked": False,
            },
        }

    async def _sync(self, due: float, finish: str = "no") -> bool:
        """Whether the page's time is over. Even a heartbeat writes, as it carries the time spent."""
        self._go(self._position)
        self._waiting[self._position]["spent_ms"] = int((due - self._began) * 1000)
        changes, self._waiting = list(self._waiting.values()), {}
        return await self._send(due, {"position": self._position, "finish": finish, "changes": changes})

    async def _send(self, due: float, message: dict[str, Any]) -> bool:
        headers = f"Content-Type: application/json\r\nX-CSRFToken: {self.browser.token}\r\n"
        body = json.dumps(message)
        address = f"{self._address}/answers"
        reply = await self.browser.request("POST", address, headers, body, kind="save", due=due)
        receipt = json.loads(reply.text)
        if not receipt["saved"]:
            raise Refused(f"an answer was refused as {receipt['refused'][0]['reason']}")
        if not (moved_on := receipt["sections_over"] > self._sections_over):
            self._ends = time.monotonic() + receipt["section_remaining_ms"] / 1000
        for change in message["changes"]:
            if edit := change.get("edit"):
                self.acknowledged[change["position"]] = (edit["option"], edit["typed"])
                self._revisions[change["position"]] = edit["revision"]
        return bool(receipt["finished"] or moved_on)
