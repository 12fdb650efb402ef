"""Words coded as one number, which comes from the sum of their letters' places."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from quizapp.maths import tree
from quizapp.puzzles.making.alphabet import opposite, place
from quizapp.puzzles.making.coding.words import words_of
from quizapp.puzzles.making.near_numbers import decoys_round
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import say


@dataclass(frozen=True, slots=True)
class TotalRule:
    from_z: bool = False
    sign: str = ""  # what is then done to the sum, if anything
    by: int = 0  # with 0, by the number of letters

    def places(self, word: str) -> list[int]:
        return list(map(place, opposite(word) if self.from_z else word))

    def code(self, word: str) -> int:
        total, by = sum(self.places(word)), self.by or len(word)
        return {"": total, "+": total + by, "−": total - by, "×": total * by}[self.sign]

    @property
    def name(self) -> str:
        return {"+": "add", "−": "subtract", "×": "multiply"}[self.sign] + ("" if self.by else "-count")


def pose_total(level: int, random: Random) -> Posed:
    rule = _draw_rule(level, random)
    lengths = random.sample([3, 4], 2) if level == 1 else random.sample([3, 4, 5], 3)
    examples = [random.choice(words_of(length)) for length in sorted(lengths)]
    word = random.choice([each for each in words_of(level + 3) if each not in examples])
    key = rule.code(word)
    given = [(say("code-language"), *(say("coded", word=each, code=rule.code(each)) for each in examples))]
    decoys = decoys_round(key, list(_mistaken(rule, word, examples[0], random)), random)
    return Posed(given, [Ask(say("total-of", word=word), key, decoys, list(_moves(rule, examples, word)))])


def _draw_rule(level: int, random: Random) -> TotalRule:
    if level == 1:
        return TotalRule()
    steady = [TotalRule(False, random.choice("+−"), random.randint(1, 5)), TotalRule(False, "×", 2)]
    if level == 2:
        return random.choice([TotalRule(from_z=True), TotalRule(sign="+"), *steady])
    counted = TotalRule(True, random.choice("+−"))
    return random.choice([TotalRule(sign="×"), counted, replace(random.choice(steady), from_z=True)])


def _sum(rule: TotalRule, word: str) -> tree.Node:
    places = rule.places(word)
    items = [node for each in places for node in (tree.sign("+"), tree.number(str(each)))]
    return tree.row(*items[1:], tree.sign("="), tree.number(str(sum(places))))


def _finish(rule: TotalRule, word: str) -> tree.Node:
    total, by, code = (
        tree.number(str(n)) for n in (sum(rule.places(word)), rule.by or len(word), rule.code(word))
    )
    return tree.row(total, tree.sign(rule.sign), by, tree.sign("="), code)


def _moves(rule: TotalRule, examples: list[str], word: str) -> Iterator[Move]:
    first, codes = examples[0], [rule.code(each) for each in examples]
    sums = [sum(rule.places(each)) for each in examples]
    if rule.from_z:
        from_a = [TotalRule().code(each) for each in examples]
        yield Move(say("not-from-a", words=examples, sums=from_a, codes=codes))
    start = say("sum-from-z" if rule.from_z else "sum-from-a", word=first)
    yield Move(start, working=_sum(rule, first), value=sums[0])
    for each, total in zip(examples[1:], sums[1:], strict=True):
        yield Move(say("sum-again", word=each), working=_sum(rule, each), value=total)
    if rule.sign:
        counts = list(map(len, examples))
        yield Move(
            [
                say("sums-and-codes", sums=sums, codes=codes),
                say(f"rule-{rule.name}", by=rule.by, counts=counts),
            ]
        )
    else:
        yield Move(say("rule-sum"))
    yield Move(say("sum-asked", word=word), working=_sum(rule, word), value=sum(rule.places(word)))
    if rule.sign:
        last = say(f"last-{rule.name}", by=rule.by or len(word), word=word)
        yield Move(last, working=_finish(rule, word), value=rule.code(word))


def _mistaken(rule: TotalRule, word: str, first: str, random: Random) -> Iterator[Decoy]:
    places, key = rule.places(word), rule.code(word)
    facts = {"word": word, "places": places, "total": sum(places), "count": len(word), "code": key}
    if rule.sign:
        yield Decoy(sum(places), "coding-stopped-at-sum", say("coding-stopped-at-sum", **facts))
    if rule.sign and not rule.by:
        because = say("coding-count-copied", first=first, copied=len(first), **facts)
        yield Decoy(replace(rule, by=len(first)).code(word), "coding-count-copied", because)
    other_end = say("counts-from-z" if rule.from_z else "counts-from-a", **facts)
    yield Decoy(replace(rule, from_z=not rule.from_z).code(word), "coding-places-from-other-end", other_end)
    at = random.randrange(len(word))
    scale = (rule.by or len(word)) if rule.sign == "×" else 1
    if rule.from_z:
        because = say("from-26", letter=word[at], place=place(word[at]), right=places[at])
        yield Decoy(key - scale * len(word), "coding-opposite-from-26", because)
    because = say("coding-letter-left-out", letter=word[at], place=places[at], **facts)
    yield Decoy(key - scale * places[at], "coding-letter-left-out", because)
