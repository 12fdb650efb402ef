"""How a learner likes to practise. A change applies from their next question."""

from dataclasses import asdict, dataclass

from sqlalchemy import Connection, bindparam, false, func, select

from quizapp.errors import QuizError
from quizapp.learning import EASIER, HARDER, USUAL
from quizapp.questions.catalogue import AUDIENCES
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.goals import goals
from quizapp.store.tables.learners import learners
from quizapp.store.tables.practice import practice_settings

CHALLENGES = {EASIER: "Easier", USUAL: "Just right", HARDER: "Harder"}
# A goal's exam is the one aimed at, whatever a merged account or an old page has put in the settings.
_OF_LEARNER = (
    select(
        func.coalesce(goals.c.audience, practice_settings.c.audience),
        func.coalesce(practice_settings.c.challenge, USUAL),
        func.coalesce(practice_settings.c.typed, false()),
    )
    .select_from(learners.outerjoin(practice_settings).outerjoin(goals))
    .where(learners.c.id == bindparam("id"))
)


@dataclass(frozen=True, slots=True)
class PracticeSettings:
    audience: str | None = None  # the exam aimed at
    challenge: int = USUAL
    typed: bool = False


def load_settings(connection: Connection, learner_id: int) -> PracticeSettings:
    return PracticeSettings(*connection.execute(_OF_LEARNER, {"id": learner_id}).first() or ())


def save_settings(database: Database, learner_id: int, settings: PracticeSettings) -> None:
    if settings.audience not in (None, *AUDIENCES) or settings.challenge not in CHALLENGES:
        raise QuizError("Choose the exam and the difficulty from those on the page.")
    with database.write() as connection:
        upsert(connection, practice_settings, {"learner_id": learner_id, **asdict(settings)})
