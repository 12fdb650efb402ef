"""How far pupils have got with homework, in a number of queries that depends on neither."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from sqlalchemy import ColumnElement, Connection, bindparam, case, func, select

from quizapp.learning import LearnerState
from quizapp.learning.progress import PROOF_TO_MASTER
from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.homework import Homework, load_homework
from quizapp.services.attempt_log.counts import AnswerCount
from quizapp.services.attempt_log.learner_model import load_models
from quizapp.services.classes.records import Pupil, SchoolClass, pupils_of
from quizapp.store.database import Database
from quizapp.store.errors import StoreUnavailable
from quizapp.store.statements import insert_or_ignore
from quizapp.store.tables.assignments import homework, homework_done
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.learners import learners
from quizapp.store.waiting import hardly_waiting

# Mastery also asks for a level, so proof alone never fills the meter.
_NEARLY = 0.9


def _how_many(condition: ColumnElement[bool]) -> ColumnElement[int]:
    return func.count(case((condition, 1)))


_ANSWERED = (
    select(attempts.c.homework_id, attempts.c.learner_id, func.count())
    .where(
        attempts.c.homework_id.in_(bindparam("homework", expanding=True)), attempts.c.homework_id.is_not(None)
    )
    .where(attempts.c.learner_id.in_(bindparam("learners", expanding=True)))
    .group_by(attempts.c.homework_id, attempts.c.learner_id)
)
_HINTED = attempts.c.hints > 0
_RIGHT_WHEN_NEW = attempts.c.correct & attempts.c.repeated.is_not(True)
_ANSWERS = _ANSWERED.add_columns(
    _how_many(attempts.c.correct),
    _how_many(_RIGHT_WHEN_NEW & _HINTED),
    _how_many(_RIGHT_WHEN_NEW & ~_HINTED & attempts.c.too_fast),
    _how_many(attempts.c.correct & attempts.c.repeated),
    _how_many(attempts.c.shown),
    _how_many(~attempts.c.correct & ~attempts.c.shown & attempts.c.too_fast),
    func.max(attempts.c.answered_at),
)
_BY_SKILL = _ANSWERED.add_columns(attempts.c.skill).group_by(attempts.c.skill)
_DONE = select(homework_done).where(
    homework_done.c.homework_id.in_(bindparam("homework", expanding=True)),
    homework_done.c.learner_id.in_(bindparam("learners", expanding=True)),
)


@dataclass(frozen=True, slots=True)
class Answers:
    answered: int = 0
    right: int = 0
    helped: int = 0
    hasty: int = 0
    repeated: int = 0
    shown: int = 0  # "Show me"
    guessed: int = 0  # wrong, and too fast to have been read
    last_at: datetime | None = None
    earlier: int = 0  # on a prerequisite that practice stepped back to, and not on the skills that were set

    @property
    def count(self) -> AnswerCount:
        uncounted = self.helped, self.hasty, self.repeated
        return AnswerCount(self.answered, self.right - sum(uncounted), *uncounted)


@dataclass(frozen=True, slots=True)
class Effort:
    homework: Homework
    learner_id: int
    answers: Answers
    skills_left: tuple[str, ...]  # all of them, unless the goal is mastery
    percent: int
    done_at: datetime | None
    kept: bool  # whether `done_at` is stored yet

    @property
    def late(self) -> bool:
        return self.done_at is not None and self.done_at > self.homework.due_at


def efforts(
    connection: Connection, catalogue: Catalogue, works: Sequence[Homework], learner_ids: Collection[int]
) -> list[Effort]:
    """One for each piece of homework and each learner, in that order."""
    if not works:
        return []
    which = _which(works, learner_ids)
    answers = _answers(connection, works, which)
    done = {(work, who): at for work, who, at in connection.execute(_DONE, which)}
    states = _states(connection, works, learner_ids)
    return [
        _effort(
            catalogue,
            work,
            who,
            answers.get((work.id, who), Answers()),
            states[who],
            done.get((work.id, who)),
        )
        for work in works
        for who in learner_ids
    ]


def count_done(
    connection: Connection, catalogue: Catalogue, works: Sequence[Homework], learner_ids: Collection[int]
) -> Counter[int]:
    """By homework id. Unlike `efforts`, it reads only an index of the attempt log."""
    which = _which(works, learner_ids)
    answered = {(work, who): count for work, who, count in connection.execute(_ANSWERED, which)}
    done = {(work, who) for work, who, _ in connection.execute(_DONE, which)}
    states = _states(connection, works, learner_ids)
    return Counter(
        work.id
        for work in works
        for who in learner_ids
        if (work.id, who) in done or _is_met(catalogue, work, answered.get((work.id, who), 0), states[who])
    )


def keep_done(database: Database, found: Iterable[Effort]) -> None:
    """Pages call it, so it writes only what is new, and leaves a busy store for the next time."""
    if fresh := [effort for effort in found if effort.done_at and not effort.kept]:
        with suppress(StoreUnavailable), hardly_waiting(), database.write() as connection:
            for effort in fresh:
                # Either may have been deleted since they were read.
                both = select(homework.c.id, learners.c.id).join(learners, learners.c.id == effort.learner_id)
                both = both.where(homework.c.id == effort.homework.id)
                if connection.execute(both.with_for_update(read=True, key_share=True)).first():
                    row = {"homework_id": effort.homework.id, "learner_id": effort.learner_id}
                    insert_or_ignore(connection, homework_done, {**row, "done_at": effort.done_at})


def class_efforts(
    database: Database, catalogue: Catalogue, group: SchoolClass, homework_id: int
) -> tuple[Homework, list[tuple[Pupil, Effort]]]:
    with database.read() as connection:
        work, pupils = load_homework(connection, group, homework_id), pupils_of(connection, group.id)
        found = efforts(connection, catalogue, [work], [pupil.id for pupil in pupils])
    return work, list(zip(pupils, found, strict=True))


def _which(works: Sequence[Homework], learner_ids: Collection[int]) -> dict[str, object]:
    return {"homework": [w.id for w in works], "learners": list(learner_ids)}


def _answers(
    connection: Connection, works: Sequence[Homework], which: dict[str, object]
) -> dict[tuple[int, int], Answers]:
    """By homework and learner."""
    skills = {work.id: work.scope.skills for work in works}
    earlier: Counter[tuple[int, int]] = Counter()
    for work, who, count, skill in connection.execute(_BY_SKILL, which):
        earlier[work, who] += count if skill not in skills[work] else 0
    return {
        (work, who): replace(Answers(*rest), earlier=earlier[work, who])
        for work, who, *rest in connection.execute(_ANSWERS, which)
    }


def _states(
    connection: Connection, works: Sequence[Homework], learner_ids: Collection[int]
) -> dict[int, LearnerState]:
    if all(work.questions for work in works):
        return dict.fromkeys(learner_ids, LearnerState())
    return {who: model.state for who, model in load_models(connection, learner_ids).items()}


def _skills(catalogue: Catalogue, work: Homework) -> tuple[str, ...]:
    """A skill that has left the catalogue cannot be mastered, and so is not asked for."""
    known = catalogue.skills
    return tuple(skill for skill in work.scope.skills if skill in known) or work.scope.skills


def _is_met(catalogue: Catalogue, work: Homework, answered: int, state: LearnerState) -> bool:
    if work.questions:
        return answered >= work.questions
    return all(skill in state.reviews for skill in _skills(catalogue, work))


def _effort(
    catalogue: Catalogue,
    work: Homework,
    who: int,
    answers: Answers,
    state: LearnerState,
    kept: datetime | None,
) -> Effort:
    left = skills = _skills(catalogue, work)
    if work.questions:
        share, latest = answers.answered / work.questions, answers.last_at
    else:
        left = tuple(skill for skill in skills if skill not in state.reviews)
        proofs = (state.skills[skill].proof / PROOF_TO_MASTER for skill in left if skill in state.skills)
        share = (len(skills) - len(left) + sum(min(max(proof, 0), _NEARLY) for proof in proofs)) / len(skills)
        mastered = [datetime.fromtimestamp(state.reviews[s].last, UTC) for s in skills if s not in left]
        latest = max([work.created_at, *mastered])
    if done_at := kept or (latest if _is_met(catalogue, work, answers.answered, state) else None):
        return Effort(work, who, answers, (), 100, done_at, kept is not None)
    return Effort(work, who, answers, left, int(100 * share), None, False)
