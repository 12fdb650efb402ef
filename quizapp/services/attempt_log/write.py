"""Writing to the attempt log. Practice, mocks and class tests all record their answers here."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, bindparam, delete, insert, select

from quizapp.learning import fold, too_fast
from quizapp.questions.guidance import Guidance
from quizapp.questions.question import Question
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.learner_model import (
    LearnerModel,
    correcting,
    load_models,
    save_models,
    taught,
)
from quizapp.services.attempt_log.shared_model import read_shared, share
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.learners import learners
from quizapp.store.tables.sittings import paper_questions, sittings, timed_tests

# An author gives the exam pace at level 2; the levels either side have about a third less or more work.
_PACE_AT_LEVEL = {1: 2 / 3, 2: 1.0, 3: 4 / 3}

_AMENDED = ("option", "typed", "correct", "mistake")
_INSERT = insert(attempts)
_ZONES = select(learners.c.id, learners.c.time_zone).where(
    learners.c.id.in_(bindparam("ids", expanding=True))
)
_OF_OCCASIONS = (attempts.c.source == bindparam("source")) & attempts.c.occasion.in_(
    bindparam("occasions", expanding=True)
)
_LOGGED = select(attempts.c.occasion, attempts.c.position, attempts.c.id, attempts.c.learner_id).where(
    _OF_OCCASIONS
)
_DELETE = delete(attempts).where(attempts.c.id == bindparam("withdrawn"))


@dataclass(frozen=True, slots=True, kw_only=True)
class GradedAnswer:
    learner_id: int
    source: str  # "practice", or a kind of test such as "mock"
    occasion: int  # the round or the sitting
    position: int
    question: Question
    correct: bool
    seconds: float | None  # None for an answer on paper, which is neither fast nor slow
    answered_at: datetime
    difficulty: float  # the template's, when the question was served
    exam_seconds: int | None = None  # the template's too
    seconds_open: float = 0  # where it is more than `seconds`, because of time away
    option: int | None = None
    typed: str | None = None
    mistake: str | None = None
    hints: int = 0
    shown: bool = False  # the learner gave up and asked for the solution
    not_learnt: bool = False  # and said that this is why
    guidance: Guidance | None = None
    homework_id: int | None = None
    paper_question_id: int | None = None  # for a question that is stored already, in a test's paper
    seen_before: bool = False  # for a fixed question, the log finds this out by itself too


def record_answers(connection: Connection, answers: Sequence[GradedAnswer]) -> int:
    """Logs the answers in order and learns from them, inside the caller's write. Returns how many were new.

    An answer is left out if its source, occasion and position are logged already, or its learner is gone.
    """
    learner_ids = sorted({answer.learner_id for answer in answers})
    for learner_id in learner_ids:
        lock_learner(connection, learner_id)
    zones = {row.id: ZoneInfo(row.time_zone) for row in connection.execute(_ZONES, {"ids": learner_ids})}

    logged = set()
    for source in {answer.source for answer in answers}:
        wanted = {"source": source, "occasions": list({answer.occasion for answer in answers})}
        logged |= {(source, row.occasion, row.position) for row in connection.execute(_LOGGED, wanted)}
    new = []
    for answer in answers:
        place = (answer.source, answer.occasion, answer.position)
        if place not in logged and answer.learner_id in zones:
            logged.add(place)
            new.append(answer)
    if new:
        append(connection, new, load_models(connection, {answer.learner_id for answer in new}), zones)
    return len(new)


def append(
    connection: Connection,
    answers: Sequence[GradedAnswer],
    models: dict[int, LearnerModel],
    zones: Mapping[int, ZoneInfo],
) -> None:
    """`record_answers` for a caller who has locked and loaded the learners, and knows the answers are new."""
    before = read_shared(connection)
    shared = dict(before.terms)
    rows, updates = [], []
    met_before = _fixed_questions_met(connection, answers)
    for answer in answers:
        row = _row(answer, zones[answer.learner_id])
        if key := row["fixed_key"]:
            row["repeated"] = answer.seen_before or (key, answer.learner_id) in met_before
            met_before.add((key, answer.learner_id))
        told = {**row, "answer_unit": answer.question.answer.unit}
        models[answer.learner_id], update, met = taught(models[answer.learner_id], shared, told)
        rows.append({**row, "shared_terms": met})
        if update:
            shared.update(fold(shared, update))
            updates.append(update)
    connection.execute(_INSERT, rows)
    save_models(connection, models)
    share(connection, before, updates)


def withdraw(connection: Connection, source: str, places: Collection[tuple[int, int]]) -> int:
    """Takes the answers at these (occasion, position) out of the log, and returns how many there were.

    Their learners are worked out again without them, and the shared terms forget them.
    """
    wanted = set(places)
    rows = connection.execute(_LOGGED, {"source": source, "occasions": list({o for o, _ in wanted})})
    found = [row for row in rows if (row.occasion, row.position) in wanted]
    if found:
        with correcting(connection, {row.learner_id for row in found}):
            connection.execute(_DELETE, [{"withdrawn": row.id} for row in found])
    return len(found)


def amend(connection: Connection, source: str, occasion: int, answers: Sequence[GradedAnswer]) -> None:
    """Gives those of one occasion's answers that are logged already their present answer and marking.

    They keep their place in the log, and their learner is worked out again as after `withdraw`.
    """
    theirs = (attempts.c.source == source) & (attempts.c.occasion == occasion)
    rows = connection.execute(select(attempts.c.position, *attempts.c[_AMENDED]).where(theirs))
    logged = {position: dict(zip(_AMENDED, rest, strict=True)) for position, *rest in rows}
    present = {answer.position: {name: getattr(answer, name) for name in _AMENDED} for answer in answers}
    if changed := {at: values for at, values in present.items() if logged.get(at, values) != values}:
        with correcting(connection, {answer.learner_id for answer in answers}):
            for at, values in changed.items():
                connection.execute(attempts.update().where(theirs, attempts.c.position == at).values(values))


def traps_held(question: Question) -> list[str]:
    """With options, a learner can fall only into the traps that are among them."""
    if question.options:
        return [option.mistake for option in question.options if option.mistake]
    return [trap.mistake for trap in question.traps]


def fixed_key(source_id: str, part: int | None) -> str:
    return f"{source_id}/{part or 1}"


def _fixed_questions_met(connection: Connection, answers: Sequence[GradedAnswer]) -> set[tuple[str, int]]:
    keys = {fixed_key(each.question.template, each.question.part) for each in answers if each.question.fixed}
    if not keys:
        return set()
    theirs = attempts.c.learner_id.in_({answer.learner_id for answer in answers})
    met = select(attempts.c.fixed_key, attempts.c.learner_id).where(attempts.c.fixed_key.in_(keys), theirs)
    return {(key, who) for key, who in connection.execute(met)} | _shown_in_results(connection, answers)


def _shown_in_results(connection: Connection, answers: Sequence[GradedAnswer]) -> set[tuple[str, int]]:
    """A test's result shows the key of a question that was skipped, though the log has no answer to it."""
    fixed = {
        (fixed_key(each.question.template, each.question.part), each.learner_id): each
        for each in reversed(answers)
        if each.question.fixed
    }
    asked, sat = paper_questions.c, sittings.c
    template, part = asked.question["template"].as_string(), asked.question["part"].as_integer()
    shown = (
        select(template, part, sat.learner_id, asked.id, timed_tests.c.released_at)
        .join_from(sittings, timed_tests)
        .join(paper_questions, (asked.test_id == sat.test_id) & (asked.paper == sat.paper))
        .where(sat.learner_id.in_({who for _, who in fixed}), sat.finished_at.is_not(None))
        .where(timed_tests.c.owner_id.is_(None), timed_tests.c.released_at.is_not(None))
        .where(template.in_({each.question.template for each in fixed.values()}))
    )
    met = set()
    for source_id, place, who, asked_id, released_at in connection.execute(shown):
        answer = fixed.get(key := (fixed_key(source_id, place), who))
        if answer and answer.paper_question_id != asked_id and released_at <= answer.answered_at:
            met.add(key)
    return met


