"""What to reteach, and who needs help. The number of queries does not depend on the size of the class."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import mean

from quizapp.questions.catalogue import Catalogue, Skill
from quizapp.services.accounts.identity import Learner
from quizapp.services.attempt_log.learner_model import load_model, load_models
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.classes.flags import count_open
from quizapp.services.classes.latest_papers import latest_papers
from quizapp.services.classes.mistakes import CommonMistake, common_mistakes
from quizapp.services.classes.records import SchoolClass, load_class, load_pupil, pupils_of
from quizapp.services.classes.standing import Cell, Standing, standing_of
from quizapp.store.database import Database


@dataclass(frozen=True, slots=True)
class SkillReport:
    skill: Skill
    begun: int
    judged: list[Cell]  # of those who have answered enough to tell
    stuck: list[Standing]  # the weakest first
    mistake: CommonMistake | None  # the one that most pupils made in this skill

    @property
    def percent(self) -> int | None:
        return round(mean(cell.percent for cell in self.judged)) if self.judged else None

    @property
    def mastered(self) -> int:
        return sum(cell.band == "mastered" for cell in self.judged)


@dataclass(frozen=True, slots=True)
class Report:
    group: SchoolClass
    standings: list[Standing]  # in the order of the register
    skills: list[SkillReport]  # in teaching order
    mistakes: list[CommonMistake]
    open_flags: int

    @property
    def to_reteach(self) -> list[SkillReport]:
        stuck = (each for each in self.skills if each.stuck)
        return sorted(stuck, key=lambda each: (-len(each.stuck), each.percent))

    @property
    def needing_help(self) -> list[Standing]:
        struggling = (each for each in self.standings if each.needs_help)
        return sorted(struggling, key=lambda each: (-len(each.stuck_on), each.earned / (each.answered or 1)))


def class_report(
    database: Database,
    catalogue: Catalogue,
    class_id: int,
    teacher: Learner,
    now: datetime,
    days: int | None = None,
) -> Report:
    """`days` is how far back mistakes are counted. Skills are as they stand now."""
    with database.read() as connection:
        group = load_class(connection, class_id, teacher.id)
        pupils = pupils_of(connection, class_id)
        models = load_models(connection, [pupil.id for pupil in pupils])
        shared = read_shared(connection).terms
        mistakes = common_mistakes(connection, class_id, pupils, now - timedelta(days) if days else None)
        open_flags = count_open(connection, class_id)
        papers = latest_papers(connection, class_id, now)
    skills, today = catalogue.skills, now.astimezone(teacher.zone).date()
    standings = [
        standing_of(pupil, models[pupil.id], shared, skills, today, papers.get(pupil.id)) for pupil in pupils
    ]
    by_skill = [_skill(skill, standings, mistakes) for skill in skills.values()]
    return Report(group, standings, by_skill, mistakes, open_flags)


def pupil_standing(
    database: Database, catalogue: Catalogue, class_id: int, teacher: Learner, pupil_id: int, now: datetime
) -> Standing:
    with database.read() as connection:
        load_class(connection, class_id, teacher.id)
        pupil = load_pupil(connection, class_id, pupil_id)
        model, shared = load_model(connection, pupil_id), read_shared(connection).terms
        paper = latest_papers(connection, class_id, now).get(pupil_id)
    return standing_of(pupil, model, shared, catalogue.skills, now.astimezone(teacher.zone).date(), paper)


def _skill(skill: Skill, standings: list[Standing], mistakes: list[CommonMistake]) -> SkillReport:
    begun = [(each, each.cells[skill.id]) for each in standings if skill.id in each.cells]
    stuck = [each for each, cell in sorted(begun, key=lambda it: it[1].percent) if cell.band == "stuck"]
    made_here = (each for each in mistakes if skill.id in each.pupils_by_skill)
    commonest = max(made_here, key=lambda each: each.pupils_by_skill[skill.id], default=None)
    return SkillReport(skill, len(begun), [cell for _, cell in begun if cell.is_known], stuck, commonest)
