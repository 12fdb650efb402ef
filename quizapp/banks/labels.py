"""The labels of options, such as (a), B., 3) and (ख), and the options that they begin."""

import re
from dataclasses import dataclass
from itertools import islice

from quizapp.banks.drafts import OptionDraft
from quizapp.banks.styled import Styled, joined

_FAMILIES = {
    "small": "a b c d e f g h",
    "capital": "A B C D E F G H",
    "digit": "1 2 3 4 5 6 7 8",
    "Hindi digit": "१ २ ३ ४ ५ ६ ७ ८",
    "ka": "क ख ग घ ङ च",
    "a-ba": "अ ब स द य",
    "roman": "i ii iii iv v vi",
}
_PLACES = {name: (kind, at) for kind, names in _FAMILIES.items() for at, name in enumerate(names.split())}
_PLACES |= {"ड": ("ka", 4), "ड़": ("ka", 4), "इ": ("a-ba", 4)}
NAME = "(?:" + "|".join(sorted(_PLACES, key=len, reverse=True)) + ")"
_LABEL = re.compile(
    r"(?<![^\s,;?:])(?P<tick>[*✓✔☑✅]|(?:^|(?<=\t)|(?<=  ))[*✓✔☑✅]\ufe0f? )?"
    rf"(?:(?P<open>[(\[]) ?(?P<inside>{NAME}) ?[)\]]\.?"
    rf"|(?i:option|opt\.?|विकल्प) ?(?P<named>{NAME}) ?[:.)-]"
    rf"|(?P<bare>{NAME})(?P<close>\.?\)|\.(?!\S)|(?<=[a-hA-H])\.(?![A-Za-z]\.)|(?<=[a-hA-H]):(?=\s)))"
)
_REFERS = re.compile(r"(?i)\b(both|and|n?or|n?either|options?)\s*$|[,&]\s*$")


@dataclass(frozen=True, slots=True)
class OptionLabel:
    family: str
    shape: str  # "(", ")", "." or ":"
    place: int
    start: int
    end: int
    ticked: bool


def place_named(name: str) -> int | None:
    return _PLACES[name][1] if name in _PLACES else None


def _label(found: re.Match[str]) -> OptionLabel:
    family, place = _PLACES[found["inside"] or found["named"] or found["bare"]]
    shape = found["close"][-1] if found["close"] else "("
    return OptionLabel(family, shape, place, found.start(), found.end(), bool(found["tick"]))


def first_label(line: str) -> OptionLabel | None:
    found = _LABEL.match(line)
    return _label(found) if found else None


def labels_along(line: str, first: OptionLabel) -> list[OptionLabel]:
    """`first`, and the labels of the options that follow it on its line."""
    later = [_label(found) for found in islice(_LABEL.finditer(line, first.end), 40)]
    alike = [
        each
        for each in later
        if (each.family, each.shape) == (first.family, first.shape) and line[first.end : each.start].strip()
    ]
    apart = [each for each in alike if re.search(r"(\t|\s\s)$", line[max(each.start - 2, 0) : each.start])]
    chain = [first]
    for at, each in enumerate(alike):
        # In "(a) Both (b) and (c) (b) None", the first (b) is part of an option.
        again = [other for other in alike[at + 1 :] if other.place == each.place]
        before = line[max(each.start - 12, 0) : each.start]
        if each not in apart and again and (again[0] in apart or _REFERS.search(before)):
            continue
        step = each.place - chain[-1].place
        if step == 1 or (each in apart and step >= 0) or (step == 2 and chain[1:]):
            chain.append(each)
    # "B. Subhash C. Bose" is one option.
    if first.shape in ".:" and len(chain) == 2 and chain[1] not in apart:
        return [first]
    return chain


@dataclass(frozen=True)
class FoundOptions:
    before: list[Styled]
    options: list[OptionDraft]
    after: list[Styled]
    fault: str = ""


def option_runs(lines: list[Styled]) -> list[list[tuple[int, OptionLabel]]]:
    """Each run of labels that count up, with the line that each label is on."""
    firsts = [(row, label) for row, line in enumerate(lines) if (label := first_label(line.text))]
    runs: list[list[tuple[int, OptionLabel]]] = []
    for at, (row, first) in enumerate(firsts):
        along = labels_along(lines[row].text, first)
        following = firsts[at + 1][1] if at + 1 < len(firsts) else None
        # Two columns may be filled downwards: (a) beside (c), and (b) beside (d).
        downwards = along[1:] and along[1].place > first.place + 1
        if following and (following.family, following.place) == (first.family, first.place + 1):
            along = along if downwards else [first]
        kin = (run for run in reversed(runs[-2:]) if run[0][1].family == first.family)
        run = next(kin, None) if first.place else None
        if run is None and first.place and runs and _is_other_case(runs[-1][-1][1], first):
            run = runs[-1]
        if run is None:
            runs.append(run := [])
        run += [(row, label) for label in along]
    return sorted((run for run in runs if run[1:]), key=lambda run: run[-1][0])


