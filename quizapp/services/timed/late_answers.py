"""Work that reached the server after its paper or locked section had ended. It is kept, and not counted."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from datetime import datetime, timedelta

from sqlalchemy import Connection, select

from quizapp.exams.responses import Change, LateAnswer, Response, judge, same_answer
from quizapp.exams.scoring import mark
from quizapp.exams.sitting import Sitting
from quizapp.services.timed.queries import load_question
from quizapp.store.statements import upsert
from quizapp.store.tables.sittings import late_answers, sitting_answers


def load_late_answers(connection: Connection, sitting_id: int) -> dict[int, LateAnswer]:
    """By position. One that the answer sheet has overtaken since it arrived is left out."""
    late, saved = late_answers.c, sitting_answers.c
    same_question = (saved.sitting_id == late.sitting_id) & (saved.position == late.position)
    rows = connection.execute(
        select(late.position, *(late[field.name] for field in fields(LateAnswer)))
        .outerjoin_from(late_answers, sitting_answers, same_question)
        .where(late.sitting_id == sitting_id)
        .where(saved.answered_at.is_(None) | (saved.answered_at <= late.received_at))
    )
    return {position: LateAnswer(*rest) for position, *rest in rows}


def keep_late_answers(
    connection: Connection,
    sitting: Sitting,
    sheet: dict[int, Response],
    changes: Sequence[Change],
    now: datetime,
) -> None:
    """Only what would have been saved had it come in time. Sending it again leaves its time as it was."""
    rules, kept, rows = sitting.test.rules, load_late_answers(connection, sitting.id), []
    longest_ms = timedelta(minutes=rules.minutes + sitting.extra_minutes) // timedelta(milliseconds=1)
    for change in changes:
        at, edit, saved = change.position, change.edit, sheet.get(change.position, Response())
        if rules.no_going_back and at < sitting.position:
            continue
        spent_ms = max(saved.spent_ms, min(change.spent_ms, longest_ms))
        if edit and judge(saved, edit) == "write" and not same_answer(saved, edit):
            # It refuses an option that the question does not have, as it would have in time.
            question = load_question(connection, sitting.test.id, sitting.paper, at)
            mark(question, rules.section_of(at), edit.option, edit.typed)
            if at in kept and (kept[at].option, kept[at].typed) == (edit.option, edit.typed):
                continue
            late = LateAnswer(edit.option, edit.typed, spent_ms, now)
        elif at in sheet or at in kept:
            continue
        else:
            late = LateAnswer(None, "", spent_ms, now)
        rows.append({"sitting_id": sitting.id, "position": at, **asdict(late)})
    upsert(connection, late_answers, rows)
