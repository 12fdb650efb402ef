"""“She is the daughter of the only son of my mother”: a phrase that doubles back on itself."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from quizapp.puzzles.making.relations.family import (
    Family,
    draw_letters,
    founded,
    kin_of,
    reachable,
    with_tie,
)
from quizapp.puzzles.making.relations.family_tree import TreePlan, plan_tree
from quizapp.puzzles.making.relations.kin import NAMED, SEX, SEXES, WAY, Kin, Tie, noun
from quizapp.puzzles.making.relations.kin_options import how_related
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import Line, say


@dataclass(frozen=True, slots=True)
class _Hop:
    """One noun of the phrase, and where it leads."""

    said: Line
    reached: str
    kin: Kin  # from the speaker, and empty for the speaker
    returns: bool  # to someone who is already in the tree
    family: Family


def pose_pointing(nouns: int, random: Random) -> Posed:
    speaker, who = draw_letters(random)[:2]
    sex = random.choice(SEXES)
    hops = None
    while hops is None:
        hops = _follow(founded(speaker, sex), random.choices(list(WAY), k=nouns))
    family = _naming(hops[-1].family, hops[-1].reached, who)
    columns = plan_tree(family).columns
    plan = TreePlan({**columns, hops[-1].reached: columns[who]})
    moves = []
    for before, hop in zip([None, *hops], hops, strict=False):
        said = _explained(before, hop, speaker)
        last = hop is hops[-1]
        moves.append(Move(said, plan.picture(family if last else hop.family), tells=last))
    gaps = dict(zip(("first", "second", "third", "fourth"), (hop.said for hop in hops), strict=False))
    given = (
        say(f"points-{sex}", speaker=speaker, who=who),
        say(f"speech-{nouns}", speaker=speaker, who=who, **gaps),
    )
    return Posed([given, say("family-rules")], [how_related(family, who, random)], moves)


def _follow(family: Family, words: Sequence[str]) -> list[_Hop] | None:
    """None unless the phrase has one meaning, needs an "only", and does not end at the speaker."""
    here, hops, closed = next(iter(family)), [], []
    for place, word in enumerate(words, 1):
        way = WAY[word]
        met = [each for each in reachable(family, here, way) if each.sex == SEX[word]]
        if met and (way != "down" or len(met) > 1):
            return None
        if met:
            here = met[0].name
            closed.append(met[0])
        else:
            name = str(place)
            grown = with_tie(family, Tie(name, word, here))
            if grown is None or any((c.born_in, c.sex) == (grown[name].born_in, SEX[word]) for c in closed):
                return None
            family, here = grown, name
        kin = kin_of(family, here)
        if kin is None or (kin and kin not in NAMED):
            return None
        hops.append(_Hop(say(f"only-{word}") if met else noun((word,)), here, kin, bool(met), family))
    return hops if closed and hops[-1].kin else None


def _naming(family: Family, unnamed: str, letter: str) -> Family:
    names = {name: letter if name == unnamed else name for name in family}
    return {
        names[name]: replace(each, name=names[name], via=each.via and (names[each.via[0]], each.via[1]))
        for name, each in family.items()
    }


def _explained(before: _Hop | None, hop: _Hop, speaker: str) -> list[Line]:
    if before is None:
        return [say("start-at-my", speaker=speaker, kin=hop.said)]
    step = say("next-noun", kin=hop.said)
    if not hop.kin:
        return [step, say("back-at-speaker", speaker=speaker, kin=hop.said)]
    return [step, say("back-at" if hop.returns else "arrives-at", speaker=speaker, kin=noun(hop.kin))]
