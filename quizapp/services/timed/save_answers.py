"""Saving a candidate's answers, and submitting them, in one small transaction."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlalchemy import Connection, bindparam, update

from quizapp.errors import QuizError
from quizapp.exams.responses import Change, Edit, Response, judge, same_answer
from quizapp.exams.scoring import mark
from quizapp.exams.sitting import Sitting
from quizapp.services.timed.heartbeat import confirmed_time
from quizapp.services.timed.late_answers import keep_late_answers
from quizapp.services.timed.queries import load_question, load_responses, load_sheet, load_sitting
from quizapp.services.timed.submit import submit
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.sittings import sitting_answers, sittings

# "if-time-is-up" is a page's countdown reaching zero, which the server does not take on trust.
# "section" ends the locked section that the request's position is in, if it is still open.
Finish = Literal["no", "yes", "if-time-is-up", "section"]
Reason = Literal["stale", "passed", "late", "section-over"]

_UNTOUCHED = {"typed": "", "marked": False, "problem": "", "revision": 0, "writer": "", "points": 0}
_TOUCH = (
    update(sittings)
    .where(sittings.c.id == bindparam("sitting"))
    .values(position=bindparam("at"), saved_at=bindparam("now"))
)
_ADD_TIME = (
    update(sitting_answers)
    .where(
        sitting_answers.c.sitting_id == bindparam("sitting"), sitting_answers.c.position == bindparam("at")
    )
    .values(spent_ms=bindparam("spent"))
)


@dataclass(frozen=True, slots=True)
class Refusal:
    position: int
    edit: Edit
    reason: Reason


@dataclass(frozen=True, slots=True)
class Receipt:
    sheet: dict[int, Response]  # as it now stands on the server
    refused: tuple[Refusal, ...]
    position: int
    time_left: timedelta
    finished: bool
    given_back: timedelta = timedelta(0)  # in all, for outages
    sections_over: int = 0
    section_time_left: timedelta = timedelta(0)


def save_answers(
    database: Database,
    sitting_id: int,
    learner_id: int,
    changes: Sequence[Change],
    now: datetime,
    position: int | None = None,
    finish: Finish = "no",
) -> Receipt:
    """Sending the same changes again is harmless. With nothing to change it only reads.

    A submission carries its unsent answers with it. If one of them is refused or unreadable, and there is
    time to put it right, the paper stays open. So it is with ending a section.
    """
    writing = bool(changes) or finish != "no"
    with database.write() if writing else database.read() as connection:
        sitting = load_sitting(connection, sitting_id, learner_id, lock=writing)
        receipt = _save(connection, sitting, changes, now, position, finish)
    # Afterwards, because a whole hall is waiting for the write lock.
    with database.read() as connection:
        return replace(receipt, sheet=load_sheet(connection, sitting_id))


def _save(
    connection: Connection,
    sitting: Sitting,
    changes: Sequence[Change],
    now: datetime,
    position: int | None,
    finish: Finish,
) -> Receipt:
    """The receipt's sheet has only the questions that these changes name."""
    _check(sitting, changes, position)
    if sitting.shift or not sitting.time_left(now) or finish == "section":
        now = confirmed_time(connection, now)
    sheet = load_responses(connection, sitting.id, [change.position for change in changes])
    if sitting.stage(now) == "finished":
        late = _keep_as_late(connection, sitting, sheet, changes, now, "late")
        return Receipt(sheet, tuple(late), sitting.position, timedelta(0), finished=True)
    here, answerable = sitting.open_positions(now), sitting.first_answerable(now)
    if any(each >= here.stop for each in (position or 1, *(change.position for change in changes))):
        raise QuizError("That section has not opened yet.")
    too_late = [change for change in changes if change.position < answerable]
    in_time = [change for change in changes if change.position >= answerable]
    refused, unreadable = _write(connection, sitting, sheet, in_time, now)
    hold_back = bool(refused) or unreadable
    refused += _keep_as_late(connection, sitting, sheet, too_late, now, "section-over")
    at = position if position is not None and position in here else sitting.position
    if sitting.test.rules.no_going_back:
        at = max(at, sitting.position, *(change.position for change in in_time))
    if changes:
        connection.execute(_TOUCH, {"sitting": sitting.id, "at": at, "now": now})
    left = sitting.time_left(now)
    if finish == "section" and left and position in here and not hold_back:
        if sitting.next_section(now):
            sitting = _end_section(connection, sitting, now)
        else:
            finish = "yes"
    finished = (finish == "yes" and not hold_back) if left else finish != "no"
    if finished:
        submit(connection, sitting.test, [sitting.id], now if left else None)
    times = sitting.given_back, sitting.sections_over(now), sitting.section_time_left(now)
    return Receipt(sheet, tuple(refused), at, sitting.time_left(now), finished, *times)


