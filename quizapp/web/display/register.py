"""A long list of pupils, narrowed by status or by name, a page at a time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from flask import request, url_for

from quizapp.services.classes.records import Pupil
from quizapp.web.forms.numbers import page_number

PAGE_SIZE = 100
_LONGEST_SEARCH = 60
Row = TypeVar("Row")


@dataclass(frozen=True)
class RegisterPage(Generic[Row]):
    rows: Sequence[tuple[Pupil, str, Row]]  # with each pupil's status
    counts: Counter[str]  # of the whole class
    show: str
    search: str
    order: str  # empty for the order of the register
    page: int
    pages: int

    def link(self, show: str | None = None, page: int = 1, order: str | None = None) -> str:
        """To this page, narrowed otherwise."""
        narrowed = {"show": self.show if show is None else show, "q": self.search, "page": page > 1 and page}
        narrowed["order"] = self.order if order is None else order
        asked = {name: value for name, value in narrowed.items() if value}
        return url_for(request.endpoint or "", **{**(request.view_args or {}), **asked})


def register_of(rows: Sequence[tuple[Pupil, str, Row]], order: str = "") -> RegisterPage[Row]:
    counts = Counter(status for _, status, _ in rows)
    show, search = request.args.get("show", ""), request.args.get("q", "").strip()[:_LONGEST_SEARCH]
    wanted = search.casefold()
    kept = [
        (pupil, status, row)
        for pupil, status, row in rows
        if show in ("", status) and (wanted in pupil.name.casefold() or wanted == pupil.roll.casefold())
    ]
    pages = max(1, -(-len(kept) // PAGE_SIZE))
    page = min(page_number(), pages)
    return RegisterPage(
        kept[(page - 1) * PAGE_SIZE : page * PAGE_SIZE], counts, show, search, order, page, pages
    )
