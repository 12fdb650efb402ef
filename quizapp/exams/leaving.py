"""Which questions of a finished paper were worth leaving, and which blanks were worth an answer.

Nothing here reads whether an answer was right. A choice is judged by the chance that the candidate had before
the paper began, so a lucky guess is still a bad bet and an unlucky answer a good one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import fmean, median

from quizapp.exams.rules import Rules, Section
from quizapp.exams.scoring import Marked
from quizapp.questions.sets import runs

# Time was short if the questions took this much of what a timer allowed.
_SHORT_OF_TIME = 0.9
# A slow question must promise under this share of the marks a minute that the untried ones did.
_POOR_USE = 0.5
_LIKELY = 0.5


def break_even(section: Section) -> Fraction:
    """The chance of being right at which an answer and a blank score the same on average."""
    return -section.wrong / (section.right - section.wrong)


def guess_value(section: Section, options: int) -> Fraction:
    """The average marks of a blind guess."""
    return (section.right + (options - 1) * section.wrong) / options


@dataclass(frozen=True, slots=True)
class Bet:
    """One question, as it stood before the paper."""

    marked: Marked
    section: Section
    chance: float
    seconds: float  # in a set, an equal share: the first question's time is mostly work for all of them

    @property
    def needs(self) -> Fraction:
        return break_even(self.section) if self.marked.question.options else Fraction(0)

    @property
    def expected(self) -> float:
        """The average marks of answering it."""
        wrong = self.section.wrong if self.marked.question.options else 0
        return self.chance * self.section.right + (1 - self.chance) * wrong

    @property
    def answered(self) -> bool:
        return self.marked.marking.correct is not None

    @property
    def blank(self) -> bool:
        return self.marked.outcome in ("skipped", "unseen")


@dataclass(frozen=True, slots=True)
class LeavingAdvice:
    too_risky: tuple[Bet, ...]  # answered, with a chance below the break-even one
    too_slow: tuple[Bet, ...]  # their time would have promised more marks in `untried`
    untried: tuple[Bet, ...]  # left with hardly a look, under the timers that `too_slow` used up
    worth_answering: tuple[Bet, ...]  # other blanks that were more likely right than wrong
    short_of_time: bool


def advise(paper: Sequence[Marked], rules: Rules, chances: Sequence[float]) -> LeavingAdvice:
    bets = [
        Bet(marked, rules.section_of(marked.position), chance, seconds)
        for marked, chance, seconds in zip(paper, chances, _shared_seconds(paper), strict=True)
        if not marked.void
    ]
    risky = [bet for bet in bets if bet.answered and bet.chance < bet.needs]
    slow: list[Bet] = []
    untried: list[Bet] = []
    short = False
    for own, seconds in _by_timer(bets, rules):
        if sum(bet.seconds for bet in own) < _SHORT_OF_TIME * seconds:
            continue
        short, pace = True, seconds / len(own)
        better = [bet for bet in own if bet.blank and bet.seconds < pace / 2 and bet.expected > 0]
        # Someone who is slow on every question would be slow on the untried ones too.
        usual = max(pace, median([bet.seconds for bet in own if bet.answered] or [0]))
        if found := _too_slow([bet for bet in own if bet not in risky], better, usual):
            slow += found
            untried += better
    listed = slow + untried
    likely = [
        bet for bet in bets if bet.blank and bet.chance > max(_LIKELY, float(bet.needs)) and bet not in listed
    ]
    return LeavingAdvice(tuple(risky), tuple(slow), tuple(untried), tuple(likely), short)


def _shared_seconds(paper: Sequence[Marked]) -> Iterator[float]:
    for run in runs([marked.question for marked in paper]):
        yield from [fmean(paper[place].seconds for place in run)] * len(run)


def _by_timer(bets: Sequence[Bet], rules: Rules) -> Iterator[tuple[Sequence[Bet], int]]:
    """Time saved in a locked section is of no use in another."""
    if not rules.locked:
        yield bets, rules.minutes * 60
        return
    for section in rules.sections:
        yield [bet for bet in bets if bet.section == section], section.minutes * 60


def _too_slow(bets: Sequence[Bet], untried: Sequence[Bet], pace: float) -> list[Bet]:
    """The poorest uses of time first, until enough is freed for the untried questions."""
    if not untried:
        return []
    promised = fmean(bet.expected for bet in untried) / pace
    long = [bet for bet in bets if bet.seconds >= pace]
    found: list[Bet] = []
    for bet in sorted(long, key=lambda bet: bet.expected / bet.seconds):
        freed = sum(each.seconds for each in found)
        usable = min(bet.seconds, len(untried) * pace - freed)
        if usable > 0 and bet.expected < _POOR_USE * promised * usable:
            found.append(bet)
    return sorted(found, key=lambda bet: bet.marked.position)
