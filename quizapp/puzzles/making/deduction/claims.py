"""The forms of a syllogism's claims, and what the rules that students learn derive from them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quizapp.puzzles.stated import Line, say

ALL, NO, SOME, SOME_NOT = FORMS = ("all", "no", "some", "some-not")
FEW = "few"
_OPPOSITES = {ALL: SOME_NOT, SOME_NOT: ALL, NO: SOME, SOME: NO}
# From "a to b" and "b to c", the form of "a to c".
_JOINS = {(ALL, ALL): ALL, (ALL, NO): NO, (SOME, ALL): SOME, (SOME, NO): SOME_NOT}


class Proposition(NamedTuple):
    form: str
    a: str
    b: str

    @property
    def line(self) -> Line:
        return self.worded(self.form)

    @property
    def opposite(self) -> "Proposition":
        """True exactly when this is false."""
        return self._replace(form=_OPPOSITES[self.form])

    @property
    def parts(self) -> list["Proposition"]:
        return [self._replace(form=SOME), self._replace(form=SOME_NOT)] if self.form == FEW else [self]

    def worded(self, key: str) -> Line:
        return say(key, a=say(self.a), b=say(self.b))


# Each claim that is certain, with the one or two claims that it comes straight from. A statement has none.
Proofs = dict[Proposition, tuple[Proposition, ...]]


def derive(statements: Sequence[Proposition]) -> Proofs:
    """Breadth first, so each proof is a short one."""
    proofs: Proofs = dict.fromkeys(statements, ())
    known = list(statements)
    for place, claim in enumerate(known):
        found: list[tuple[Proposition, tuple[Proposition, ...]]] = [
            (each, (claim,)) for each in _restated(claim)
        ]
        for other in known[:place]:
            found += [(each, pair) for pair in ((claim, other), (other, claim)) for each in _joined(*pair)]
        for each, sources in found:
            if each not in proofs and each.a != each.b:
                proofs[each] = sources
                known.append(each)
    return proofs


def proof_of(claim: Proposition, proofs: Proofs) -> list[Proposition]:
    """The claims to establish on the way to it, itself last. Statements are not among them."""
    earlier = [step for source in proofs[claim] for step in proof_of(source, proofs)]
    return list(dict.fromkeys([*earlier, claim])) if proofs[claim] else []


def _restated(claim: Proposition) -> list[Proposition]:
    form, a, b = claim
    return {
        ALL: [Proposition(SOME, a, b), Proposition(SOME, b, a)],
        NO: [Proposition(NO, b, a), Proposition(SOME_NOT, a, b), Proposition(SOME_NOT, b, a)],
        SOME: [Proposition(SOME, b, a)],
        FEW: [Proposition(SOME, a, b), Proposition(SOME_NOT, a, b), Proposition(SOME, b, a)],
    }.get(form, [])


def _joined(one: Proposition, other: Proposition) -> Iterator[Proposition]:
    if one.b == other.a and (form := _JOINS.get((one.form, other.form))):
        yield Proposition(form, one.a, other.b)
    if (one.form, other.form) == (SOME_NOT, ALL):
        if one.b == other.b:
            yield Proposition(SOME_NOT, one.a, other.a)
        if one.a == other.a:
            yield Proposition(SOME_NOT, other.b, one.b)
