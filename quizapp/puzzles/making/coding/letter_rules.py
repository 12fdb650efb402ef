"""The rules by which a word becomes a code of letters: first a new order, then a change to each letter."""

from dataclasses import dataclass
from random import Random

from quizapp.puzzles.making.alphabet import VOWELS, moved, opposite


@dataclass(frozen=True, slots=True)
class LetterRule:
    order: str = "same"
    change: str = "none"
    by: tuple[int, int] = (0, 0)  # the first move, and the other move or the rise

    def sources(self, length: int) -> list[int]:
        """For each place of the new order, the place in the word that its letter comes from."""
        places, half = list(range(length)), length // 2
        return {
            "same": places,
            "reversed": places[::-1],
            "pairs": [place ^ 1 for place in places],
            "halves": places[:half][::-1] + places[half:][::-1],
            "turned": places[half:] + places[:half],
        }[self.order]

    def ordered(self, word: str) -> str:
        return "".join(word[source] for source in self.sources(len(word)))

    def shifts(self, word: str) -> list[int]:
        first, other = self.by
        letters = self.ordered(word)
        if self.change == "alternate":
            return [self.by[place % 2] for place in range(len(letters))]
        if self.change == "vowels":
            return [first if letter in VOWELS else other for letter in letters]
        return [first + other * place for place in range(len(letters))]

    def code(self, word: str) -> str:
        letters = self.ordered(word)
        return opposite(letters) if self.change == "opposite" else moved(letters, self.shifts(word))


def draw_rule(level: int, random: Random) -> tuple[LetterRule, int]:
    """A rule, and the length of the words that it codes."""
    way = random.choice([1, -1])
    steady = LetterRule(change="steady", by=(way * random.randint(1, 4 if level > 1 else 3), 0))
    two_ways = (way * random.randint(1, 3), -way * random.randint(1, 3))
    rising = (way * random.randint(1, 3), way)
    order = random.choice(["pairs", "halves", "turned"])
    choices = {
        1: [(steady, 4), (steady, 4), (steady, 5), (LetterRule(change="opposite"), 4)],
        2: [
            (LetterRule(change="alternate", by=two_ways), random.choice([5, 6])),
            (LetterRule(change="rising", by=rising), 5),
            (LetterRule("reversed", "steady", (way * random.randint(1, 2), 0)), 5),
            (LetterRule(order), 6),
        ],
        3: [
            (LetterRule(order, "steady", steady.by), 6),
            (LetterRule("reversed", "rising", rising), 6),
            (LetterRule("reversed", "alternate", two_ways), 6),
            (LetterRule(random.choice(["reversed", "pairs"]), "opposite"), 6),
            (LetterRule(change="vowels", by=two_ways), 6),
        ],
    }
    return random.choice(choices[level])
