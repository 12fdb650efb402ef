"""Are these clues enough to tell how two people are related?"""

from collections.abc import Sequence
from random import Random

from quizapp.puzzles.making.relations.family import (
    Family,
    draw_letters,
    draw_ties,
    founded,
    kin_of,
    reachable,
    route,
    with_sex,
    with_tie,
)
from quizapp.puzzles.making.relations.family_tree import plan_tree
from quizapp.puzzles.making.relations.kin import NAMED, SEXES, WORDS, Kin, Tie, is_kin, noun
from quizapp.puzzles.making.relations.tracing import links
from quizapp.puzzles.making.sufficiency.verdicts import VERDICTS, Weighing, draw_pair, judged
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import Redraw, say


def pose_family(level: int, verdict: str, random: Random) -> Posed:
    names = draw_letters(random)[: level + 2]
    of, who = names[0], random.choice(names[2:])
    family = draw_ties(names, random, forwards=0.5)[1]
    for name in names:
        family = with_sex(family, name, random.choice(SEXES)) or family
    if kin_of(family, who) not in NAMED or len(route(family, who)) > 2:
        raise Redraw("the relation is too distant")
    true = [
        Tie(each.name, WORDS[way][each.sex], name)
        for name in names
        for way in WORDS
        for each in reachable(family, name, way)
        if each.sex and {each.name, name} != {who, of}
    ]
    if len(_pairs(true)) <= level:
        raise Redraw("too little can be said of the family")

    def draw() -> list[Tie]:
        ties = random.sample(true, level)
        return ties if len(_pairs(ties)) == level else draw()

    def settles(ties: list[Tie]) -> bool | None:
        """Knowing "uncle" but not on which side is enough for some books, so it is never asked."""
        if not {who, of} <= {name for tie in ties for name in (tie.who, tie.of)}:
            return False if level < 3 else None
        known = _known(of, ties)
        if who not in known:
            return False
        relations = _relations(known, who)
        return len(relations) == 1 if relations else None

    one, other = draw_pair(verdict, draw, settles)
    tested = [one, other] if any(VERDICTS[verdict][:2]) else [one, other, one + other]
    opening = [say("question", question=say("how-related", who=who, of=of)), say("family-rules")]
    statements = [[tie.line for tie in ties] for ties in (one, other)]
    return judged(verdict, opening, statements, [_weigh(who, of, ties) for ties in tested])


def _pairs(ties: Sequence[Tie]) -> set[frozenset[str]]:
    return {frozenset((tie.who, tie.of)) for tie in ties}


def _known(first: str, ties: Sequence[Tie]) -> Family:
    """Those whom the ties join to `first`. The ties are all true, so none can fail."""
    family, left = founded(first), list(ties)
    while tie := next((tie for tie in left if tie.who in family or tie.of in family), None):
        left.remove(tie)
        family = with_tie(family, tie) or family
    return family


def _relations(family: Family, who: str) -> list[Kin]:
    """One for each sex that `who` may have. None at all if the sex of someone on the way is not known."""
    cases = (with_sex(family, who, sex) for sex in SEXES)
    on_the_way = all(family[start].sex for start, _, _ in route(family, who)[1:])
    return [kin for case in cases if on_the_way and case and (kin := kin_of(case, who))]


def _weigh(who: str, of: str, ties: Sequence[Tie]) -> Weighing:
    for name in (who, of):
        if not any(name in (tie.who, tie.of) for tie in ties):
            return Weighing([], say("not-named", who=name))
    family = _known(of, ties)
    picture = plan_tree(family).picture(family)
    if who not in family:
        return Weighing([Move(say("draw-joined", of=of), picture)], say("not-joined", who=who, of=of))
    outright = [tie.who for tie in ties]
    inferred = [end for _, _, end in route(family, who) if family[end].sex and end not in outright]
    said = [say("draw-tree"), *(say(f"must-be-{family[name].sex}", who=name) for name in inferred)]
    relations = _relations(family, who)
    if len(relations) == 1:
        path = links(family, who) if len(relations[0]) > 1 else [say("same-parents")]
        return Weighing([Move([*said, *path], picture)], is_kin(who, relations[0], of))
    open_to = say("two-relations", who=who, of=of, one=noun(relations[0]), other=noun(relations[1]))
    return Weighing([Move([*said, say("why-unsexed", who=who)], picture)], open_to)
