"""Fitting a paper that a teacher has worked on to new settings, at the least cost to her work.

The caller draws a fresh paper for the new settings. Each question that stays takes the place of the fresh
one that is most like it, and the fresh ones that are left over fill the gaps.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from quizapp.questions.question import Question
from quizapp.questions.sets import runs

_LIKENESSES: tuple[Callable[[Question, Question], bool], ...] = (
    lambda old, new: not old.identity.isdisjoint(new.identity),
    lambda old, new: (old.template, old.level) == (new.template, new.level),
    lambda old, new: old.template == new.template,
    lambda old, new: (old.skill, old.level) == (new.skill, new.level),
    lambda old, new: old.skill == new.skill,
    lambda old, new: old.level == new.level,
    lambda old, new: True,
)


def edit_key(template: str, seed: int | None) -> str:
    """How a draft remembers that a teacher chose or placed a question. Those on one stimulus share it."""
    return f"{template}:{seed}"


def keys_changed(before: Sequence[Question], after: Sequence[Question]) -> set[str]:
    """Of the questions that an edit has drawn or moved. A removal leaves nothing to remember."""
    pairs = zip(before, after, strict=True) if len(before) == len(after) else ()
    return {edit_key(new.template, new.seed) for old, new in pairs if old != new}


@dataclass(frozen=True, slots=True)
class NewSettings:
    """How they differ from those that the paper was drawn for, apart from its length."""

    kinds: Collection[str] | None = None  # the templates that may now be asked, if those have changed
    other_levels: bool = False

    def allows(self, old: Question) -> bool:
        return self.kinds is None or old.template in self.kinds

    def lets_stand_for(self, old: Question, new: Question) -> bool:
        """A question that she has not touched gives way to what was newly asked for."""
        if new.fixed and not old.fixed:
            return False
        as_hard = (old.level, bool(old.options)) == (new.level, bool(new.options))
        return (old.skill == new.skill or self.kinds is None) and (as_hard or not self.other_levels)


def refit(
    old: Sequence[Question], keys: Collection[str], fresh: Sequence[Question], settings: NewSettings
) -> list[int]:
    """The new paper, as places in `old` followed by `fresh`. It is as long as `fresh`.

    A question with one of the `keys` leaves only if its kind is no longer wanted, or there is no room.
    """
    edited = {place for place, each in enumerate(old) if edit_key(each.template, each.seed) in keys}
    staying, spare = _matched(old, edited, fresh, settings)
    both = [*old, *fresh]
    added = [[len(old) + spare[each] for each in run] for run in runs([fresh[place] for place in spare])]
    found: list[list[int]] = []
    gaps = 0
    for run in runs(old):
        kept = [place for place in run if place in staying]
        gaps += len(run) - len(kept)
        # The later questions on a stimulus join the earlier ones.
        for rest in [each for each in added if kept and len(runs([old[kept[-1]], both[each[0]]])) == 1]:
            added.remove(rest)
            kept = sorted(kept + rest, key=lambda place: both[place].part or 0)
        found += [kept] * bool(kept)
        while added and gaps >= len(added[0]):
            gaps -= len(added[0])
            found.append(added.pop(0))
    found += added
    levels = [question.level for question in old]
    if not edited and levels == sorted(levels):
        found.sort(key=lambda run: both[run[0]].level)
    return [place for run in found for place in run]


def _matched(
    old: Sequence[Question], edited: Collection[int], fresh: Sequence[Question], settings: NewSettings
) -> tuple[set[int], list[int]]:
    """The places in `old` that stay, and those in `fresh` that nothing stands for."""
    wanted = [place for place, question in enumerate(old) if settings.allows(question)]
    hers = [place for place in wanted if place in edited][: len(fresh)]
    others = [place for place in wanted if place not in edited]
    staying: set[int] = set()
    spare = list(range(len(fresh)))
    topics = Counter(question.topic for question in fresh)
    for alike in _LIKENESSES:
        for place in (*hers, *others):
            if place in staying or (place in others and len(staying.union(hers)) == len(fresh)):
                continue
            fitting = [
                each
                for each in spare
                if alike(old[place], fresh[each])
                and (place in hers or settings.lets_stand_for(old[place], fresh[each]))
            ]
            if fitting:
                # From the fullest topic, so that a new one is not crowded out, and from the end of a set.
                taken = max(fitting, key=lambda each: (topics[fresh[each].topic], each))
                topics[fresh[taken].topic] -= 1
                spare.remove(taken)
                staying.add(place)
    return staying, spare
