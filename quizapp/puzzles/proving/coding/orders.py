"""Checks dictionary order, and questions on a rearranged word or number."""

from string import ascii_uppercase

from quizapp.puzzles.stated import Line, Stated, Unsound

_ORDERS = {
    "word-up": ascii_uppercase,
    "word-down": ascii_uppercase[::-1],
    "number-up": "0123456789",
    "number-down": "9876543210",
}


def check_dictionary(stated: Stated) -> list[list[int]]:
    numbers = {line["word"]: line["number"] for line in stated.lines if line.key == "numbered"}
    if len(numbers) < sum(line.key == "numbered" for line in stated.lines):
        raise Unsound("a word is listed twice")
    [((asked,), options)] = stated.questions
    words = sorted(numbers, reverse=asked.key.endswith("-backwards"))
    if asked.key.startswith("which-word"):
        answer = words[_ordinal(asked["place"]) - 1]
    else:
        answer = ", ".join(str(numbers[word]) for word in words)
    return [[place for place, option in enumerate(options) if option == answer]]


def check_places(stated: Stated) -> list[list[int]]:
    taken, *steps = stated.lines
    row = taken["text"]
    for step in steps:
        row = _after(step, row)
    [((asked,), options)] = stated.questions
    answer = _answer(asked, taken["text"], row)
    return [[place for place, option in enumerate(options) if option == answer]]


def _ordinal(line: Line) -> int:
    return int(line.key.removeprefix("ordinal-"))


def _after(step: Line, row: str) -> str:
    if order := _ORDERS.get(step.key.removeprefix("then-")):
        return "".join(each * row.count(each) for each in order)
    if step.key == "change-digits":
        moves = [step["added"] if each in "13579" else -step["taken"] for each in row]
    else:
        way = {"vowels-next": 1, "vowels-previous": -1}[step.key]
        moves = [way if each in "AEIOU" else -way for each in row]
    changed = "".join(chr(ord(each) + move) for each, move in zip(row, moves, strict=True))
    if not changed.isalnum():
        raise Unsound(f"{row} runs off the end of the alphabet or the digits")
    return changed


def _answer(asked: Line, start: str, row: str) -> int | str:
    if asked.key == "which-letter":
        return (row if asked["end"].key == "left" else row[::-1])[_ordinal(asked["place"]) - 1]
    if asked.key.startswith("unmoved-in-"):
        if len(set(start)) < len(start):
            raise Unsound(f"it is not clear which of two equal letters of {start} has moved")
        return sum(start.index(each) == row.index(each) for each in start)
    if asked.key == "how-many-pairs":
        return sum(
            one != other and len(row[at + 1 : later]) == _between(one, other)
            for later, other in enumerate(row)
            for at, one in enumerate(row[:later])
        )
    first, second = row[_ordinal(asked["left"]) - 1], row[-_ordinal(asked["right"])]
    return int(first) + int(second) if asked.key == "digit-sum" else _between(first, second)


def _between(one: str, other: str) -> int:
    return sum(min(one, other) < letter < max(one, other) for letter in ascii_uppercase)
