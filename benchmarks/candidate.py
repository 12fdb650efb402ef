"""One person in the hall, sending what the pages and `sitting.js` would send, when they would send it."""

import asyncio
import json
import re
import time
from random import Random
from typing import Any

from benchmarks.browser import Browser, Refused
from benchmarks.college import RULES, Account, Answer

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

    async def arrive(self) -> None:
        home = await sign_in(self.browser, self.account)
        self._address = re.findall(r'href="(/sittings/\d+)"', home)[0]

    async def sit(self, start: float) -> None:
        await until(start)
        await self.browser.visit(self._address, due=start)
        paper = await self.browser.visit(await self.browser.post(f"{self._address}/start"))
        self._began = time.monotonic()
        self._ends = self._began + int(re.findall(r'data-remaining="(\d+)"', paper)[0]) / 1000
        await self._write({int(at) for at in re.findall(r'name="typed-(\d+)"', paper)})
        await self.see_result()

    async def see_result(self) -> str:
        return await self.browser.visit(f"{self._address}/result")

    async def _write(self, typed: set[int]) -> None:
        # Looking through the paper first makes every sheet full, as it is late in a long test.
        for position in range(RULES.questions, 0, -1):
            self._go(position)
        sync = self._began + VISIT_PAUSE / self.speed
        answer = self._began + self._rng.uniform(*THINKING) / self.speed
        while (due := min(sync, answer)) < self._ends:
            await until(due)
            if due == answer:
                self._answer(self._position in typed)
                await self._sync(due)
                self._go(self._position % RULES.questions + 1)
                answer += self._rng.uniform(*THINKING) / self.speed
                sync = time.monotonic() + VISIT_PAUSE / self.speed
            else:
                await self._sync(due)
                sync = time.monotonic() + HEARTBEAT / self.speed
        due = self._ends + self._rng.uniform(0, HALL_SPREAD) / self.speed
        await until(due)
        while not await self._sync(due, "if-time-is-up"):
            await until(due := self._ends)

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
        """Whether the paper is now submitted. Even a heartbeat writes, as it carries the time spent."""
        self._go(self._position)
        self._waiting[self._position]["spent_ms"] = int((due - self._began) * 1000)
        changes, self._waiting = list(self._waiting.values()), {}
        headers = f"Content-Type: application/json\r\nX-CSRFToken: {self.browser.token}\r\n"
        body = json.dumps({"position": self._position, "finish": finish, "changes": changes})
        address = f"{self._address}/answers"
        reply = await self.browser.request("POST", address, headers, body, kind="save", due=due)
        receipt = json.loads(reply.text)
        if not receipt["saved"]:
            raise Refused(f"an answer was refused as {receipt['refused'][0]['reason']}")
        self._ends = time.monotonic() + receipt["remaining_ms"] / 1000
        for change in changes:
            if edit := change.get("edit"):
                self.acknowledged[change["position"]] = (edit["option"], edit["typed"])
                self._revisions[change["position"]] = edit["revision"]
        return bool(receipt["finished"])
