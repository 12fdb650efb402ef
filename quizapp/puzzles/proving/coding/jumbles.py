"""Checks codes that are in any order, by searching for a whole dictionary in which an option is right."""

from collections.abc import Mapping, Sequence

from quizapp.puzzles.stated import Stated, Unsound

_Clue = tuple[Sequence[str], Sequence[str]]


def check_sentences(stated: Stated) -> list[list[int]]:
    clues = [(line["text"].split(), line["other"].split()) for line in stated.lines if line.key == "sentence"]
    [((asked,), _)] = stated.questions
    return _judged(stated, [(codes, words) for words, codes in clues] if asked.key == "word-for" else clues)


def check_jumbled_digits(stated: Stated) -> list[list[int]]:
    return _judged(stated, [(line["word"], line["code"]) for line in stated.lines if line.key == "coded"])


def _judged(stated: Stated, clues: Sequence[_Clue]) -> list[list[int]]:
    [((asked,), options)] = stated.questions
    targets = asked["target"].split()
    possible = [_possible(target, clues) for target in targets]
    for target, codes in zip(targets, possible, strict=True):
        if len(codes) != 1:
            raise Unsound(f"{target} can be matched with {len(codes)} codes")
    for place in range(len(clues)) if stated.thorough else ():
        if all(len(_possible(target, [*clues[:place], *clues[place + 1 :]])) == 1 for target in targets):
            raise Unsound(f"statement {place + 1} is not needed")
    answer = sorted(codes[0] for codes in possible)
    return [[place for place, option in enumerate(options) if sorted(str(option).split()) == answer]]


def _possible(target: str, clues: Sequence[_Clue]) -> list[str]:
    if any(len(words) != len(codes) for words, codes in clues):
        return []
    allowed: dict[str, list[str]] = {}
    for words, codes in clues:
        for word in words:
            allowed[word] = [code for code in allowed.get(word, codes) if code in codes]
    return [code for code in allowed.get(target, []) if _can_all_differ(allowed | {target: [code]})]


def _can_all_differ(allowed: Mapping[str, Sequence[str]]) -> bool:
    """Each word takes a free code, or one whose holder can move to another."""
    holders: dict[str, str] = {}

    def settle(word: str, tried: set[str]) -> bool:
        for code in allowed[word]:
            if code not in tried:
                tried.add(code)
                if code not in holders or settle(holders[code], tried):
                    holders[code] = word
                    return True
        return False

    return all(settle(word, set()) for word in allowed)
