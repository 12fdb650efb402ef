"""What the exam screen sends, as JSON or as a plain form, and what it is told in return."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any, get_args

from quizapp.errors import QuizError
from quizapp.exams.responses import MAX_REVISION, MAX_TYPED, Change, Edit, Response
from quizapp.exams.rules import MAX_QUESTIONS, OPTION_COUNTS
from quizapp.services.timed.save_answers import Finish, Receipt, Refusal
from quizapp.web.forms.typed import typed_answer

_LONGEST_WRITER = 40
_LARGEST_MS = 2**53
_UNREADABLE = "That request could not be read. Reload the page: saved answers are kept."
_WHY = {
    "stale": "the answer had been changed in another tab or on another device",
    "passed": "you had already moved past that question",
    "late": "the paper had ended by the time it reached the server",
    "section-over": "its section had ended by the time it reached the server",
}


def milliseconds(moment: datetime) -> int:
    return int(moment.timestamp() * 1000)


def read_json(body: Any) -> tuple[list[Change], int | None, Finish]:
    """The changes, the question on the screen, and whether to submit."""
    body = _of_type(body, dict)
    changes, finish = _of_type(body.get("changes", []), list), body.get("finish", "no")
    if len(changes) > MAX_QUESTIONS or finish not in get_args(Finish):
        raise QuizError(_UNREADABLE)
    position = None if body.get("position") is None else _whole(body["position"], MAX_QUESTIONS, least=1)
    return [_change(_of_type(change, dict)) for change in changes], position, finish


def read_form(form: Mapping[str, str], now: datetime) -> Change:
    """With scripts off, each button sends the question on the screen, and the server does the timing."""
    position, base = form_number(form, "position"), form_number(form, "base")
    action = form.get("action")
    edit: dict[str, Any] = {
        "base": base,
        "revision": base + 1,
        "writer": form.get("writer", ""),
        "marked": action == "mark" or (action != "save" and bool(form.get("marked"))),
    }
    if action != "clear":
        edit["typed"] = typed_answer(form, f"typed-{position}")
        edit["option"] = form_number(form, f"option-{position}") if f"option-{position}" in form else None
    spent_ms = form_number(form, "spent_ms") + max(0, milliseconds(now) - form_number(form, "shown_ms"))
    return _change({"position": position, "spent_ms": spent_ms, "edit": edit})


def form_number(form: Mapping[str, str], name: str) -> int:
    text = form.get(name, "")
    if not (text.isascii() and text.isdigit() and len(text) <= 15):
        raise QuizError(_UNREADABLE)
    return int(text)


def sheet_json(sheet: Mapping[int, Response]) -> dict[int, dict[str, Any]]:
    shown = ("option", "typed", "marked", "problem", "revision", "spent_ms")
    return {position: {name: getattr(each, name) for name in shown} for position, each in sheet.items()}


def receipt_json(receipt: Receipt) -> dict[str, Any]:
    return {
        "saved": not receipt.refused,
        "finished": receipt.finished,
        "remaining_ms": receipt.time_left // timedelta(milliseconds=1),
        "sections_over": receipt.sections_over,
        "section_remaining_ms": receipt.section_time_left // timedelta(milliseconds=1),
        "given_back_ms": receipt.given_back // timedelta(milliseconds=1),
        "position": receipt.position,
        "sheet": sheet_json(receipt.sheet),
        "refused": [
            {"position": each.position, "reason": each.reason, "message": explain(each, receipt)}
            for each in receipt.refused
        ],
    }


def explain(refusal: Refusal, receipt: Receipt) -> str:
    sent, kept = _named(refusal.edit), _named(receipt.sheet.get(refusal.position, Response()))
    lost = f"your answer {sent}" if sent else "leaving it blank"
    stands = f"The saved answer is {kept}." if kept else "It counts as not answered."
    return f"Question {refusal.position}: {lost} did not count, as {_WHY[refusal.reason]}. {stands}"


def _named(answer: Edit | Response) -> str:
    return (
        f"({'ABCDEF'[answer.option]})" if answer.option is not None else answer.typed and f"“{answer.typed}”"
    )


def _change(sent: dict[str, Any]) -> Change:
    edit = None if sent.get("edit") is None else _edit(_of_type(sent["edit"], dict))
    position = _whole(sent.get("position"), MAX_QUESTIONS, least=1)
    return Change(position, _whole(sent.get("spent_ms", 0), _LARGEST_MS), edit)


def _edit(sent: dict[str, Any]) -> Edit:
    typed, writer = _of_type(sent.get("typed", ""), str).strip(), _of_type(sent.get("writer"), str)
    if len(typed) > MAX_TYPED:
        raise QuizError(f"A typed answer has at most {MAX_TYPED} characters.")
    if not 1 <= len(writer) <= _LONGEST_WRITER:
        raise QuizError(_UNREADABLE)
    return Edit(
        base=_whole(sent.get("base"), MAX_REVISION),
        revision=_whole(sent.get("revision"), MAX_REVISION, least=1),
        writer=writer,
        option=None if sent.get("option") is None else _whole(sent["option"], OPTION_COUNTS[-1] - 1),
        typed=typed,
        marked=_of_type(sent.get("marked", False), bool),
    )


def _whole(value: Any, most: int, least: int = 0) -> int:
    if type(value) is not int or not least <= value <= most:
        raise QuizError(_UNREADABLE)
    return value


def _of_type(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise QuizError(_UNREADABLE)
    return value
