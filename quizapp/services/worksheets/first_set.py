"""The first set: which kinds of question, at which levels, in which order. The other sets follow it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.exports.worksheet import WorksheetError
from quizapp.questions.fixed import FixedSource
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.source import QuestionSource
from quizapp.services.worksheets.drawing import Drawer, Run, as_questions


@dataclass(frozen=True, slots=True)
class Mix:
    label: str
    shares: tuple[int, int, int]  # of levels 1, 2 and 3


MIXES = {
    "easy": Mix("All easy", (1, 0, 0)),
    "gentle": Mix("Easy, then medium", (3, 2, 0)),
    "mixed": Mix("Easy to hard", (3, 4, 3)),
    "medium": Mix("All medium", (0, 1, 0)),
    "tough": Mix("Medium, then hard", (0, 3, 2)),
    "hard": Mix("All hard", (0, 0, 1)),
}
MIX_OF_LEVEL = {1: "easy", 2: "medium", 3: "hard"}


def level_counts(mix: Mix, count: int) -> Counter[int]:
    """Each place goes to the level that is furthest behind its share."""
    counts: Counter[int] = Counter()
    for _ in range(count):
        counts[max(LEVELS, key=lambda level: mix.shares[level - 1] / (2 * counts[level] + 1))] += 1
    return counts


def first_set(
    drawer: Drawer,
    templates: Sequence[QuestionSource],
    count: int,
    mix: Mix,
    keep: Sequence[Run] = (),
    fixed_first: bool = False,
) -> list[Question]:
    """Easy to hard, over as many kinds as there are. `keep` is an earlier draft, kept as far as it fits.

    With `fixed_first`, a teacher's fixed questions come first at their level, until they are half of the set.
    """
    kept = [run for run in keep if run and drawer.take(run)]
    if sum(map(len, kept)) == count:
        return as_questions(kept)
    wanted = level_counts(mix, count)
    grows = sum(map(len, kept)) < count
    found: list[Run] = []
    for place, run in enumerate(kept):
        if wanted[run[0].level] > 0:
            spare = wanted.total() - sum(map(len, kept[place + 1 :]))
            found.append(_lengthened(drawer, run, spare) if grows else run[: wanted.total()])
            _spend(wanted, found[-1])
    chooser = _Chooser(drawer, templates, as_questions(found), (count + 1) // 2 if fixed_first else 0)
    allowed = [level for level in LEVELS if mix.shares[level - 1]]
    added: list[tuple[tuple[int, float], Run]] = []
    while room := wanted.total():
        level, fullest = min(+wanted), wanted.most_common(1)[0][0]
        nearest = sorted(allowed, key=lambda other: abs(other - level))
        # A long run goes to the level with most places left, or the last level would often get none.
        tries = (chooser.take(other, room, fullest if other == level else other) for other in nearest)
        run = next(filter(None, tries), ())
        if not run:
            raise _shortage(drawer, count - room, count)
        _spend(wanted, run)
        difficulty = drawer.catalogue.template(run[0].template).difficulty
        # Coming round to a kind again goes after the rest, so that two of a kind are not neighbours.
        added.append(((chooser.uses[run[0].template, run[0].level], difficulty), run))
    found += (run for _, run in sorted(added, key=lambda pair: pair[0]))
    return as_questions(sorted(found, key=lambda run: run[0].level))


def _spend(wanted: Counter[int], run: Run) -> None:
    """Each question takes a place of its own level, or else one of the level that has most left."""
    for question in run:
        wanted[question.level if wanted[question.level] else wanted.most_common(1)[0][0]] -= 1


def _lengthened(drawer: Drawer, run: Run, most: int) -> Run:
    """A run that was cut short gets its later questions back before another stimulus is begun."""
    last = run[-1]
    if last.part is None or most <= len(run):
        return run
    return (run + drawer.make(last.template, last.level, last.seed)[last.part :])[:most]


def new_numbers(drawer: Drawer, old: Run) -> Run:
    """The drawer has taken the whole set already, here and in `another_kind`."""
    if found := drawer.take_new(old[0].template, old[0].level, len(old)):
        return found
    if old[0].fixed:
        raise WorksheetError("That is a fixed question, so it has no other numbers. Swap it instead.")
    raise WorksheetError("The sheet already has every set of numbers for that kind of question.")


def another_kind(
    drawer: Drawer, templates: Sequence[QuestionSource], questions: Sequence[Question], old: Run
) -> list[Run]:
    """As many questions as the old run had."""
    chooser = _Chooser(drawer, [each for each in templates if each.id != old[0].template], questions)
    found: list[Run] = []
    while room := len(old) - sum(map(len, found)):
        found.append(chooser.take(old[0].level, room, old[0].level))
        if not found[-1]:
            raise WorksheetError("Your selection has no other kind of question to swap in. Tick more skills.")
    return found


class _Chooser:
    """Takes the least used kind, then the least used topic and skill, then leans to what exams ask most."""

    def __init__(
        self,
        drawer: Drawer,
        templates: Sequence[QuestionSource],
        already: Sequence[Question],
        for_fixed: int = 0,
    ) -> None:
        self.drawer = drawer
        self.templates = templates
        self.for_fixed = for_fixed  # places in which a fixed question comes first
        self.lots = {each.id: drawer.rng.expovariate(1) / max(each.weight, 1e-9) for each in templates}
        self.used_up: set[tuple[str, int]] = set()
        self.uses: Counter[tuple[str, object]] = Counter()
        self._count(already)

    def take(self, level: int, room: int, level_of_a_set: int) -> Run:
        """At most `room` questions, and none if every kind is used up."""
        waiting = sum(each.set_size == 1 and not self.uses[each.id, "kind"] for each in self.templates)
        # A set leaves a place for each kind that is still to come, where all of them can have one.
        most = room - waiting if room > waiting else room
        for template in sorted(self.templates, key=lambda each: self._turn(each, level, most)):
            drawn_at = level if template.set_size == 1 else level_of_a_set
            if (template.id, drawn_at) in self.used_up:
                continue
            if run := self.drawer.take_new(template.id, drawn_at, most):
                self._count(run)
                return run
            self.used_up.add((template.id, drawn_at))
        return ()

    def _turn(
        self, each: QuestionSource, level: int, room: int
    ) -> tuple[bool, bool, int, bool, int, int, float]:
        uses = self.uses
        cramped = room == 1 and each.set_size > 1
        topic, skill = uses[each.topic, "topic"], uses[each.skill, "skill"]
        off_level = isinstance(each, FixedSource) and each.level != level
        first = isinstance(each, FixedSource) and self.for_fixed >= each.set_size
        return off_level, not first, uses[each.id, "kind"], cramped, topic, skill, self.lots[each.id]

    def _count(self, questions: Sequence[Question]) -> None:
        for question in questions:
            self.for_fixed -= question.fixed
            self.uses.update([(question.template, "kind"), (question.template, question.level)])
            self.uses.update([(question.topic, "topic"), (question.skill, "skill")])


def _shortage(drawer: Drawer, found: int, count: int) -> WorksheetError:
    if drawer.fault and not found:
        return WorksheetError(str(drawer.fault))
    if not found:
        return WorksheetError("No question fits that selection. Choose more topics or skills.")
    return WorksheetError(
        f"The selection supplies only about {found} different questions, not enough for {count} in a set. "
        "Ask for fewer, or choose more skills or levels."
    )
