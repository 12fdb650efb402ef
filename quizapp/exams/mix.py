"""Which kinds of question a paper asks, and how many of each."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, cycle, islice
from math import ceil, floor
from random import Random
from typing import Literal, NamedTuple, TypeVar

from quizapp.questions.catalogue import Catalogue
from quizapp.questions.source import QuestionSource

Key = TypeVar("Key")
SetLengths = Literal["whole", "uneven", "single"]


class Portion(NamedTuple):
    """One question of a kind, or several on one stimulus."""

    template: QuestionSource
    questions: int = 1


@dataclass(frozen=True, slots=True)
class PaperMix:
    # Shares of topics, or of kinds that the exam asks again and again. With none, topics go by weight.
    blueprint: Mapping[str, float] | None = None
    seen: Collection[str] = ()  # kinds that come only when their topic has no other
    # Under a blueprint, kinds that make sets come in whole sets, in shorter ones too, or a question each.
    sets: SetLengths = "whole"
    small: Collection[str] = ()  # topics that the exam asks at the lowest level


@dataclass(frozen=True, slots=True)
class QuestionPool:
    """What one section is drawn from."""

    templates: Sequence[QuestionSource]
    mix: PaperMix = PaperMix()


def choose_kinds(
    catalogue: Catalogue, pool: Sequence[QuestionSource], total: int, mix: PaperMix, rng: Random
) -> list[Portion]:
    # Sorting by an exponential draw over the weight is a weighted sample without replacement.
    ranked = sorted(pool, key=lambda t: (t.id in mix.seen, rng.expovariate(1) / max(t.weight, 1e-9)))
    if mix.blueprint and (portions := _by_blueprint(ranked, total, mix, rng)):
        return portions
    return _by_weight(catalogue, ranked, total, rng)


def share_out(weights: Mapping[Key, float], total: int, rng: Random) -> Counter[Key]:
    """Each key gets its exact share rounded up or down, and on average exactly its share."""
    edges = list(accumulate(map(Fraction, weights.values()), initial=Fraction(0)))
    offset = Fraction(rng.random())
    cuts = [floor(edge * total / edges[-1] + offset) for edge in edges]
    return +Counter({key: high - low for key, low, high in zip(weights, cuts, cuts[1:], strict=False)})


def _by_blueprint(ranked: Sequence[QuestionSource], total: int, mix: PaperMix, rng: Random) -> list[Portion]:
    """A topic of sets gets whole sets if its share is near one or more. The others share what is left."""
    blueprint = mix.blueprint or {}
    lines: dict[str, list[QuestionSource]] = {}
    for template in ranked:
        lines.setdefault(template.id if template.id in blueprint else template.topic, []).append(template)
    shares = {name: share for name, share in blueprint.items() if name in lines}
    counts: Counter[str] = Counter()
    for name, share in shares.items():
        size = min(_set_size(template, mix) for template in lines[name])
        if size > 1 and (sets := total * share / sum(shares.values()) / size) >= 0.8:
            wanted = round(sets) * size if mix.sets == "whole" else round(sets * size)
            counts[name] = min(wanted, total - counts.total())
    if shares:
        others = {name: share for name, share in shares.items() if name not in counts}
        counts += share_out(others or shares, total - counts.total(), rng)
    return [portion for name, count in counts.items() for portion in _filled(lines[name], count, mix)]


def _set_size(template: QuestionSource, mix: PaperMix) -> int:
    return 1 if mix.sets == "single" else template.set_size


def _filled(templates: Sequence[QuestionSource], count: int, mix: PaperMix) -> Iterator[Portion]:
    """Sets are as near in length as they can be: 16 questions are four fours, not three fives and a one."""
    for template in cycle(templates):
        if count <= 0:
            return
        length = ceil(count / ceil(count / _set_size(template, mix)))
        yield Portion(template, length)
        count -= length


def _by_weight(
    catalogue: Catalogue, ranked: Sequence[QuestionSource], total: int, rng: Random
) -> list[Portion]:
    """Every kind comes once before any comes again."""
    weights = {template.topic: catalogue.topics[template.topic].weight for template in ranked}
    rounds, rest = divmod(total, len(ranked))
    chosen = list(ranked) * rounds
    for topic, count in _topic_counts(weights, Counter(t.topic for t in ranked), rest, rng).items():
        chosen += islice((template for template in ranked if template.topic == topic), count)
    in_sets: dict[str, list[QuestionSource]] = {}
    for template in chosen:
        if template.set_size > 1:
            in_sets.setdefault(template.skill, []).append(template)
    singles = [Portion(template) for template in chosen if template.set_size == 1]
    return singles + [portion for places in in_sets.values() for portion in _as_sets(places)]


def _as_sets(places: Sequence[QuestionSource]) -> list[Portion]:
    """A skill's places go to as few sets as hold them, so that nobody reads a new chart for each question."""
    count = ceil(len(places) / min(template.set_size for template in places))
    return [Portion(places[start], len(places[start::count])) for start in range(count)]


def _topic_counts(weights: Mapping[str, float], room: Counter[str], total: int, rng: Random) -> Counter[str]:
    """Topics by weight; one that runs out of templates passes its places to the others."""
    counts: Counter[str] = Counter()
    while left := total - counts.total():
        open_topics = {topic: max(weights[topic], 1e-9) for topic in weights if counts[topic] < room[topic]}
        counts = (counts + share_out(open_topics, left, rng)) & room
    return counts
