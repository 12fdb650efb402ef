"""A timed test, and one candidate's sitting of it. A personal mock is a test with one of each."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from fractions import Fraction
from typing import Literal

from quizapp.exams.deadline import GRACE, accepts_answers, deadline
from quizapp.exams.rules import Rules, Section
from quizapp.exams.timetable import ONE_TIMER, Timetable

Stage = Literal["early", "ready", "missed", "writing", "finished"]


@dataclass(frozen=True, slots=True)
class TimedTest:
    id: int
    title: str
    pattern: str | None
    topics: tuple[str, ...]
    rules: Rules
    papers: int
    personal: bool
    opens_at: datetime | None
    closes_at: datetime | None
    hold_solutions: bool
    released: bool  # whoever has finished may see their marks and the solutions
    voided: frozenset[int]
    is_make_up: bool = False
    original_id: int | None = None  # the test that a make-up stands in for, unless that is deleted
    on_hold: bool = False  # it had an outage, and its teacher has not yet let the results go
    minutes_added: int = 0  # by its teacher, to the papers that an outage interrupted
    archived: bool = False  # its class is, so nobody else can start
    week: date | None = None  # its Monday, for a paper of the week
    paper_only: bool = False  # it holds the marks of a worksheet
    own_questions: bool = False  # a position asks something else in each set, as on remedial sheets
    joint_id: int | None = None  # shared with the tests of other classes that have the same papers

    @property
    def is_mock(self) -> bool:
        """No teacher set it."""
        return self.personal or self.week is not None

    @property
    def cut_off_at(self) -> datetime | None:
        """A paper of the week that is begun in time gets its full time, as its rank would be unfair."""
        return None if self.week else self.closes_at

    @property
    def maximum(self) -> Fraction:
        return sum(map(self.maximum_of, self.rules.sections), Fraction(0))

    def maximum_of(self, section: Section) -> Fraction:
        dropped = (self.rules.section_of(at).right for at in self.voided if at in section.positions)
        return self.rules.maximum_of(section) - sum(dropped)

    def has_closed(self, now: datetime) -> bool:
        published = self.hold_solutions and self.released
        return published or (self.closes_at is not None and now >= self.closes_at)


@dataclass(frozen=True, slots=True)
class Sitting:
    id: int
    test: TimedTest
    learner_id: int
    paper: int  # from 1
    extra_minutes: int
    started_at: datetime | None
    deadline: datetime | None
    position: int  # where the candidate is; with no going back, the furthest they have been
    saved_at: datetime | None
    finished_at: datetime | None
    points: int | None
    recorded: bool
    set_aside: bool = False  # no part of the test's marks, and cannot be begun
    shift: timedelta = timedelta(0)  # how far outages, or changes of the server's clock, have moved its end
    timetable: Timetable = ONE_TIMER
    on_paper: bool = False  # a teacher entered it, so it has no times
    replaced: bool = False  # set aside, because the learner's written paper counts in its place

    @property
    def began_online(self) -> bool:
        return self.started_at is not None and not self.on_paper

    def stage(self, now: datetime) -> Stage:
        if self.finished_at or self.is_overdue(now):
            return "finished"
        if self.started_at:
            return "writing"
        if self.set_aside and self.test.week:  # Anyone may take a past week's paper, outside its marks.
            return "ready"
        if self.set_aside or self.test.archived or self.test.has_closed(now):
            return "missed"
        return "early" if self.test.opens_at and now < self.test.opens_at else "ready"

    def deadline_from(self, started_at: datetime) -> datetime:
        """Time lost to an outage is given in full, as extra time is. A clock set back moves the start."""
        back, lost = min(self.shift, timedelta(0)), max(self.shift, timedelta(0))
        start = started_at + back - self.timetable.given_up
        return deadline(start, self.test.rules.minutes, self.extra_minutes, self.test.cut_off_at) + lost

    def timetable_from(self, started_at: datetime) -> Timetable:
        if not self.test.rules.locked:
            return ONE_TIMER
        return Timetable.sharing(self.deadline_from(started_at) - started_at, self._section_minutes)

    def timetable_stretched(self, by: timedelta, now: datetime) -> Timetable:
        """For when the paper is given more time, or less."""
        if not self.timetable.ends:
            return self.timetable
        assert self.deadline
        total = self.time_used(self.deadline)
        return self.timetable.stretched(total, by, self.time_used(now), self._section_minutes)

    def without_open_section(self, now: datetime) -> "Sitting":
        """As it is once its candidate has ended a section early. There must be a next one."""
        assert self.started_at and self.deadline
        timetable = self.timetable.ended_early(self.time_used(now))
        ends_at = self.deadline - (timetable.given_up - self.timetable.given_up)
        # Measured from the full time, so that `deadline_from` gives this end to a late starter too.
        full = deadline(self.started_at + self.shift, self.test.rules.minutes, self.extra_minutes)
        return replace(self, deadline=ends_at, timetable=replace(timetable, given_up=full - ends_at))

    @property
    def _section_minutes(self) -> list[int]:
        return [section.minutes for section in self.test.rules.sections]

    @property
    def section_ends(self) -> list[datetime]:
        """One for each timer: a locked section's, or the whole paper's. None before the start."""
        if not (self.started_at and self.deadline):
            return []
        return [*(self.started_at + self.shift + end for end in self.timetable.ends), self.deadline]

    def sections_over(self, now: datetime) -> int:
        """How many locked sections lie before the open one."""
        return self.timetable.sections_over(self.time_used(now))

    def next_section(self, now: datetime) -> Section | None:
        """The locked section that opens when the open one ends."""
        over = self.sections_over(now)
        return self.test.rules.sections[over + 1] if over < len(self.timetable.ends) else None

    def open_positions(self, now: datetime) -> range:
        """The questions that may be shown: the open locked section's, or all."""
        rules = self.test.rules
        return section_at(self, now).positions if rules.locked else range(1, rules.questions + 1)

    def first_answerable(self, now: datetime) -> int:
        """Before this position, sections are over and so are their grace periods."""
        ends = self.section_ends[:-1]
        closed = max(self.timetable.left_behind, sum(not accepts_answers(end, now) for end in ends))
        return self.test.rules.sections[closed].first if closed else 1

    def section_time_left(self, now: datetime) -> timedelta:
        """What the countdown shows."""
        if not self.timetable.ends:
            return self.time_left(now)
        return max(timedelta(0), self.section_ends[self.sections_over(now)] - now)

    @property
    def given_back(self) -> timedelta:
        """Lost time that is worth telling the candidate about."""
        return self.shift if self.shift > GRACE else timedelta(0)

    def time_used(self, until: datetime) -> timedelta:
        """Without the time in which the server could not save."""
        return max(timedelta(0), until - (self.started_at or until) - self.shift)

    def time_left(self, now: datetime) -> timedelta:
        return max(timedelta(0), (self.deadline or self.deadline_from(now)) - now)

    def is_overdue(self, now: datetime) -> bool:
        """Past the grace period, and not yet submitted."""
        return not self.finished_at and self.deadline is not None and not accepts_answers(self.deadline, now)

    @property
    def timed_out(self) -> bool:
        return self.finished_at is not None and self.finished_at == self.deadline

    @property
    def score(self) -> Fraction | None:
        """None until the finish. Show it to the candidate only once `test.released`."""
        return None if self.points is None else Fraction(self.points, self.test.rules.points_per_mark)


def section_at(sitting: Sitting, now: datetime) -> Section:
    """The open one, if sections are locked: no write is needed to move on. Else where the candidate is."""
    rules = sitting.test.rules
    return rules.sections[sitting.sections_over(now)] if rules.locked else rules.section_of(sitting.position)
