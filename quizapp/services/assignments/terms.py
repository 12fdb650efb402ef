"""What every kind of work has: the skills it covers, a title, and a class that can take it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import Connection

from quizapp.errors import QuizError
from quizapp.questions.catalogue import AUDIENCES, Catalogue
from quizapp.questions.source import QuestionSource
from quizapp.services.classes.records import SchoolClass, load_class
from quizapp.services.common.errors import FieldError
from quizapp.services.timed.setup import MAX_TITLE

FURTHEST = timedelta(days=366)


@dataclass(frozen=True, slots=True)
class Scope:
    skills: tuple[str, ...]
    audience: str | None = None

    def templates(self, catalogue: Catalogue) -> list[QuestionSource]:
        """Refuses a skill that has no questions, since no pupil could finish work on it."""
        if not self.skills:
            raise FieldError("skill", "Tick at least one skill.")
        if not catalogue.skills.keys() >= set(self.skills):
            raise FieldError("skill", "Something you ticked is no longer offered. Check your selection.")
        found = catalogue.select(skills=self.skills, audience=self.audience)
        covered = {template.skill for template in found}
        if bare := [f"“{catalogue.skills[skill].title}”" for skill in self.skills if skill not in covered]:
            level = f" for {AUDIENCES[self.audience]}" if self.audience else ""
            them = "them" if bare[1:] else "it"
            raise FieldError(
                "skill",
                f"There are no questions{level} in {', '.join(bare)}. Untick {them}, or change the level.",
            )
        return found

    def title(self, catalogue: Catalogue) -> str:
        skills = [catalogue.skills[skill] for skill in self.skills]
        topics = [catalogue.topics[topic].title for topic in dict.fromkeys(skill.topic for skill in skills)]
        names = [skill.title for skill in skills] if len(skills) <= 2 else topics
        return (" · ".join(names) if len(names) <= 2 else "Mixed topics")[:MAX_TITLE]


def checked_title(title: str) -> str:
    title = " ".join(title.split())
    if not 1 <= len(title) <= MAX_TITLE:
        raise FieldError("title", f"Give a title of at most {MAX_TITLE} characters.")
    return title


def check_ahead(field: str, moment: datetime, now: datetime) -> None:
    if moment <= now:
        raise FieldError(field, "That time has already passed. Choose a later one.")
    if moment > now + FURTHEST:
        raise FieldError(field, "Choose a time within a year from now.")


def lock_open_class(connection: Connection, group: SchoolClass) -> None:
    """Taking turns with joins means that nobody slips in between the register being read and the write."""
    if load_class(connection, group.id, group.teacher_id, lock=True).archived_at:
        raise QuizError("This class is archived. Bring it back in its settings before you set work.")


def lock_open_classes(connection: Connection, groups: Iterable[SchoolClass]) -> None:
    for group in sorted(groups, key=lambda each: each.id):
        lock_open_class(connection, group)
