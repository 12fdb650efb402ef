"""Blood relations, plain or coded. An answer must hold in every family that fits."""

from collections.abc import Mapping, Sequence

from quizapp.puzzles.proving.relations.families import Claim, claim_of, families_that_fit, nouns_of
from quizapp.puzzles.stated import Line, Shown, Stated, Unsound

_Relation = tuple[str, ...]


def check_chain(stated: Stated) -> list[list[int]]:
    (((asked,), options),) = stated.questions
    claims = [claim for line in stated.lines if (claim := _claim(line))]
    sexes = {
        line["speaker"]: line.key == "points-male" for line in stated.lines if line.key.startswith("points-")
    }
    return [_naming(claims, sexes, asked, options, stated.thorough)]


def check_coded(stated: Stated) -> list[list[int]]:
    ((lines, options),) = stated.questions
    code = {line["sign"]: line for line in stated.lines if line.key == "means"}
    asked = lines[-1]
    if asked.key == "how-related":
        return [_naming(_decoded(lines[0]["expression"]["terms"], code), {}, asked, options, stated.thorough)]
    right = []
    for place, option in enumerate(options):
        if isinstance(option, Line):
            terms = option["terms"]
        else:
            terms = [option if term == "?" else term for term in asked["expression"]["terms"]]
        if _relation(_decoded(terms, code), {}, asked) == nouns_of(asked["kin"]):
            right.append(place)
    return [right]


def _naming(
    claims: Sequence[Claim], sexes: Mapping[str, bool], asked: Line, options: Sequence[Shown], thorough: bool
) -> list[int]:
    relation = _relation(claims, sexes, asked)
    if relation is None:
        raise Unsound("the clues do not settle the relation")
    for claim in claims if thorough else ():
        if _relation([other for other in claims if other is not claim], sexes, asked):
            raise Unsound(f"{claim} is not needed")
    return [
        n for n, option in enumerate(options) if isinstance(option, Line) and nouns_of(option) == relation
    ]


def _relation(claims: Sequence[Claim], sexes: Mapping[str, bool], asked: Line) -> _Relation | None:
    """None unless some family fits, and all that fit agree."""
    found = {
        family.relation(asked["who"], asked["of"])
        for family in families_that_fit(claims)
        if all(family.place_of(name) is None or family.is_male(name) == male for name, male in sexes.items())
    }
    return found.pop() if len(found) == 1 else None


def _claim(line: Line) -> Claim | None:
    if line.key.startswith("speech-"):
        gaps = [gap for gap in ("first", "second", "third", "fourth") if gap in line.gaps]
        return Claim(
            line["who"], tuple(word for gap in gaps for word in nouns_of(line[gap])), line["speaker"]
        )
    return claim_of(line) if line.key == "is-kin" else None


def _decoded(terms: Sequence[str], code: Mapping[str, Line]) -> list[Claim]:
    claims = []
    for left, sign, right in zip(terms[:-1:2], terms[1::2], terms[2::2], strict=True):
        meaning = code[sign]
        actual = {meaning["left"]: left, meaning["right"]: right}
        claims.append(Claim(actual[meaning["who"]], nouns_of(meaning["kin"]), actual[meaning["of"]]))
    return claims
