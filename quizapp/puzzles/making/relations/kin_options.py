"""Asking how one person is related to another, with the wrong relations that students reach."""

from random import Random

from quizapp.puzzles.making.relations.family import Family, kin_of, route
from quizapp.puzzles.making.relations.family_tree import person
from quizapp.puzzles.making.relations.kin import (
    NAMED,
    SEX,
    SEXES,
    WAY,
    Kin,
    generations,
    is_kin,
    noun,
    seen_back,
    with_other_sex,
)
from quizapp.puzzles.making.relations.tracing import reading
from quizapp.puzzles.posed import Ask, Decoy
from quizapp.puzzles.stated import Line, say


def how_related(family: Family, who: str, random: Random) -> Ask:
    """The options are two pairs that differ in the same way, so the key is not the one most like the rest."""
    key, first = kin_of(family, who), next(iter(family))
    assert key is not None
    back = seen_back(key, family[first].sex or random.choice(SEXES))
    alike = [kin for kin in NAMED if len(kin) == len(key) and _ways(kin) != _ways(key)]
    rival = back if _ways(back) != _ways(key) and back in NAMED and random.random() < 0.7 else None
    rival = rival or random.choice(alike)
    step = random.randrange(len(key))
    paired = [_twin(key, step), rival, _twin(rival, step)]
    spare = [key[:-1], back, *random.sample(alike, len(alike))]
    decoys = [_decoy(kin, key, family, who) for kin in paired + spare if kin in NAMED and kin != key]
    asked = say("how-related", who=who, of=first)
    return Ask(asked, noun(key), decoys, [reading(family, who)])


def generation_gap(gap: int, who: str, of: str) -> Line:
    if abs(gap) > 1:
        return say("gap-above" if gap > 0 else "gap-below", who=who, of=of, count=say(f"count-{abs(gap)}"))
    return say(("gap-none", "gap-one-above", "gap-one-below")[gap], who=who, of=of)


def _ways(kin: Kin) -> list[str]:
    return [WAY[word] for word in kin]


def _twin(kin: Kin, step: int) -> Kin:
    """With one sex changed, or both of a couple."""
    twin = with_other_sex(kin, step)
    if twin in NAMED:
        return twin
    return with_other_sex(with_other_sex(kin, len(kin) - 1), len(kin) - 2)


def _decoy(kin: Kin, key: Kin, family: Family, who: str) -> Decoy:
    steps = route(family, who)
    first, shown = steps[0][0], noun(kin)
    if _ways(kin) == _ways(key):
        if kin[-1] != key[-1]:
            return Decoy(shown, "kin-sex-mistaken", say(f"why-{SEX[key[-1]]}", who=who))
        step = next(step for step in range(len(key)) if kin[step] != key[step])
        because = say("why-side", of=first, right=noun(key[: step + 1]), wrong=noun(kin[: step + 1]))
        return Decoy(shown, "kin-wrong-side", because)
    if any(kin == seen_back(key, sex) for sex in SEXES if family[first].sex in (None, sex)):
        return Decoy(shown, "kin-reversed", say("why-reversed", who=who, of=first))
    if kin == key[:-1] and isinstance(person(steps[-1][0]), str):
        because = say("why-short", who=who)
        return Decoy(shown, "kin-stopped-short", [is_kin(steps[-1][0], kin, first), because])
    if generations(kin) != generations(key):
        return Decoy(shown, "kin-generation-miscounted", generation_gap(generations(key), who, first))
    return Decoy(shown)
