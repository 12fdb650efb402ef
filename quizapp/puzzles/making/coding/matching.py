"""Groups whose codes are jumbled, and how one member is matched by seeing which groups hold it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from quizapp.puzzles.posed import Ask, Decoy, Move
from quizapp.puzzles.stated import Line, say


@dataclass(frozen=True, slots=True)
class Statement:
    """The words of a sentence or the letters of a word, and their codes as printed, or the reverse."""

    members: tuple[str, ...]
    matches: tuple[str, ...]
    between: str

    def turned(self) -> "Statement":
        return Statement(self.matches, self.members, self.between)

    @property
    def facts(self) -> dict[str, str]:
        return {"text": self.between.join(self.members), "other": self.between.join(self.matches)}


def singled_out(target: str, groups: Sequence[Sequence[str]]) -> bool:
    """Whether nothing else is in just the same groups."""
    holding = [set(group) for group in groups if target in group]
    others = [group for group in groups if target not in group]
    return bool(holding) and set.intersection(*holding).difference(*others) == {target}


def needs_all(target: str, groups: Sequence[Sequence[str]]) -> bool:
    """Whether the groups single out the target, and would not if any one were missing."""
    fewer = ([*groups[:place], *groups[place + 1 :]] for place in range(len(groups)))
    return singled_out(target, groups) and not any(singled_out(target, kept) for kept in fewer)


def ask_match(asked: Line, target: str, statements: Sequence[Statement], sought: str, random: Random) -> Ask:
    """`sought` is "code" or "word", and chooses the sentences of the solution."""
    start, *rest = sorted(statements, key=lambda statement: target not in statement.members)
    left = list(start.matches)
    moves = [Move(say(f"{sought}-start", target=target, left=left, **start.facts))]
    for statement in rest:
        holds = target in statement.members
        kept = [match for match in left if (match in statement.matches) == holds]
        if kept == left:
            continue
        left = kept
        step = say(f"{sought}-keep" if holds else f"{sought}-remove", target=target, **statement.facts)
        moves.append(Move([step, say("leaves", left=left)], tells=len(left) == 1))
    [key] = left
    moves.append(Move(say(f"{sought}-found", target=target, match=key)))
    return Ask(asked, key, list(_decoys(target, key, [start, *rest], random)), moves)


def _decoys(target: str, key: str, statements: Sequence[Statement], random: Random) -> Iterator[Decoy]:
    """Those that share a statement with the key come first."""
    holding = [statement for statement in statements if target in statement.members]
    close = dict.fromkeys(match for statement in holding for match in statement.matches)
    every = dict.fromkeys(match for statement in statements for match in statement.matches)
    for match in random.sample(list(close), len(close)) + random.sample(list(every), len(every)):
        if match == key:
            continue
        against = next(each for each in statements if (target in each.members) != (match in each.matches))
        mistake = "coding-match-missing" if target in against.members else "coding-match-elsewhere"
        because = say(mistake, target=target, match=match, **against.facts)
        if holding[0].matches[holding[0].members.index(target)] == match:
            yield Decoy(match, "coding-matched-by-place", [say("jumbled"), because])
        else:
            yield Decoy(match, mistake, because)