def _is_other_case(last: OptionLabel, label: OptionLabel) -> bool:
    return {last.family, label.family} == {"small", "capital"} and label.place == last.place + 1


def find_options(lines: list[Styled]) -> FoundOptions:
    """The last run of labels is the options. Earlier ones are statements, and belong to the question."""
    lines = _with_options_apart(lines)
    runs = option_runs(lines)
    if not runs:
        return _bulleted(lines)
    run = runs[-1]
    end = run[-1][0] + 1
    while end < len(lines) and _runs_on(lines[end - 1], lines[end], run[-1][1]):
        end += 1
    asks_later = any(line.words.endswith("?") for line in lines[end:][:1])
    if asks_later and not any("?" in line.text for line in lines[: run[0][0]]):
        return FoundOptions(lines, [], [])
    options = []
    for (row, label), (next_row, following) in zip(run, [*run[1:], (end, None)], strict=True):
        stop = following.start if following and next_row == row else None
        text = joined([lines[row][label.end : stop], *lines[row + 1 : next_row]], " ").stripped()
        if stop and text.text[-1:] in (",", ";") and text.text[1:]:
            text = text[:-1]
        looks = lines[row][label.start : label.end].looks
        options.append((label.place, OptionDraft(text, ticked=label.ticked, label_looks=looks)))
    options.sort(key=lambda pair: pair[0])
    fault = ""
    floating = [row for row, label in run if re.search(r"\S [*✓✔☑✅] $", lines[row].text[: label.start])]
    if floating and sum("*" in option.text.text for _, option in options) < 2:
        fault = "A mark stands halfway between two options. Say which option is right."
    if [place for place, _ in options] != list(range(len(options))):
        written = ", ".join(lines[row].text[label.start : label.end] for row, label in run[:8])
        fault = f"The options are labelled {written}. One is missing, or a label is used twice."
    return FoundOptions(lines[: run[0][0]], [option for _, option in options], lines[end:], fault)


def parts_of_sentence(lines: list[Styled]) -> FoundOptions | None:
    """In spotting errors, each label follows its option: "He go (a)/ to school. (b)/ No error (c)"."""
    last = next((line for line in reversed(lines) if line), Styled())
    found = list(re.finditer(rf"\(({NAME})\)\s*(?:/|\.?$)|/\s*\(({NAME})\)", last.text))
    places = [place_named(each[1] or each[2]) for each in found]
    if len(found) < 3 or places != list(range(len(found))) or found[-1].end() < len(last.text):
        return None
    starts = [0, *(each.end() for each in found)]
    options = [
        OptionDraft(last[at : each.start()].stripped()) for at, each in zip(starts, found, strict=False)
    ]
    return FoundOptions(lines, options, [])


def _bulleted(lines: list[Styled]) -> FoundOptions:
    filled = [line for line in lines if line]
    start = len(filled)
    while start and re.match(r"[•○◦▪□☐] ?\S", filled[start - 1].text):
        start -= 1
    if not start or len(filled) - start < 2:
        return FoundOptions(lines, [], [])
    return FoundOptions(filled[:start], [OptionDraft(line[1:].stripped()) for line in filled[start:]], [])


def _runs_on(line: Styled, following: Styled, label: OptionLabel) -> bool:
    """Whether the last option goes on into the next line."""
    if not line or not following or re.match(r"[a-z ]{1,16}:", following.text):
        return False
    return following.text[0].islower() or (first_label(line.text) == label and not line[label.end :])


def _with_options_apart(lines: list[Styled]) -> list[Styled]:
    """Options that follow the question on its own line get a line to themselves."""
    if any(run[0][1].place == 0 for run in option_runs(lines)):
        return lines
    for row, line in reversed(list(enumerate(lines))):
        starts = [label for found in _LABEL.finditer(line.text) if not (label := _label(found)).place]
        for label in reversed(starts[-5:]):
            chain = labels_along(line.text, label)
            goes_on = any(first_label(each.text) for each in lines[row + 1 :])
            ended = re.search(r"(?:[?:.=_…।)-]\s*|\s\s|\t)$", line.text[: label.start][-8:])
            if "?" not in line.text[label.end :] and (chain[3:] or (ended and (chain[1:] or goes_on))):
                return [*lines[:row], line[: label.start], line[label.start :], *lines[row + 1 :]]
    return lines
