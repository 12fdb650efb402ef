"""The first set of a paper with sections: a question for each place, as demanding as its marks."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, takewhile

from quizapp.exports.sections import PaperItem, PaperSection, number_paper, section_places
from quizapp.exports.worksheet import WorksheetError
from quizapp.questions.fixed import FixedSource
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.source import QuestionSource
from quizapp.services.worksheets.drawing import PATIENCE, Drawer, Run, as_runs, identity
from quizapp.services.worksheets.first_set import MIXES, level_counts

_TRIED = 8  # kinds that are drawn for a place, to see how long their working is
_LONGEST_GROUP = 5
_MOST_FIXED_TRIED = 100  # of a large bank


@dataclass(frozen=True, slots=True)
class _Demand:
    """What a question of so many marks is like."""

    mix: str
    hardness: float  # among the kinds on offer, from 0 for the easiest to 1
    fewest_steps: int
    most_steps: int


_DEMANDS = (
    _Demand("gentle", 0.1, 1, 2),
    _Demand("gentle", 0.35, 2, 3),
    _Demand("medium", 0.55, 3, 4),
    _Demand("tough", 0.75, 4, 6),
    _Demand("hard", 0.9, 5, 12),
)


def first_paper(
    drawer: Drawer,
    templates: Sequence[QuestionSource],
    sections: Sequence[PaperSection],
    audience: str | None = None,
    kept: Mapping[int, Question] | None = None,
    avoid: Collection[str] = (),
    fixed_first: bool = False,
) -> list[Question]:
    """A question for every place. `drawer.options` is not used, since each section has its own.

    `kept` holds, by place, the questions that stay as they are; remake each with `drawer.with_options` and
    its section's number. To swap a question, keep all the others and `avoid` its template. `audience`
    narrows the kinds of a section that names its own skills. With `fixed_first`, a teacher's fixed questions
    take up to half of the places before anything else is drawn.
    """
    paper = _Filler(drawer, sections, dict(kept or {}))
    offered = []
    for section in sections:
        own = drawer.catalogue.select(skills=section.skills, audience=audience) if section.skills else None
        offered.append([each for each in (templates if own is None else own) if each.id not in avoid])
    if fixed_first:
        paper.seat_fixed(offered)
    # The longest questions choose first, since few kinds have enough steps for them.
    for index in sorted(range(len(sections)), key=lambda index: -max(sections[index].marks)):
        paper.fill(index, offered[index])
    return [paper.found[place] for place in range(len(paper.found))]


class _Filler:
    def __init__(self, drawer: Drawer, sections: Sequence[PaperSection], found: dict[int, Question]) -> None:
        self.drawer, self.numbering = drawer, number_paper(sections)
        self.found = {place: found[place] for place in sorted(found) if place < len(self.numbering.items)}
        for run in as_runs(list(self.found.values())):
            drawer.taken |= identity(run)

    def seat_fixed(self, offered: Sequence[Sequence[QuestionSource]]) -> None:
        """`offered` is by section. The questions that suit an empty place best are seated first."""
        items, sections = self.numbering.items, self.numbering.sections
        if len(self.found) == len(items):
            return
        ids = [{each.id for each in kinds if isinstance(each, FixedSource)} for kinds in offered]
        waiting = sorted(set[str]().union(*ids) - {each.template for each in self.found.values()})
        sorts, seats = {bool(section.options) for section in sections}, []
        for kind in self.drawer.rng.sample(waiting, min(len(waiting), _MOST_FIXED_TRIED)):
            run = next(self.drawer.draws(kind, LEVELS[0], len(items)))
            sort = bool(run[0].options)
            for item in items:
                section = sections[item.section]
                suits = sort == bool(section.options) or sort not in sorts
                if suits and kind in ids[item.section] and not item.branch:
                    cost = _misfit(run, item, section, None) + self.numbering.is_optional(item.place)
                    # A section goes from easy to hard.
                    cost += abs((run[0].level - 1) / 2 - item.place / len(items)) / 2
                    seats.append((cost, item, run))
        left = (len(items) + 1) // 2 - sum(each.fixed for each in self.found.values())
        within = section_places(sections)
        for _, item, run in sorted(seats, key=lambda seat: seat[0]):
            room = 0 if item.place in self.found else self._room(item.place, within[item.section])
            if len(run) <= min(room, left) and self.drawer.take(run):
                self.found.update(enumerate(run, item.place))
                left -= len(run)

    def fill(self, index: int, kinds: Sequence[QuestionSource]) -> None:
        section, places = self.numbering.sections[index], section_places(self.numbering.sections)[index]
        self.drawer = self.drawer.with_options(section.options)
        if section.mix and section.mix not in MIXES:
            raise WorksheetError(f"The mix of levels is one of: {', '.join(MIXES)}.")
        first = self.numbering.items[places[0]].number
        for place in places:
            if place in self.found:
                continue
            item = self.numbering.items[place]
            mix = MIXES[section.mix or _demand(item.marks).mix]
            level = sorted(level_counts(mix, section.count).elements())[item.number - first]
            run = self._choose(item, kinds, level, self._room(place, places))
            self.drawer.take(run)
            self.found.update(enumerate(run, place))

    def _room(self, place: int, places: range) -> int:
        """Questions on one stimulus take only compulsory places, so that no choice parts them."""
        free = takewhile(
            lambda later: later not in self.found and not self.numbering.is_optional(later),
            range(place, min(place + _LONGEST_GROUP, places.stop)),
        )
        return max(1, len(list(free)))

    def _choose(self, item: PaperItem, kinds: Sequence[QuestionSource], level: int, room: int) -> Run:
        section = self.numbering.sections[item.section]
        partner = None if item.partner is None else self.found.get(item.partner)
        level = partner.level if partner else level
        costs = self._costs(item, kinds, level, room, partner)
        ranked = sorted(kinds, key=lambda each: costs[each.id])
        # Another topic stands in for a partner's only when that has no question left.
        own_topic = [each for each in ranked if partner and each.topic == partner.topic]
        for offered in (own_topic, ranked):
            for near in sorted(LEVELS, key=lambda other: abs(other - level)):
                fresh = _fresh(self.drawer, offered, near, room)
                if tried := list(islice(fresh, _TRIED)):
                    return min(
                        tried, key=lambda run: costs[run[0].template] + _misfit(run, item, section, partner)
                    )
        if self.drawer.fault and not self.found:
            raise WorksheetError(str(self.drawer.fault))
        raise WorksheetError(
            f"The selection has too few different questions to fill {section.title or 'the paper'}. "
            "Ask for fewer, or choose more skills."
        )

    def _costs(
        self,
        item: PaperItem,
        kinds: Sequence[QuestionSource],
        level: int,
        room: int,
        partner: Question | None,
    ) -> dict[str, float]:
        """How badly each kind suits the place, before any question is drawn. One unit is one step too few."""
        written = not self.numbering.sections[item.section].options
        difficulties = sorted(each.difficulty for each in kinds)
        alone = [each for each in kinds if each.set_size == 1 and (not written or each.can_be_typed(level))]
        used = Counter(question.template for question in self.found.values())
        skills = Counter(question.skill for question in self.found.values())
        topics: Counter[str] = Counter()
        for place, question in self.found.items():
            if self.numbering.items[place].branch != "b":
                topics[question.topic] += round(self.numbering.items[place].marks) or 1

        def cost(kind: QuestionSource) -> float:
            if partner:
                apart = 4 * abs(kind.difficulty - self.drawer.catalogue.template(partner.template).difficulty)
                apart += 6 * (kind.id == partner.template)
            else:
                ends = bisect_left(difficulties, kind.difficulty) + bisect_right(
                    difficulties, kind.difficulty
                )
                apart = (
                    3 * abs(ends / 2 / len(kinds) - _demand(item.marks).hardness) + 0.4 * topics[kind.topic]
                )
                if item.branch:
                    apart += 4 * _nearest_other(kind, alone)
            unsuited = 8 * (written and not kind.can_be_typed(level)) + 4 * (kind.set_size > 1 and room == 1)
            unsuited += 2 * (isinstance(kind, FixedSource) and kind.level != level)
            luck = self.drawer.rng.random() / max(kind.weight, 0.5)
            return apart + unsuited + 3 * used[kind.id] + 0.5 * skills[kind.skill] + luck

        return {kind.id: cost(kind) for kind in kinds}


def _demand(marks: Fraction) -> _Demand:
    return _DEMANDS[min(max(int(marks), 1), len(_DEMANDS)) - 1]


def _nearest_other(kind: QuestionSource, kinds: Sequence[QuestionSource]) -> float:
    """How far in difficulty its best alternative would be, so that a pair begins where it can be even."""
    others = (each for each in kinds if each.topic == kind.topic and each is not kind)
    return min((abs(each.difficulty - kind.difficulty) for each in others), default=2)


def _fresh(drawer: Drawer, kinds: Sequence[QuestionSource], level: int, room: int) -> Iterator[Run]:
    """A run of each kind that has one which is not on the paper yet."""
    for kind in kinds:
        draws = islice(drawer.draws(kind.id, level, room), PATIENCE)
        yield from islice((run for run in draws if drawer.taken.isdisjoint(identity(run))), 1)


def _misfit(run: Run, item: PaperItem, section: PaperSection, partner: Question | None) -> float:
    """How far its working is from the length that its marks, or its partner, ask for."""
    demand = _demand(item.marks)
    steps = min(len(question.steps) for question in run)
    gap = 1.5 * max(demand.fewest_steps - steps, 0) ** 2 + 0.7 * max(steps - demand.most_steps, 0)
    if partner:
        gap += 0.7 * abs(steps - len(partner.steps))
    return gap + 8 * any(bool(question.options) != bool(section.options) for question in run)
