"""What a finished paper has to teach."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from quizapp.exams.rules import Rules, Section
from quizapp.exams.scoring import Marked, Score, score, worth
from quizapp.questions.question import Trap

_TIME_SINKS_SHOWN = 5


@dataclass(frozen=True, slots=True)
class SkillResult:
    skill: str
    score: Score
    seconds: int
    positions: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class SectionResult:
    section: Section
    paper: tuple[Marked, ...]
    score: Score
    pace: int  # the seconds that the section allows for each question
    skills: tuple[SkillResult, ...]  # most marks missed first

    @property
    def seconds(self) -> int:
        return sum(marked.seconds for marked in self.paper)


@dataclass(frozen=True, slots=True)
class MistakeMade:
    trap: Trap
    positions: tuple[int, ...]
    cost: Fraction  # the marks not earned, and the penalty


@dataclass(frozen=True, slots=True)
class Analysis:
    rules: Rules
    paper: tuple[Marked, ...]
    score: Score
    sections: tuple[SectionResult, ...]
    mistakes: tuple[MistakeMade, ...]  # costliest first
    time_sinks: tuple[Marked, ...]  # slowest first
    easy_left: tuple[Marked, ...]

    @property
    def to_practise(self) -> tuple[Marked, ...]:
        """Questions answered wrongly, or seen and left. Unseen ones say nothing about the candidate."""
        return tuple(marked for marked in self.paper if marked.outcome in ("wrong", "skipped"))

    def worth(self, questions: Iterable[Marked]) -> Fraction:
        return worth(list(questions), self.rules)

    def missed_by(self, outcome: str) -> Fraction:
        """The marks that the questions with this outcome could have earned, beyond any part marks."""
        own = [marked for marked in self.paper if marked.outcome == outcome]
        return self.worth(own) - sum(marked.marks for marked in own if marked.marks > 0)

    def seconds_on(self, outcome: str) -> int:
        return sum(marked.seconds for marked in self.paper if marked.outcome == outcome)


def analyse(paper: Sequence[Marked], rules: Rules, extra_minutes: int = 0) -> Analysis:
    counted = [marked for marked in paper if not (marked.void or marked.left_out)]
    sections = tuple(_of_section(paper, section, rules, extra_minutes) for section in rules.sections)
    slow = [m for result in sections for m in result.paper if not m.void and _ate_time(m, result.pace)]
    slow.sort(key=lambda marked: -marked.seconds)
    return Analysis(
        rules=rules,
        paper=tuple(paper),
        score=score(paper, rules),
        sections=sections,
        mistakes=_mistakes(counted, rules),
        time_sinks=tuple(slow[:_TIME_SINKS_SHOWN]),
        easy_left=tuple(m for m in counted if m.question.level == 1 and m.outcome in ("skipped", "unseen")),
    )


def _of_section(paper: Sequence[Marked], section: Section, rules: Rules, extra_minutes: int) -> SectionResult:
    own = tuple(marked for marked in paper if marked.position in section.positions)
    seconds = section.minutes * 60 * (rules.minutes + extra_minutes) // rules.minutes
    skills = _by_skill([marked for marked in own if not (marked.void or marked.left_out)], rules)
    return SectionResult(section, own, score(own, rules), max(1, seconds // section.questions), skills)


def _ate_time(marked: Marked, pace: int) -> bool:
    """Twice its share of the time, or one and a half times with nothing to show for it."""
    return 2 * marked.seconds >= (4 if marked.outcome == "right" else 3) * pace


def _by_skill(paper: Sequence[Marked], rules: Rules) -> tuple[SkillResult, ...]:
    groups: dict[str, list[Marked]] = defaultdict(list)
    for marked in paper:
        groups[marked.question.skill].append(marked)
    results = [
        SkillResult(skill, score(own, rules), sum(m.seconds for m in own), tuple(m.position for m in own))
        for skill, own in groups.items()
    ]
    return tuple(sorted(results, key=lambda result: result.score.total - result.score.maximum))


def _mistakes(paper: Sequence[Marked], rules: Rules) -> tuple[MistakeMade, ...]:
    groups: dict[str, list[tuple[Trap, Marked]]] = defaultdict(list)
    for marked in paper:
        if trap := marked.question.trap(marked.marking.mistake):
            groups[trap.mistake].append((trap, marked))
    made = [
        MistakeMade(
            trap=own[0][0],
            positions=tuple(marked.position for _, marked in own),
            cost=sum((worth([marked], rules) - marked.marks for _, marked in own), Fraction(0)),
        )
        for own in groups.values()
    ]
    return tuple(sorted(made, key=lambda mistake: -mistake.cost))
