"""A form whose every change is kept, at an address of its own: `?draft=TOKEN`.

The page still carries all of its state, so what is sent is what was shown. The stored copy is what a reload,
Back and Undo read. A request with no draft in its address is answered at once, and nothing is stored.
"""

import re
from dataclasses import replace

from flask import flash, redirect, request, session, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from quizapp.services.common.drafts import (
    DraftKey,
    DraftStep,
    Fields,
    add_step,
    latest_other,
    load_steps,
    undo_step,
)
from quizapp.services.common.errors import Throttled
from quizapp.services.common.tokens import fingerprint, new_token
from quizapp.store.errors import StoreError
from quizapp.web.context import database, network, now
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.csrf import browser_token
from quizapp.web.identity import current_learner

UNDO = "undo"  # as `do`
MADE, UNSEEN, BEHIND = "made", "unseen", "behind"  # as notes, which macros/drafts.html puts into words
PASSING = "passing"  # the note of a step that the next one replaces, since there is nothing in it to undo to
_TOKEN = re.compile(r"[\w-]{20,40}", re.ASCII)
_GONE = "That draft is not here. A draft is kept for a week, for the person who made it. This is a new one."
_NOT_UNDONE = "Nothing was undone, because this draft was changed in another tab. This is how it is now."
_REFUSAL = "draft refusal"


class KeptDraft:
    def __init__(self, token: str, endpoint: str, **arguments: int) -> None:
        """The endpoint and its arguments are those of the form's own page."""
        self._page = url_for(endpoint, **arguments)  # type: ignore[arg-type]
        self._token = token
        self.steps: list[DraftStep] = []
        self.fault = ""  # why the last change could not be kept

    @classmethod
    def in_address(cls, endpoint: str, **arguments: int) -> "KeptDraft | None":
        if not _TOKEN.fullmatch(token := request.args.get("draft", "")):
            return None
        draft = cls(token, endpoint, **arguments)
        draft.steps = load_steps(database(), draft._key())
        if request.method == "GET" and not draft.steps:
            flash(_GONE, "info")
        return draft

    @classmethod
    def begun(cls, fields: Fields, note: str, endpoint: str, **arguments: int) -> "KeptDraft | None":
        """For a browser, which must be sent on to the draft's address. A program has no Back button."""
        if "text/html" not in request.accept_mimetypes.values():
            return None
        draft = cls(new_token(), endpoint, **arguments)
        return draft if draft.keep(fields, note) else None

    @property
    def latest(self) -> DraftStep:
        return self.steps[-1] if self.steps else DraftStep([])

    @property
    def fields(self) -> MultiDict[str, str]:
        return MultiDict(self.latest.fields)

    @property
    def before_loss(self) -> MultiDict[str, str] | None:
        """The form as it was before settings cost it questions, if no question has been edited since."""
        whole = [step for step in self.steps if not step.lossy]
        return MultiDict(whole[-1].fields) if whole and self.latest.lossy else None

    @property
    def address(self) -> str:
        return f"{self._page}?draft={self._token}"

    def unfinished_other(self) -> str:
        """The address of the draft that she last changed before this one, unless she has made it."""
        other = latest_other(database(), self._key())
        return f"{self._page}?draft={other[0]}" if other and other[1] != MADE else ""

    def keep(self, fields: Fields, note: str = "", lossy: bool = False, typing: bool = False) -> bool:
        """False if it could not be stored. `typing` on in one box makes one step."""
        latest = self.latest
        changed = _changed(latest.fields, fields)
        if self.steps and not changed:
            return note != MADE or self._store(replace(latest, note=note), latest.id)
        if note != MADE and self._page_is_behind and not self._is_sent_again(note):
            return self._store(DraftStep(fields, BEHIND), 0)
        before = _changed(self.steps[-2].fields, latest.fields) if self.steps[1:] else set()
        goes_on = typing and len(changed) == 1 and changed == before and note == latest.note
        return self._store(
            DraftStep(fields, note, lossy), latest.id if goes_on or latest.note == PASSING else 0
        )

    def amend(self, fields: Fields) -> None:
        """For what showing the draft has filled in, such as its first questions. It is not a step to undo."""
        if _changed(self.latest.fields, fields):
            self._store(replace(self.latest, fields=fields), self.latest.id)

    def undo(self, more: str = "") -> ResponseReturnValue:
        """Sends the browser to the question that the undone step was about, if there was one."""
        if self._page_is_behind:
            return self.show(more, _NOT_UNDONE)
        place = re.match(r"(?!lost)[a-z]+-([0-9]+)", self.latest.note)
        self.steps = undo_step(database(), self._key(), _step_shown())
        return self.show(f"{more}&at={UNDO}" + (f"#run-{place[1]}" if place else ""))

    def show(self, more: str = "", refusal: str = "") -> ResponseReturnValue:
        """Sends the browser to the draft, with `more` at the end of its address."""
        if refusal:
            session[_REFUSAL] = refusal
        return redirect(self.address + more, 303)

    def take_refusal(self) -> str:
        return str(session.pop(_REFUSAL, ""))

    @property
    def _page_is_behind(self) -> bool:
        """Whether there are steps that the page which sent this form has not shown."""
        return 0 < _step_shown() < self.latest.id and self.latest.note not in (MADE, PASSING)

    def _is_sent_again(self, note: str) -> bool:
        """As by a double click with scripts off."""
        return (
            bool(note) and note == self.latest.note and _step_shown() in (it.id for it in self.steps[-2:-1])
        )

    def _store(self, step: DraftStep, replacing: int) -> bool:
        try:
            self.steps = add_step(database(), self._key(), step, now(), network(), replacing)
        except (Throttled, StoreError) as error:
            self.fault = str(error)
        return not self.fault

    def _key(self) -> DraftKey:
        key, learner = DraftKey(self._token, self._page, fingerprint(browser_token())), current_learner()
        return replace(key, learner_id=learner.id, is_teacher=learner.is_teacher) if learner else key


def note_of(done: str, lost: int) -> str:
    """For a step that did this, and dropped so many questions that had been edited."""
    return f"lost-{lost}" if lost else done


def _step_shown() -> int:
    return whole_number(request.form.get("step")) or 0


def _changed(before: Fields, after: Fields) -> set[str]:
    # A browser sends a new line as two characters, and a script as one.
    old, new = (MultiDict([(name, it.replace("\r", "")) for name, it in each]) for each in (before, after))
    return {name for name in {*old, *new} if old.getlist(name) != new.getlist(name)}
