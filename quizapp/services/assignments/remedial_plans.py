"""Each pupil's questions for a remedial sheet. Skills are judged by `standing_of`, as in the class report."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from random import Random

from quizapp.learning import build_pool
from quizapp.learning.remedial import MOST_SKILLS, needs_of, plan_sheet
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.questions.source import QuestionSource
from quizapp.services.assignments.terms import Scope
from quizapp.services.attempt_log.learner_model import load_models
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.classes.latest_papers import latest_papers
from quizapp.services.classes.records import Pupil
from quizapp.services.classes.standing import standing_of
from quizapp.services.common.errors import FieldError
from quizapp.services.worksheets.order import Pick
from quizapp.store.database import Database


@dataclass(frozen=True, slots=True)
class RemedialPlan:
    picks: tuple[Pick, ...]
    has_history: bool
    stuck_left_out: list[str]  # skills that the pupil is stuck on, and that the sheet could not cover


def remedial_plans(
    database: Database,
    catalogue: Catalogue,
    class_id: int,
    pupils: Sequence[Pupil],
    scope: Scope,
    count: int,
    options: int,
    now: datetime,
    rng: Random,
) -> list[RemedialPlan]:
    """In the order of `pupils`. With no skills named, a sheet goes by what its pupil has practised."""
    with database.read() as connection:
        models = load_models(connection, [pupil.id for pupil in pupils])
        shared = read_shared(connection).terms
        papers = latest_papers(connection, class_id, now)
    standings = [
        standing_of(each, models[each.id], shared, catalogue.skills, now.date(), papers.get(each.id))
        for each in pupils
    ]
    sources = _at_level(catalogue, scope)
    at_level = {each.skill for each in sources}
    if not scope.skills:
        # The report calls a pupil stuck whatever the level of the skill, so the sheet must reach it too.
        beyond = {skill for each in standings for skill in each.stuck_on} - at_level
        sources += _with_new_numbers([each for each in catalogue.templates.values() if each.skill in beyond])
    pools = {
        skill: build_pool([each for each in sources if each.skill == skill], catalogue.skills, options)
        for skill in dict.fromkeys(each.skill for each in sources)
    }
    needs = []
    for each in standings:
        theirs = {skill: pool for skill, pool in pools.items() if skill in at_level or skill in each.stuck_on}
        too_early = [skill for skill, cell in each.cells.items() if not cell.is_known]
        blank = each.paper.skills_left_blank if each.paper else []
        needs.append(needs_of(models[each.pupil.id].state, shared, theirs, each.stuck_on, too_early, blank))
    common = Counter(skill for each in needs for skill in each.foremost)
    commonest = [skill for skill, _ in common.most_common()]
    # One pupil's trouble with a skill beyond the level is no reason to give it to a newcomer.
    otherwise = (
        scope.skills or ([skill for skill in commonest if skill in at_level] or commonest)[:MOST_SKILLS]
    )
    if not otherwise:
        raise FieldError(
            "skill",
            "Nobody in this class has answered a question at this level yet, so there are no weak skills "
            "to choose from. Tick some skills, or first set homework or enter the marks of a worksheet.",
        )
    ladder, plans = build_pool(sources, catalogue.skills, options), []
    for standing, need in zip(standings, needs, strict=True):
        state = models[standing.pupil.id].state
        choices = plan_sheet(state, shared, pools, need, otherwise, count, now, rng, ladder)
        picks = tuple(Pick(each.template, each.level, trap=each.trap) for each in choices)
        covered = {each.skill for each in choices}
        left_out = [skill for skill in standing.stuck_on if skill not in covered]
        plans.append(RemedialPlan(picks, bool(need.foremost), left_out))
    return plans


def _at_level(catalogue: Catalogue, scope: Scope) -> list[QuestionSource]:
    if not scope.skills:
        return _with_new_numbers(catalogue.select(skills=list(catalogue.skills), audience=scope.audience))
    sources = _with_new_numbers(scope.templates(catalogue))
    if bare := set(scope.skills) - {each.skill for each in sources}:
        title = catalogue.skills[min(bare)].title
        raise FieldError("skill", f"“{title}” has only fixed questions. A remedial sheet needs new numbers.")
    return sources


def _with_new_numbers(sources: Sequence[QuestionSource]) -> list[QuestionSource]:
    """A fixed question that a student got wrong tests only their memory the second time."""
    return [each for each in sources if not isinstance(each, FixedSource)]
