"""A run of letters with blanks in it, made of one block that repeats or changes by a rule."""

from random import Random
from typing import Literal

from quizapp.puzzles.making.alphabet import LETTERS, shifted, signed
from quizapp.puzzles.making.decency import refuse_rude
from quizapp.puzzles.making.series.clusters import ordinal, walk
from quizapp.puzzles.making.series.diagrams import cells
from quizapp.puzzles.making.series.options import balanced, with_letter
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, say

Change = Literal["first-to-end", "last-to-front", "one-advances"]

BLANK = "_"
_CHANGES: tuple[Change, ...] = ("first-to-end", "last-to-front", "one-advances", "one-advances")
# The length of a block and the number of blocks, at each level.
_SHAPES = {1: ((3, 4), (4, 3)), 2: ((5, 3), (6, 3), (5, 4)), 3: ((4, 4), (5, 4))}


def pose(level: int, random: Random) -> Posed:
    size, count = random.choice(_SHAPES[level])
    block = _block(size, size if level == 3 else random.randint(3, min(size, 4)), random)
    blocks, rule = _changing(block, count, random) if level == 3 else ([block] * count, None)
    run = "".join(blocks)
    blanks = _blanks(size, count, level, random)
    shown = "".join(BLANK if at in blanks else letter for at, letter in enumerate(run))
    key = "".join(run[at] for at in blanks)
    whole = next((at for at, each in enumerate(_cut(shown, size)) if BLANK not in each), None)

    moves = _finding_the_size(shown, size, changes=rule is not None)
    if whole is None:
        moves.append(Move(say("read-columns", block=block), tells=True))
    elif rule is None:
        moves.append(Move(say("whole-block", nth=ordinal(whole + 1), block=block), tells=True))
    else:
        moves.append(Move([say("start-from", nth=ordinal(whole + 1), block=blocks[whole]), rule], tells=True))
    moves.append(Move(say("fill-in", letters=list(key)), _stacked(run, size, blanks)))

    def misfit(letters: str, mistake: str) -> Decoy:
        filled = shown.replace(BLANK, "{}").format(*letters)
        at = next((at for at in blanks if filled[at] != run[at]), 0) // size
        because = say("block-misfits", nth=ordinal(at + 1), wrong=_cut(filled, size)[at], right=blocks[at])
        return Decoy(letters, mistake, [rule, because] if rule else because)

    def slip(at: int) -> Decoy:
        own = blocks[blanks[at] // size]
        wrong = random.choice([letter for letter in own if letter != key[at]])
        return misfit(with_letter(key, at, wrong), "blanks-wrong-column")

    mistaken = []
    if rule and whole is not None:
        copied = "".join(blocks[whole][at % size] for at in blanks)
        # An option with no letter right would be too easy to rule out.
        if any(one == other for one, other in zip(copied, key, strict=True)):
            mistaken.append(misfit(copied, "blanks-change-missed"))
    decoys = balanced(key, mistaken, slip, random)
    refuse_rude([run, key, *(decoy.shown for decoy in decoys)])
    return Posed([say("intro"), say("run", letters=list(shown))], [Ask(say("ask"), key, decoys, moves)])


def _block(size: int, different: int, random: Random) -> str:
    letters = list(walk([1] * (different - 1), random, wraps=False))
    if random.random() < 0.5:
        letters = random.sample(LETTERS, different)
    return "".join(random.sample(letters + random.choices(letters, k=size - different), size))


def _changing(block: str, count: int, random: Random) -> tuple[list[str], Line]:
    change = random.choice(_CHANGES)
    if change != "one-advances":
        turns = range(count) if change == "first-to-end" else range(0, -count, -1)
        return [block[turn:] + block[:turn] for turn in turns], say(change)
    at, step = random.randrange(len(block)), random.choice((1, 1, 2, -1))
    start = walk([step] * (count - 1), random, wraps=False)[0]
    letters = [shifted(start, step * turn) for turn in range(count)]
    if set(letters) & set(block):
        raise Redraw("the moving letter meets a fixed one")
    rule = say(change, nth=ordinal(at + 1), step=signed(step), letters=letters)
    return [with_letter(block, at, letter) for letter in letters], rule


def _blanks(size: int, count: int, level: int, random: Random) -> list[int]:
    """Every column keeps enough letters to be read. At level 2 no block is left whole."""
    rows = random.sample(range(count), count if level == 2 else count - 1)
    columns = random.sample(range(size), size)
    wanted = 4 if level == 1 else min(size, 5) if level == 3 else 6
    blanks = sorted({rows[at % len(rows)] * size + columns[at % size] for at in range(wanted)})
    if len(blanks) < 4:
        blanks = sorted([*blanks, rows[0] * size + columns[1]])
    return blanks


def _finding_the_size(shown: str, size: int, *, changes: bool) -> list[Move]:
    sizes = [each for each in range(3, len(shown) // 2 + 1) if len(shown) % each == 0]
    moves = [Move(say("count-places", count=len(shown), sizes=sizes))]
    clashes = {each: _clash(shown, each) for each in sizes if changes or each < size}
    if not all(clashes.values()):
        raise Redraw("a simpler cut fits the letters that are shown")
    if changes:
        moves.append(Move(say("no-equal-blocks")))
    else:
        moves += [Move(clash) for clash in clashes.values() if clash]
    cut = say("cut-alike" if changes else "cut-equal", size=size)
    return [*moves, Move(cut, _stacked(shown, size, []))]


def _clash(shown: str, size: int) -> Line | None:
    for column in range(size):
        letters = list(dict.fromkeys(shown[column::size].replace(BLANK, "")))
        if len(letters) > 1:
            return say("cut-fails", size=size, nth=ordinal(column + 1), one=letters[0], other=letters[1])
    return None


def _stacked(run: str, size: int, filled: list[int]) -> Picture:
    blocks = _cut(run, size)
    figure = cells([[letter.replace(BLANK, "") for letter in block] for block in blocks], filled)
    return Picture(figure, (say("blocks-words", blocks=[" ".join(block) for block in blocks]),))


def _cut(run: str, size: int) -> list[str]:
    return [run[start : start + size] for start in range(0, len(run), size)]
