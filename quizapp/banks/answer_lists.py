"""Keys and solutions that stand together after the questions: in a line, a list or a table."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from quizapp.banks import cues
from quizapp.banks.drafts import QuestionDraft, WrittenKey
from quizapp.banks.labels import NAME, first_label
from quizapp.banks.limits import MAX_QUESTIONS, require_within
from quizapp.banks.styled import Styled, joined

_PAIR = re.compile(
    rf"(?:Q\.? ?)?\(?(\d{{1,4}})(?:[\s.):=|–—>→-]{{1,9}}|(?!\d))([(\[] ?{NAME} ?[)\]]|{NAME}\)?)"
    r"(?![\w/%:]|[.,]\d\d)[\s,;|.]*"
)
_NEXT_NUMBER = re.compile(r"(?:^|(?<=\s))(?:Q\.? ?)?(\d{1,4})(?:[.)]| ?[-–:])\s+")
_ENTRY = re.compile(r"(?i)(?:(?:S|sol(?:ution)?|ans(?:wer)?)\.? ?(\d{1,4})[.:)]|(\d{1,4}) ?[-–=|] )\s*")


@dataclass
class ListedAnswer:
    number: int
    section: str
    keys: list[str] = field(default_factory=list)
    solution: list[Styled] = field(default_factory=list)


def _pairs(line: str) -> list[tuple[int, str]]:
    pairs, at = [], 0
    while found := _PAIR.match(line, at):
        # "1.5" is a number, and in "1. -2" the dash is a minus.
        if re.match(r"\d+[.:]\d|\d+[.):|\s]+[-–]\d", found[0]):
            return []
        pairs.append((int(found[1]), found[2]))
        at = found.end()
    return pairs if at == len(line) else []


def is_row_of_answers(line: str, least: int = 1) -> bool:
    return len(_pairs(line.strip())) >= least


def _cells(line: Styled) -> list[str]:
    cells = re.split(r" ?\| ?|\t+" if re.search(r"[|\t]", line.text) else " +", line.text.strip("| "))
    return [cell.strip() for cell in cells]


def _across(top: Styled, below: Styled) -> list[tuple[int, str]]:
    """A row of numbers over a row of keys."""
    numbers, keys = _cells(top), _cells(below)
    is_headed = not re.search(r"\d", numbers[0])
    found = [re.fullmatch(r"(?:Q\.? ?)?(\d{1,4})\.?", cell) for cell in numbers[is_headed:]]
    values = [int(each[1]) for each in found if each]
    if len(numbers) != len(keys) or len(values) != len(found) or len(values) < (1 if is_headed else 3):
        return []
    if not (values[1:] or "|" in top.text) or any(b != a + 1 for a, b in pairwise(values)):
        return []
    return list(zip(values, keys[is_headed:], strict=True))


def _values_along(line: str) -> list[tuple[int, str]]:
    """ "1. 250   2. 12%   3. 3:4", or the same in the cells of a table."""
    cells = re.split(r" ?\| ?|\t+", line)
    if len(cells) > 3 and len(cells) % 2 == 0 and all(re.fullmatch(r"\d{1,4}\.?", c) for c in cells[::2]):
        return [(int(number.rstrip(".")), key) for number, key in zip(cells[::2], cells[1::2], strict=True)]
    starts = list(_NEXT_NUMBER.finditer(line))
    if len(starts) < 2 or starts[0].start() or any(int(b[1]) != int(a[1]) + 1 for a, b in pairwise(starts)):
        return []
    ends = [*(start.start() for start in starts[1:]), len(line)]
    pairs = [(int(s[1]), line[s.end() : end].strip(" \t,;|")) for s, end in zip(starts, ends, strict=True)]
    return pairs if all(len(key.split()) < 5 for _, key in pairs) else []


def read_answers(lines: list[Styled]) -> list[ListedAnswer]:
    entries: list[ListedAnswer] = []
    lines = [line for line in lines if line and not re.fullmatch(r"[-|: ]+", line.text)]
    section, at, step = "", 0, 0
    while at < len(lines):
        require_within(len(entries), 3 * MAX_QUESTIONS, "answers")
        line = lines[at]
        across = _across(line, lines[at + 1]) if at + 1 < len(lines) else []
        at += 2 if across else 1
        number, rest = _numbered(line)
        if pairs := across or _pairs(line.text) or _values_along(line.text):
            entries += [ListedAnswer(value, section, [key]) for value, key in pairs]
        elif number is not None and entries and _is_step(number, step, rest, entries[-1]):
            entries[-1].solution.append(line)
            step = number
        elif number is not None:
            entries.append(ListedAnswer(number, section))
            _take(entries[-1], rest, is_first=True)
            step = 0
        elif cues.is_section(line) or (cues.is_title(line) and _restarts(lines[at : at + 1])):
            section = line.words
        elif entries:
            _take(entries[-1], line, is_first=False)
    return entries


def _numbered(line: Styled) -> tuple[int | None, Styled]:
    if found := _ENTRY.match(line.text):
        return int(found[1] or found[2]), line[found.end() :]
    number = cues.number_of(line.text)
    return (number.value, line[number.end :]) if number else (None, line)


def _restarts(following: list[Styled]) -> bool:
    return any(re.match(r"(?:Q\.? ?)?1(?!\d)", line.text) for line in following)


def _is_step(number: int, step: int, rest: Styled, entry: ListedAnswer) -> bool:
    has_key = first_label(rest.text) or cues.KEY.match(rest.text)
    return number == step + 1 and number != entry.number + 1 and not has_key and len(rest.text.split()) > 2


def _take(entry: ListedAnswer, line: Styled, is_first: bool) -> None:
    if key := cues.KEY.match(line.text):
        line = line[key.end() :]
    elif said := cues.SOLUTION.match(line.text):
        line, is_first = line[said.end() :], False
    if is_first or key:
        written, *explained = line.split(r" \| |\t+| (?=(?i:sol(?:ution)?|explanation) ?[.:])")
        if key or first_label(written.text) or (len(written.text.split()) < 5 and "=" not in written.text):
            entry.keys.append(written.words)
            entry.solution += [
                each[cue.end() :] if (cue := cues.SOLUTION.match(each.text)) else each for each in explained
            ]
            return
    entry.solution.append(line)


def give_answers(drafts: list[QuestionDraft], entries: list[ListedAnswer]) -> list[QuestionDraft]:
    """Returns a draft for each answer whose question was not found, so that the teacher hears of it."""
    asked, answered = [draft.serial for draft in drafts], [entry.number for entry in entries]
    by_section = {(_name(draft.section), draft.serial): draft for draft in drafts}
    by_number = {draft.serial: draft for draft in drafts}
    matched: list[QuestionDraft | None]
    if len(by_number) == len(drafts):
        matched = [by_number.get(entry.number) for entry in entries]
    elif len(by_section) == len(drafts) and all((_name(e.section), e.number) in by_section for e in entries):
        matched = [by_section[_name(entry.section), entry.number] for entry in entries]
    elif asked == answered:
        matched = list(drafts)
    else:
        for draft in drafts:
            if entries and not draft.keys:
                draft.doubt("Question numbers are used twice, and the list of answers does not follow them.")
        return []
    strays = {}
    for entry, found in zip(entries, matched, strict=True):
        if found is None:
            strays[entry.number] = QuestionDraft(entry.number)
            strays[entry.number].doubt("The list of answers has this number, but no such question was found.")
        else:
            found.keys += map(WrittenKey, entry.keys)
            found.solution = (
                joined([found.solution, *entry.solution], "\n") if entry.solution else found.solution
            )
    return list(strays.values())


def _name(section: str) -> str:
    """ "Section A: Algebra" and "SECTION-A" are the same."""
    words = re.findall(r"\w+", section.casefold())
    return " ".join(words[:2] if words[1:] and len(words[1]) < 4 else words)
