"""A line or a cell, with what plain text would lose: how it looks, its pictures, and what was unreadable."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from quizapp.figures.illustration import Illustration

OBJECT = "\ufffc"  # stands in the text for a picture or a loss
PLAIN: frozenset[str] = frozenset()
HEADING, STRUCK = "heading", "struck"

_LOOK_ALIKES = str.maketrans("\xa0\u2009\u202f\u3000（）：．", "    ():.")
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffc]")


@dataclass(frozen=True, slots=True)
class Loss:
    """Something that could not be read, with a sentence that tells the teacher so."""

    sentence: str


Trait = frozenset[str] | Illustration | Loss


@dataclass(frozen=True, slots=True)
class Styled:
    text: str = ""
    traits: tuple[Trait, ...] = ()  # one for each character, or none at all

    def __getitem__(self, part: slice) -> "Styled":
        return Styled(self.text[part], self.traits[part])

    def __bool__(self) -> bool:
        return bool(self.text.strip())

    @property
    def words(self) -> str:
        lines = (" ".join(line.split()) for line in self.text.replace(OBJECT, "").split("\n"))
        return "\n".join(filter(None, lines))

    @property
    def looks(self) -> frozenset[str]:
        """Those of most of its characters, such as "bold" or "colour FF0000"."""
        pairs = zip(self.text, self.traits, strict=False)
        seen = [trait for letter, trait in pairs if isinstance(trait, frozenset) and not letter.isspace()]
        counts = Counter(look for trait in seen for look in trait)
        return frozenset(look for look, count in counts.items() if count * 2 > len(seen))

    @property
    def pictures(self) -> list[Illustration]:
        return [trait for trait in self.traits if isinstance(trait, Illustration)]

    @property
    def losses(self) -> list[str]:
        found = [trait.sentence for trait in self.traits if isinstance(trait, Loss)]
        if any(isinstance(trait, frozenset) and STRUCK in trait for trait in self.traits):
            found.append("Some words are struck out. Check whether they belong.")
        return found

    def stripped(self) -> "Styled":
        return self[len(self.text) - len(self.text.lstrip()) : len(self.text.rstrip())]

    def rewritten(self, pattern: str, write: Callable[[re.Match[str]], str]) -> "Styled":
        parts, start = [], 0
        for found in re.finditer(pattern, self.text):
            new = write(found)
            parts += [
                self[start : found.start()],
                Styled(new, (self[slice(*found.span())].looks,) * len(new)),
            ]
            start = found.end()
        return joined([*parts, self[start:]]) if parts else self

    def split(self, separator: str) -> list["Styled"]:
        parts, start = [], 0
        for found in re.finditer(separator, self.text):
            parts.append(self[start : found.start()])
            start = found.end()
        return [*parts, self[start:]]


def styled(text: str, looks: frozenset[str] = PLAIN) -> Styled:
    if not text.isascii():
        text = text.translate(_LOOK_ALIKES)
    text = _UNSEEN.sub("", text)
    return Styled(text, (looks,) * len(text) if looks else ())


def embedded(thing: Illustration | Loss) -> Styled:
    return Styled(OBJECT, (thing,))


def lost(sentence: str) -> Styled:
    return embedded(Loss(sentence))


def joined(parts: Iterable[Styled], separator: str = "") -> Styled:
    listed = list(parts)
    text = separator.join(part.text for part in listed)
    if not any(part.traits for part in listed):
        return Styled(text)
    traits: list[Trait] = []
    for part in listed:
        traits += part.traits or (PLAIN,) * len(part.text)
        traits += (PLAIN,) * len(separator)
    return Styled(text, tuple(traits[: len(text)]))
