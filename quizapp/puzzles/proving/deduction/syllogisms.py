"""Syllogisms, by which regions of a full Venn diagram must be empty and which must not."""

from itertools import combinations, product

from quizapp.puzzles.proving.deduction.verdicts import conclusions_in, right_options
from quizapp.puzzles.stated import Line, Redraw, Stated, Unsound

# Whether there is something that is in one class, and is or is not in another.
Fact = tuple[bool, str, bool, str]
_MEANINGS = {
    "all": [(False, False)],
    "no": [(False, True)],
    "some": [(True, True)],
    "some-not": [(True, False)],
    "few": [(True, True), (True, False)],
}


def check(stated: Stated) -> list[list[int]]:
    facts = [fact for line in stated.lines if line.key in _MEANINGS for fact in _facts(line)]
    if not _can_be(facts):
        raise Unsound("the statements contradict one another")
    first, second = (_ways(line, facts) for line in conclusions_in(stated))
    outcomes = {(x, y) for (x, one), (y, other) in product(first, second) if _can_be(facts + one + other)}
    subjects = [{line["a"].key, line["b"].key} for line in conclusions_in(stated)]
    return right_options(stated, outcomes, same_subjects=subjects[0] == subjects[1])


def _facts(line: Line) -> list[Fact]:
    meaning = _MEANINGS[line.key.removeprefix("can-")]
    return [(exists, line["a"].key, within, line["b"].key) for exists, within in meaning]


def _ways(conclusion: Line, facts: list[Fact]) -> list[tuple[bool, list[Fact]]]:
    """Each truth value that it might have, with what that would take. A possibility has only one."""
    [(exists, a, within, b)] = true = _facts(conclusion)
    false = [(not exists, a, within, b)]
    if not conclusion.key.startswith("can-"):
        return [(True, true), (False, false)]
    if not _can_be(facts + false):
        raise Redraw("papers disagree on whether a certainty is a possibility")
    return [(_can_be(facts + true), [])]


def _can_be(facts: list[Fact]) -> bool:
    """Fills every region that is not ruled out, and sees whether that gives all that must exist."""
    classes = sorted({name for _, a, _, b in facts for name in (a, b)})
    regions = [set(each) for size in range(len(classes)) for each in combinations(classes, size + 1)]
    for exists, a, within, b in facts:
        if not exists:
            regions = [region for region in regions if not (a in region and (b in region) == within)]
    needed = [(a, within, b) for exists, a, within, b in facts if exists] + [(a, True, a) for a in classes]
    return all(any(a in region and (b in region) == within for region in regions) for a, within, b in needed)
