"""The named mistakes that a class makes, in two queries."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import Connection, func, select

from quizapp.questions.question import Trap
from quizapp.services.attempt_log.history import ATTEMPT_COLUMNS, Attempt, attempt_from
from quizapp.services.classes.records import Pupil, SchoolClass, pupil_ids, pupils_of
from quizapp.store.database import Database
from quizapp.store.tables.attempts import attempts


@dataclass(frozen=True, slots=True)
class CommonMistake:
    trap: Trap
    example: Attempt  # the latest
    pupils: list[tuple[Pupil, int]]  # with how often, the most often first
    pupils_by_skill: dict[str, int]

    @property
    def times(self) -> int:
        return sum(times for _, times in self.pupils)

    @property
    def given(self) -> str:
        """The answer of the example, as the pupil gave it."""
        option, question = self.example.option, self.example.question
        return self.example.typed or "" if option is None else question.options[option].text


def mistakes_of_class(
    database: Database, group: SchoolClass, now: datetime, days: int | None
) -> list[CommonMistake]:
    """As the report lists them, without the work of the rest of it."""
    with database.read() as connection:
        pupils = pupils_of(connection, group.id)
        return common_mistakes(connection, group.id, pupils, now - timedelta(days) if days else None)


def common_mistakes(
    connection: Connection, class_id: int, pupils: Sequence[Pupil], since: datetime | None
) -> list[CommonMistake]:
    """Ranked by how many pupils made them: one pupil's habit is no reason to reteach a class."""
    kind = (attempts.c.mistake, attempts.c.skill, attempts.c.learner_id)
    query = select(*kind, func.count(), func.max(attempts.c.id)).group_by(*kind)
    query = query.where(attempts.c.learner_id.in_(pupil_ids(class_id)), attempts.c.mistake.is_not(None))
    by_pupil: defaultdict[str, Counter[int]] = defaultdict(Counter)
    by_skill: defaultdict[str, Counter[str]] = defaultdict(Counter)
    latest: dict[str, int] = {}
    for mistake, skill, learner_id, times, last in connection.execute(
        query.where(attempts.c.answered_at >= since) if since else query
    ):
        by_pupil[mistake][learner_id] += times
        by_skill[mistake][skill] += 1
        latest[mistake] = max(last, latest.get(mistake, 0))

    places = {pupil.id: place for place, pupil in enumerate(pupils)}
    found = []
    for row in connection.execute(select(*ATTEMPT_COLUMNS).where(attempts.c.id.in_(latest.values()))):
        example = attempt_from(row)
        if trap := example.question.trap(example.mistake):
            order = sorted((-times, places[id]) for id, times in by_pupil[trap.mistake].items())
            who = [(pupils[place], -times) for times, place in order]
            found.append(CommonMistake(trap, example, who, by_skill[trap.mistake]))
    return sorted(found, key=lambda it: (-len(it.pupils), -it.times, it.trap.name))
