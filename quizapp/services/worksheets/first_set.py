"""The first set: which kinds of question, at which levels, in which order. The other sets follow it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.exports.worksheet import WorksheetError
from quizapp.questions.catalogue import Template
from quizapp.questions.question import LEVELS, Question
from quizapp.services.worksheets.drawing import Drawer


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
    drawer: Drawer, templates: Sequence[Template], count: int, mix: Mix, keep: Sequence[Question] = ()
) -> list[Question]:
    """Easy to hard, over as many kinds as there are. `keep` is an earlier draft, kept as far as it fits."""
    kept = [question for question in keep if drawer.take(question)]
    if len(kept) == count:
        return kept
    wanted = level_counts(mix, count)
    questions = []
    for question in kept:
        if wanted[question.level] > 0:
            wanted[question.level] -= 1
            questions.append(question)
    chooser = _Chooser(drawer, templates, questions)
    allowed = [level for level in LEVELS if mix.shares[level - 1]]
    added: list[tuple[tuple[int, float], Question]] = []
    for level in sorted(wanted.elements()):
        nearest = sorted(allowed, key=lambda other: abs(other - level))
        found = next(filter(None, map(chooser.take, nearest)), None)
        if found is None:
            raise _shortage(drawer, len(questions) + len(added), count)
        difficulty = drawer.catalogue.template(found.template).difficulty
        # Coming round to a kind again goes after the rest, so that two of a kind are not neighbours.
        added.append(((chooser.uses[found.template, found.level], difficulty), found))
    questions += (question for _, question in sorted(added, key=lambda pair: pair[0]))
    return sorted(questions, key=lambda question: question.level)


def new_numbers(drawer: Drawer, old: Question) -> Question:
    """The drawer has taken the whole set already, here and in `another_kind`."""
    if found := drawer.take_new(old.template, old.level):
        return found
    raise WorksheetError("The sheet already has every set of numbers for that kind of question.")


def another_kind(
    drawer: Drawer, templates: Sequence[Template], questions: Sequence[Question], old: Question
) -> Question:
    others = [template for template in templates if template.id != old.template]
    if found := _Chooser(drawer, others, questions).take(old.level):
        return found
    raise WorksheetError("Your selection has no other kind of question to swap in. Tick more skills.")


class _Chooser:
    """Takes the least used kind, then the least used topic and skill, then leans to what exams ask most."""

    def __init__(self, drawer: Drawer, templates: Sequence[Template], already: Sequence[Question]) -> None:
        self.drawer = drawer
        self.templates = templates
        self.lots = {each.id: drawer.rng.expovariate(1) / max(each.weight, 1e-9) for each in templates}
        self.used_up: set[tuple[str, int]] = set()
        self.uses: Counter[tuple[str, object]] = Counter()
        for question in already:
            self._count(question)

    def take(self, level: int) -> Question | None:
        for template in sorted(self.templates, key=self._turn):
            if (template.id, level) in self.used_up:
                continue
            if question := self.drawer.take_new(template.id, level):
                self._count(question)
                return question
            self.used_up.add((template.id, level))
        return None

    def _turn(self, each: Template) -> tuple[int, int, int, float]:
        uses = self.uses
        return uses[each.id, "kind"], uses[each.topic, "topic"], uses[each.skill, "skill"], self.lots[each.id]

    def _count(self, question: Question) -> None:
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
