"""Are these comparisons enough to tell who holds one place?"""

from collections.abc import Sequence
from itertools import combinations, permutations
from random import Random

from quizapp.puzzles.making.relations.ordering import chain, fill_places
from quizapp.puzzles.making.relations.orders import (
    MEASURES,
    AvoidsPlace,
    HoldsPlace,
    OrderClue,
    OrderFact,
    Outranks,
    draw_order,
    fitting_orders,
    rank,
    worded,
)
from quizapp.puzzles.making.sufficiency.verdicts import VERDICTS, Weighing, draw_pair, judged
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import Redraw, say


def pose_order(level: int, verdict: str, random: Random) -> Posed:
    measure, order = random.choice(MEASURES), draw_order(3 + level, random)
    people, size = sorted(order), len(order)
    depth = random.choice({1: (0,), 2: (0, 1), 3: (1, 2)}[level])
    goal = random.choice([depth, size - 1 - depth])
    compared = [Outranks(order[a], order[b]) for a, b in combinations(range(size), 2) if b - a <= 2]
    placed: list[OrderFact] = [HoldsPlace(who, place) for place, who in enumerate(order) if place != goal]
    placed += [AvoidsPlace(who, goal) for who in order if who != order[goal]]

    def draw() -> list[OrderFact]:
        places = random.randint(level // 3, min(level, 2))
        facts = [*random.sample(placed, places), *random.sample(compared, size - 1 - places)]
        return draw() if _repeats_itself(facts, size) else facts

    def settles(facts: list[OrderFact]) -> bool:
        return all(fitting[goal] == order[goal] for fitting in fitting_orders(people, facts))

    one, other = (worded(measure, size, facts, random) for facts in draw_pair(verdict, draw, settles))
    if any(HoldsPlace(order[goal], goal) in clue.facts for clue in one + other):
        raise Redraw("a clue gives the answer outright")
    tested = [one, other] if any(VERDICTS[verdict][:2]) else [one, other, _joined(one, other)]
    opening = [
        say(f"{measure}-group", people=people),
        say("question", question=say(f"{measure}-who", rank=rank(measure, goal, size))),
    ]
    statements = [[clue.line for clue in clues] for clues in (one, other)]
    return judged(verdict, opening, statements, [_weigh(measure, people, goal, clues) for clues in tested])


def _repeats_itself(facts: Sequence[OrderFact], size: int) -> bool:
    """Two facts about one person's place, three comparisons among three people, or a fact given away."""
    fixed = [fact.who for fact in facts if not isinstance(fact, Outranks)]
    pairs = [{fact.who, fact.other} for fact in facts if isinstance(fact, Outranks)]
    return (
        len(set(fixed)) < len(fixed)
        or set(fixed) in pairs
        or any(len(a | b | c) == 3 for a, b, c in combinations(pairs, 3))
        or any(_gives_away(one, other, size) for one, other in permutations(facts, 2))
    )


def _gives_away(one: OrderFact, other: OrderFact, size: int) -> bool:
    """As "P is the tallest" does "P is taller than Q", and that does "Q is not the tallest"."""
    if isinstance(one, HoldsPlace) and isinstance(other, Outranks):
        return one in (HoldsPlace(other.who, 0), HoldsPlace(other.other, size - 1))
    return isinstance(one, Outranks) and other in (AvoidsPlace(one.other, 0), AvoidsPlace(one.who, size - 1))


def _joined(one: list[OrderClue], other: list[OrderClue]) -> list[OrderClue]:
    known = [fact for clue in one for fact in clue.facts]
    return one + [clue for clue in other if not all(fact in known for fact in clue.facts)]


def _weigh(measure: str, people: Sequence[str], goal: int, clues: Sequence[OrderClue]) -> Weighing:
    facts, wanted = [fact for clue in clues for fact in clue.facts], rank(measure, goal, len(people))
    first, *others = fitting_orders(people, facts)
    rivals = [order for order in others if order[goal] != first[goal]]
    if not rivals:
        moves = fill_places(measure, people, clues, goal, whole=False)
        return Weighing(moves, say(f"{measure}-is", who=first[goal], rank=wanted))
    rival = min(rivals, key=lambda order: sum(a != b for a, b in zip(order, first, strict=True)))
    shown = say("two-orders", top=say(f"{measure}-top"), one=chain(first), other=chain(rival))
    return Weighing([Move(shown)], say("two-people", one=first[goal], other=rival[goal]))