def _row(answer: GradedAnswer, zone: ZoneInfo) -> dict[str, Any]:
    question, seconds = answer.question, max(float(answer.seconds or 0), 0.0)
    offset = answer.answered_at.astimezone(zone).utcoffset() or timedelta()
    hasty = too_fast(max(seconds, answer.seconds_open), question.text) and not answer.not_learnt
    # It was worked out while the page was out of view, so its time says nothing of the learner's pace.
    exam_seconds = None if too_fast(seconds, question.text) and not hasty else answer.exam_seconds
    if answer.seconds is None:
        hasty, exam_seconds = False, None
    return {
        "learner_id": answer.learner_id,
        "source": answer.source,
        "occasion": answer.occasion,
        "position": answer.position,
        "homework_id": answer.homework_id,
        "template": question.template,
        "skill": question.skill,
        "level": question.level,
        "option": answer.option,
        "typed": answer.typed,
        "correct": answer.correct,
        "mistake": answer.mistake,
        "hints": answer.hints,
        "shown": answer.shown,
        "not_learnt": answer.not_learnt or None,
        "guidance": answer.guidance and answer.guidance.to_stored(),
        "seconds": seconds,
        "exam_seconds": exam_seconds and round(exam_seconds * _PACE_AT_LEVEL[question.level]),
        "answered_at": answer.answered_at.astimezone(UTC),
        "utc_offset": offset // timedelta(minutes=1),
        "difficulty": float(answer.difficulty),
        "options": len(question.options),
        "too_fast": hasty,
        "traps": traps_held(question),
        "fixed_key": fixed_key(question.template, question.part) if question.fixed else None,
        "repeated": answer.seen_before or None,
        "paper_question_id": answer.paper_question_id,
        "question": None if answer.paper_question_id else question.to_stored(),
    }
