"""How one pupil stands, in the words of a class report."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from quizapp.learning import Mastery, Terms, mastery
from quizapp.learning.progress import NEARLY_THERE
from quizapp.learning.state import SkillRecord
from quizapp.services.attempt_log.counts import AnswerCount, is_too_early
from quizapp.services.attempt_log.learner_model import LearnerModel
from quizapp.services.classes.latest_papers import LatestPaper
from quizapp.services.classes.records import Pupil

BANDS = {
    "stuck": "Stuck",
    "learning": "Learning",
    "nearly": "Nearly there",
    "mastered": "Mastered",
    "early": "Too early to tell",
}
_PLENTY = 10
STUCK_BELOW = 0.4
QUIET_DAYS = 7
_RUSHED_SHARE, _RUSHED_AT_LEAST = 1 / 3, 5


@dataclass(frozen=True, slots=True)
class Cell:
    band: str
    percent: int
    count: AnswerCount

    @property
    def is_known(self) -> bool:
        return self.band != "early"


@dataclass(frozen=True, slots=True)
class Standing:
    pupil: Pupil
    cells: dict[str, Cell]  # by skill; only those begun
    count: AnswerCount
    rushed: int  # answered too fast to have been read, rightly or wrongly
    last_day: date | None
    days_away: int | None
    paper: LatestPaper | None = None

    @property
    def answered(self) -> int:
        return self.count.answered

    @property
    def earned(self) -> int:
        return self.count.earned

    @property
    def stuck_on(self) -> list[str]:
        """The weakest first."""
        stuck = (skill for skill, cell in self.cells.items() if cell.band == "stuck")
        return sorted(stuck, key=lambda skill: self.cells[skill].percent)

    @property
    def mastered(self) -> int:
        return sum(cell.band == "mastered" for cell in self.cells.values())

    @property
    def is_rushing(self) -> bool:
        return self.rushed >= max(_RUSHED_AT_LEAST, _RUSHED_SHARE * self.answered)

    @property
    def has_started(self) -> bool:
        return bool(self.answered or self.paper)

    @property
    def low_paper(self) -> LatestPaper | None:
        return self.paper if self.paper and self.paper.is_low else None

    @property
    def needs_help(self) -> bool:
        return bool(self.stuck_on or self.is_rushing or self.low_paper)

    @property
    def is_quiet(self) -> bool:
        return (self.days_away or 0) >= QUIET_DAYS


def standing_of(
    pupil: Pupil,
    model: LearnerModel,
    shared: Terms,
    skills: Iterable[str],
    today: date,
    paper: LatestPaper | None,
) -> Standing:
    state, tally = model.state, model.tally
    begun = (skill for skill in skills if skill in state.skills)
    cells = {
        skill: _cell(mastery(state, shared, skill), state.skills[skill], tally.count_in(skill))
        for skill in begun
    }
    last_day = date.fromordinal(tally.days[-1].day) if tally.days else None
    days_away = max((today - last_day).days, 0) if last_day else None
    rushed = tally.answered - tally.seen_before - state.practised
    return Standing(pupil, cells, tally.count, rushed, last_day, days_away, paper)


def _cell(known: Mastery, record: SkillRecord, count: AnswerCount) -> Cell:
    read = record.practised
    percent = round(100 * known.level)
    if known.mastered:
        band = "mastered"
    elif is_too_early(record):
        band = "early"
    # At first the level leans on other skills, so the answers in this one must bear it out. Later it is
    # the better guide: practice keeps a weak pupil's marks up by giving them easy questions.
    elif percent < 100 * STUCK_BELOW and (known.earned <= known.answered / 2 or read >= _PLENTY):
        band = "stuck"
    else:
        band = "nearly" if known.label == NEARLY_THERE else "learning"
    return Cell(band, percent, count)
