"""Filling an empty site with the demo class, and letting a visitor in as one of its people."""

from datetime import datetime, timedelta
from random import Random

from sqlalchemy import select

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.rosters.roster import ListedPupil
from quizapp.services.accounts.identity import (
    LEARNER_COLUMNS,
    SignIn,
    add_learner,
    learner_from,
    open_sign_in,
)
from quizapp.services.classes.importing import import_pupils
from quizapp.services.classes.keeping import create_class
from quizapp.services.classes.records import pupils_of
from quizapp.services.classes.slips import Batch
from quizapp.services.common.errors import NotFound
from quizapp.services.common.tokens import new_token
from quizapp.services.demo.actors import NAMES, cast
from quizapp.services.demo.term import DAYS, Term
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners

_SKILLS_TAUGHT = 10


def fill(database: Database, catalogue: Catalogue, now: datetime, size: int = len(NAMES)) -> None:
    began, rng = now - timedelta(days=DAYS + 1), Random(1)
    with database.write() as connection:
        if connection.scalar(select(learners.c.id).limit(1)):
            raise QuizError("Simulated students are never added to a site that has people on it.")
        teacher = add_learner(connection, began, "demo-teacher", "Demo Teacher", is_teacher=True)
    group = create_class(database, teacher.id, "Class 10B (simulated)", began)
    listed = [ListedPupil(f"{roll:02}", name, roll) for roll, name in enumerate(NAMES[:size], 1)]
    import_pupils(database, group.id, teacher, listed, (), Batch(new_token(), new_token()), began)
    with database.read() as connection:
        learner_ids = [pupil.id for pupil in pupils_of(connection, group.id)]
    skills = _syllabus(catalogue)
    Term(database, catalogue, group, cast(learner_ids, skills, rng), rng).play(skills, now)


def enter(database: Database, as_teacher: bool, now: datetime) -> SignIn:
    """Needs no password, so only a demo site may call it."""
    first = select(*LEARNER_COLUMNS).where(learners.c.is_teacher == as_teacher).order_by(learners.c.id)
    with database.write() as connection:
        row = connection.execute(first.limit(1)).first()
        if row is None:
            raise NotFound("That account has been deleted. Start the demo again for a fresh one.")
        return open_sign_in(connection, learner_from(row), now, remembered=False)


def _syllabus(catalogue: Catalogue) -> list[str]:
    """The opening skills of the first few topics, in teaching order."""
    by_topic = [
        [it.id for it in catalogue.skills.values() if it.topic == topic and not it.foundation]
        for topic in catalogue.topics
    ]
    openings = [skill for skills in by_topic for skill in skills[:4]]
    return openings[:_SKILLS_TAUGHT]
