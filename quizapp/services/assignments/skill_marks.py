"""Results by skill, for sheets on which each pupil had their own questions."""

from collections import Counter
from dataclasses import dataclass, field

from sqlalchemy import Connection

from quizapp.exams.sitting import TimedTest
from quizapp.services.classes.records import Pupil, SchoolClass, pupils_of
from quizapp.services.timed.queries import find_sittings, seats_of
from quizapp.services.timed.results import marked_paper
from quizapp.store.tables.sittings import sittings


@dataclass(frozen=True, slots=True)
class SkillMarks:
    skill: str
    outcomes: Counter[str] = field(default_factory=Counter)  # of "right", "wrong" and "skipped"
    mistakes: Counter[str] = field(default_factory=Counter)  # by name
    missed_by: Counter[Pupil] = field(default_factory=Counter)

    @property
    def percent_right(self) -> int:
        return round(100 * self.outcomes["right"] / self.outcomes.total())


def marks_by_skill(connection: Connection, group: SchoolClass, test: TimedTest) -> list[SkillMarks]:
    """The weakest first. A cell that is not yet entered is left out."""
    finished = find_sittings(connection, seats_of(test.id), sittings.c.finished_at.is_not(None))
    sat = {sitting.learner_id: sitting for sitting in finished}
    found: dict[str, SkillMarks] = {}
    for pupil in pupils_of(connection, group.id, former_too=True):
        for marked in marked_paper(connection, sat[pupil.id]) if pupil.id in sat else ():
            if marked.outcome in ("right", "wrong", "skipped"):
                own = found.setdefault(marked.question.skill, SkillMarks(marked.question.skill))
                own.outcomes[marked.outcome] += 1
                if marked.outcome != "right":
                    own.missed_by[pupil] += 1
                if trap := marked.question.trap(marked.marking.mistake):
                    own.mistakes[trap.name] += 1
    return sorted(found.values(), key=lambda each: each.percent_right)
