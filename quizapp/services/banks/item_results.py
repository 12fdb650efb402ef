"""How each fixed question has fared, and which may have the wrong key."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import Connection, select

from quizapp.services.attempt_log.learner_model import load_models
from quizapp.services.attempt_log.write import fixed_key
from quizapp.services.banks.records import FIXED, BankItem
from quizapp.store.tables.attempts import attempts

FEWEST_TO_DOUBT = 8  # students who have answered
FEWEST_AGREEING = 3  # of the stronger ones, on one other answer
_KEYS_IN_A_QUERY = 500


@dataclass(frozen=True, slots=True)
class Doubt:
    """More of the stronger students gave one other answer than gave the key."""

    answer: int | str  # an option's place, or what was typed
    agreeing: int
    stronger: int


@dataclass(frozen=True, slots=True)
class ItemResult:
    answered: int
    right: int
    picked: Counter[int]  # by the option's place
    doubt: Doubt | None


class _Try(NamedTuple):
    learner_id: int
    answer: int | str | None
    correct: bool


def results_of(connection: Connection, items: Sequence[BankItem]) -> dict[int, dict[int, ItemResult]]:
    """By item, then by place in its set from 1. Each student's first answer since the last edit counts."""
    places = {
        fixed_key(item.source_id, part): (item, part)
        for item in items
        if item.kind == FIXED
        for part in range(1, len(item.content["questions"]) + 1)
    }
    keys, tries = list(places), defaultdict[str, dict[int, _Try]](dict)
    columns = attempts.c["fixed_key", "learner_id", "option", "typed", "correct", "answered_at"]
    for start in range(0, len(keys), _KEYS_IN_A_QUERY):
        batch = attempts.c.fixed_key.in_(keys[start : start + _KEYS_IN_A_QUERY])
        for row in connection.execute(select(*columns).where(batch).order_by(attempts.c.id)):
            item = places[row.fixed_key][0]
            if row.answered_at >= item.changed_at and row.learner_id != item.owner_id:
                answer = "".join(row.typed.split()) if row.typed else row.option
                tries[row.fixed_key].setdefault(row.learner_id, _Try(row.learner_id, answer, row.correct))
    judged = {who for each in tries.values() if len(each) >= FEWEST_TO_DOUBT for who in each}
    tallies = {who: model.tally for who, model in load_models(connection, judged).items()} if judged else {}
    counts = {who: (tally.earned, tally.answered) for who, tally in tallies.items()}
    results: dict[int, dict[int, ItemResult]] = {}
    for key, first in tries.items():
        item, part = places[key]
        picked = Counter(each.answer for each in first.values() if isinstance(each.answer, int))
        right = sum(each.correct for each in first.values())
        results.setdefault(item.id, {})[part] = ItemResult(
            len(first), right, picked, _doubt(first.values(), counts)
        )
    return results


def _doubt(tries: Collection[_Try], counts: dict[int, tuple[int, int]]) -> Doubt | None:
    if len(tries) < FEWEST_TO_DOUBT:
        return None

    def strength(each: _Try) -> float:
        """On every other question, and near a half while there are few."""
        earned, answered = counts[each.learner_id]
        return (earned - each.correct + 1) / (answered + 1)

    stronger = sorted(tries, key=strength, reverse=True)[: max(len(tries) // 3, FEWEST_AGREEING + 1)]
    others = Counter(each.answer for each in stronger if not each.correct and each.answer is not None)
    for answer, agreeing in others.most_common(1):
        if agreeing >= FEWEST_AGREEING and agreeing > sum(each.correct for each in stronger):
            return Doubt(answer, agreeing, len(stronger))
    return None
