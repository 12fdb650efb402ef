"""Keeping a test that is not yet set. Its settings and its paper are two pages of one `KeptDraft`."""

from flask import request
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from quizapp.services.common.drafts import Fields
from quizapp.web.forms.assignment import WorkForm, fields_sent
from quizapp.web.forms.kept_draft import PASSING, UNDO, KeptDraft

_NOT_KEPT = ("csrf_token", "do", "pick", "step")  # and whatever begins so
THE_PAPER = "&show=paper"  # after a draft's address, which by itself is that of its settings


def sent_on(draft: KeptDraft | None, class_id: int) -> ResponseReturnValue | None:
    """The reply to a request that only begins a draft, or undoes a step of one."""
    if draft is None and request.method == "GET":
        begun = KeptDraft.begun(list(request.args.items(multi=True)), PASSING, ".new", class_id=class_id)
        return begun.show() if begun else None
    return draft.undo(THE_PAPER) if draft and request.form.get("do") == UNDO else None


def fields_now(draft: KeptDraft | None) -> MultiDict[str, str]:
    if draft is None or request.method == "POST":
        return fields_sent()
    fields = draft.fields
    fields["do"] = "draft" if shows_the_paper(draft) else ""
    return fields


def shows_the_paper(draft: KeptDraft | None) -> bool:
    return bool(draft and request.args.get("show") == "paper" and "slot" in draft.fields)


def kept_fields(sent: MultiDict[str, str]) -> Fields:
    return [(name, value) for name, value in sent.items(multi=True) if not name.startswith(_NOT_KEPT)]


def settings_kept(form: WorkForm, draft: KeptDraft | None) -> ResponseReturnValue | None:
    """Sends the browser on after a form that had no fault, so that a reload does not send it again."""
    if draft and not form.posted:
        draft.amend(kept_fields(form.sent))
    elif draft and draft.keep(kept_fields(form.sent), PASSING) and not form.errors:
        return draft.show()
    return None
