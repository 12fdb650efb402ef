"""Noting a candidate's chance on each question as a mock begins, for advice that has no hindsight in it."""

from dataclasses import dataclass

from sqlalchemy import select

from quizapp.exams.leaving import LeavingAdvice, advise
from quizapp.learning import LearnerState, Terms, model
from quizapp.learning.evidence import guess_chance
from quizapp.learning.state import SkillRecord
from quizapp.questions.question import Question
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.timed.queries import load_paper, load_sitting
from quizapp.services.timed.results import Result
from quizapp.store.database import Database
from quizapp.store.statements import insert_or_ignore
from quizapp.store.tables.chances import sitting_chances
from quizapp.store.tables.sittings import paper_questions


@dataclass(frozen=True, slots=True)
class Foresight:
    advice: LeavingAdvice
    answers_before: int


def note_chances(database: Database, sitting_id: int, learner_id: int) -> None:
    """Call it just after the start. It has a write of its own, so that no candidate's save waits for it."""
    with database.read() as connection:
        sitting = load_sitting(connection, sitting_id, learner_id)
        state, shared = load_model(connection, learner_id).state, read_shared(connection).terms
        paper = load_paper(connection, sitting.test.id, sitting.paper)
        figures = select(*paper_questions.c["position", "difficulty"]).order_by(paper_questions.c.position)
        rows = connection.execute(figures.filter_by(test_id=sitting.test.id, paper=sitting.paper)).all()
    chances = [round(_chance(state, shared, paper[at], difficulty), 4) for at, difficulty in rows]
    row = {"sitting_id": sitting_id, "answers_before": state.practised, "chances": chances}
    with database.write() as connection:
        insert_or_ignore(connection, sitting_chances, row)


def foresight_of(database: Database, result: Result) -> Foresight | None:
    """None for a class test, and for a mock taken before chances were noted."""
    row = database.first(select(sitting_chances).filter_by(sitting_id=result.sitting.id))
    if row is None:
        return None
    return Foresight(
        advise(result.analysis.paper, result.sitting.test.rules, row.chances), row.answers_before
    )


def _chance(state: LearnerState, shared: Terms, question: Question, difficulty: float) -> float:
    """What the model would predict if this were the learner's next answer. It includes a lucky guess."""
    predicted, _, _ = model.observe(
        state.terms,
        shared,
        question.skill,
        state.skills.get(question.skill, SkillRecord()).history(state.practised),
        model.template_inputs(question.template, question.level),
        correct=True,  # The prediction is made before this is read.
        guess=guess_chance(len(question.options)),
        difficulty=model.difficulty_at(difficulty, question.level),
    )
    return predicted