def _end_section(connection: Connection, sitting: Sitting, now: datetime) -> Sitting:
    after = sitting.without_open_section(now)
    times = {"deadline": after.deadline, "timetable": after.timetable.to_stored()}
    connection.execute(update(sittings).where(sittings.c.id == sitting.id), times)
    return after


def _keep_as_late(
    connection: Connection,
    sitting: Sitting,
    sheet: dict[int, Response],
    changes: Sequence[Change],
    now: datetime,
    reason: Reason,
) -> list[Refusal]:
    if changes:
        keep_late_answers(connection, sitting, sheet, changes, now)
    return _unsaved(sheet, changes, reason)


def _check(sitting: Sitting, changes: Sequence[Change], position: int | None) -> None:
    if not sitting.began_online:
        raise QuizError("This test has not been started.")
    positions = [change.position for change in changes]
    if len(set(positions)) < len(positions):
        raise QuizError("A question appears twice in that request.")
    if any(not 1 <= each <= sitting.test.rules.questions for each in (*positions, position or 1)):
        raise QuizError("This paper has no such question.")


def _unsaved(sheet: dict[int, Response], changes: Sequence[Change], reason: Reason) -> list[Refusal]:
    """Of changes that can no longer be written, those that the candidate must be told about."""
    return [
        Refusal(change.position, change.edit, reason)
        for change in changes
        if change.edit and not same_answer(sheet.get(change.position, Response()), change.edit)
    ]


def _write(
    connection: Connection,
    sitting: Sitting,
    sheet: dict[int, Response],
    changes: Sequence[Change],
    now: datetime,
) -> tuple[list[Refusal], bool]:
    """Brings `sheet` up to date too. Returns the refusals, and whether a new answer is unreadable."""
    # The whole request is judged against where the candidate was before it, so that a queue of answers
    # given offline is accepted although it also moves them on.
    first = sitting.position if sitting.test.rules.no_going_back else 1
    refused = _unsaved(sheet, [change for change in changes if change.position < first], "passed")
    elapsed_ms = sitting.time_used(now) // timedelta(milliseconds=1)
    edits: dict[int, Edit] = {}
    timed, visited = [], []
    for change in changes:
        at, edit = change.position, change.edit
        if at < first:
            continue
        saved = sheet.get(at, Response())
        spent = max(saved.spent_ms, min(change.spent_ms, elapsed_ms))
        verdict = judge(saved, edit) if edit else "had"
        if edit and verdict == "write":
            edits[at] = edit
        elif at not in sheet:
            visited.append({"sitting_id": sitting.id, "position": at, "spent_ms": spent, **_UNTOUCHED})
        elif spent > saved.spent_ms:
            timed.append({"sitting": sitting.id, "at": at, "spent": spent})
        if edit and verdict == "stale":
            refused.append(Refusal(at, edit, "stale"))
        sheet[at] = replace(saved, spent_ms=spent)
    upsert(connection, sitting_answers, visited)
    if timed:
        connection.execute(_ADD_TIME, timed)
    if edits:
        upsert(connection, sitting_answers, marked_rows(connection, sitting, sheet, edits, now))
    return refused, any(sheet[at].problem for at in edits)


def marked_rows(
    connection: Connection,
    sitting: Sitting,
    sheet: dict[int, Response],
    edits: dict[int, Edit],
    now: datetime,
) -> list[dict[str, Any]]:
    """Rows of `sitting_answers` for these edits. Brings `sheet` up to date too."""
    rules, rows = sitting.test.rules, []
    for at, edit in sorted(edits.items()):
        question = load_question(connection, sitting.test.id, sitting.paper, at)
        marking = mark(question, rules.section_of(at), edit.option, edit.typed)
        response: dict[str, Any] = {
            "option": edit.option,
            "typed": edit.typed,
            "marked": edit.marked,
            "problem": marking.problem,
            "revision": edit.revision,
            "writer": edit.writer,
            "spent_ms": sheet[at].spent_ms,
        }
        sheet[at] = Response(**response)
        rows.append(
            {
                "sitting_id": sitting.id,
                "position": at,
                **response,
                "answered_at": now,
                "correct": marking.correct,
                "mistake": marking.mistake,
                "points": int(marking.marks * rules.points_per_mark),
            }
        )
    return rows
