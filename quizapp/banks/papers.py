"""Questions written out as in a paper: typed text, Aiken, or the paragraphs of a Word file."""

import re
from itertools import pairwise

from quizapp.banks import cues
from quizapp.banks.answer_lists import give_answers, read_answers
from quizapp.banks.blocks import PaperBlock, blocks_of
from quizapp.banks.details import file_under
from quizapp.banks.drafts import QuestionDraft, SharedPassage, WrittenKey
from quizapp.banks.implied import fill_in
from quizapp.banks.labels import NAME, find_options, first_label, option_runs, parts_of_sentence
from quizapp.banks.limits import MAX_LINE, MAX_LINES, MAX_QUESTIONS, require_one_question, require_within
from quizapp.banks.styled import PLAIN, Styled, joined, styled
from quizapp.banks.tex import with_tex_written

_BOLD = frozenset({"bold"})
_AIKEN_KEY = re.compile(r"ANSWER: [A-Z]")
_LEADING_LABEL = re.compile(rf"(?i:option |ans\.? ?)?\({NAME}\)(?=[\s.:;]|$)(?! (?:is|and|or)\b)[\s.:;]*")
_MARKS = re.compile(r"(?i)\s[(\[]\d{1,2} marks?[)\]]$")


def lines_of(text: str) -> list[Styled]:
    """Text copied from a chat or from Markdown shows bold type, headings and tables with signs."""
    require_within(text.count("\n"), MAX_LINES, "lines")
    lines = []
    for line in re.split("[\n\x0b\x0c\u2028\u2029]", text):
        require_within(len(line), MAX_LINE, "characters in one line")
        line = line.strip()
        if re.fullmatch(r"\|[-:| ]+\|", line):
            continue
        line = re.sub(r"^#{1,4} (?=\S.*[^\W\d]{3})|^[-•] (?=\(?[a-fA-F][.)])", "", line)
        if line.count("|") > 2 and line.startswith("| ") and line.endswith(" |"):
            line = line[2:-2]
        parts = re.split(r"(?<![\w*])\*\*(?=\S)([^*]+)\*\*", line)
        text_of_line = joined(styled(part, _BOLD if at % 2 else PLAIN) for at, part in enumerate(parts))
        lines.append(with_tex_written(text_of_line))
    return lines


def read_paper(lines: list[Styled]) -> list[QuestionDraft]:
    require_within(len(lines), MAX_LINES, "lines")
    lines = [part for line in lines for part in _keys_apart(line.stripped())]
    drafts: list[QuestionDraft] = []
    awaiting: list[QuestionDraft] = []  # the questions that the next list of answers is for
    strays: list[QuestionDraft] = []
    directions: list[tuple[PaperBlock, SharedPassage, list[QuestionDraft]]] = []
    section, in_force, were_answered = "", False, False
    for block in blocks_of(lines):
        if block.kind == "answers":
            strays += give_answers(awaiting, read_answers(block.lines))
            were_answered, in_force = True, False
            continue
        if block.kind == "section":
            section, in_force = block.lines[0].words[:60], False
            continue
        found = _questions_in(block, len(drafts) + 1)
        if block.kind == "directions" and not found:
            directions.append((block, SharedPassage(joined(block.lines, "\n").stripped()), []))
            in_force = bool(block.covers) or not _is_about_the_paper(block.lines)
        if found and were_answered:
            awaiting, were_answered = [], False
        for draft in found:
            draft.section = section
            if in_force:
                given, passage, members = directions[-1]
                restarts = members and draft.number < members[-1].number
                in_force = not restarts and (not given.covers or draft.number < given.covers.stop)
                if in_force and (not given.covers or draft.number in given.covers):
                    draft.passage = passage
                    members.append(draft)
        if found and in_force and not directions[-1][0].covers and _ends_with_heading(block.lines):
            in_force = False
        drafts += found
        awaiting += found
        require_within(len(drafts), MAX_QUESTIONS, "questions")
    for given, passage, members in directions:
        if given.covers and not members and drafts:
            strays.append(QuestionDraft(given.covers.start, passage=passage))
            strays[-1].doubt("These directions name questions that were not found after them.")
    fill_in(drafts)
    _name_sections(drafts)
    return drafts + strays


def _is_about_the_paper(lines: list[Styled]) -> bool:
    text = " ".join(line.text for line in lines)
    return bool(
        re.search(r"(?i)compulsory|negative mark|carries|\ball (the )?questions|calculator|\bOMR\b", text)
    )


def _name_sections(drafts: list[QuestionDraft]) -> None:
    """A section is named only where the number alone would not find the question."""
    is_needed = len({draft.number for draft in drafts}) < len(drafts)
    part = 1
    names = []
    for before, draft in pairwise([*drafts[:1], *drafts]):
        part += draft.number < before.number
        names.append(draft.section or f"Part {part}")
    for draft, name in zip(drafts, names, strict=True):
        draft.section = name if is_needed and (part > 1 or draft.section) else ""


def _keys_apart(line: Styled) -> list[Styled]:
    """A key at the end of the last option's line, or a solution on the key's line, gets its own."""
    if cues.FURNITURE.fullmatch(line.text):
        return [Styled()]
    if key := cues.KEY.match(line.text):
        said = re.search(
            r"(?i)\s(?=(?:sol(?:ution)?|exp(?:lanation)?|व्याख्या|हल) ?[.:])", line.text[key.end() :]
        )
        return [line[: key.end() + said.start()], line[key.end() + said.end() :]] if said else [line]
    found = cues.KEY_AT_END.search(line.text)
    if not found or cues.SOLUTION.match(line.text) or len(line.text) - found.end() > 40:
        return [line]
    before, key_line = line[: found.start()].stripped(), line[found.start() :]
    is_bracketed = key_line.text[0] in "([" and key_line.text[-1] in ")]"
    # "Choose the correct answer: ..." is part of a question, and "7. Ans: b" part of a list of answers.
    if not (is_bracketed or key_line.text[0] in "Aउ") or re.fullmatch(r"\D{0,9}\d+\W*", before.text):
        return [line]
    if re.search(r"(?i)(correct|right|the|your|सही)$", before.text):
        return [line]
    return [before, key_line[1:-1] if is_bracketed else key_line]


def _questions_in(block: PaperBlock, count: int) -> list[QuestionDraft]:
    parts = _parts(block.lines, block.number is not None)
    require_within(len(parts), MAX_QUESTIONS, "questions")
    for part in parts:
        start = next((line.text for line in part if line), "")
        require_one_question(sum(len(line.text) for line in part), start)
    if block.kind != "question":
        parts = [part for part in parts if _is_question(part, block)]
        if parts and block.kind == "loose":
            parts[0] = _without_titles(parts[0])
    drafts = [read_question(part, count + at) for at, part in enumerate(parts)]
    if block.number:
        for draft in drafts:
            draft.number, draft.serial = block.number.value, None
        drafts[0].serial = block.number.value
        for draft in drafts[1:]:
            draft.problems.append("This follows the question above, but has no number. Check both.")
    elif block.covers and drafts:
        drafts[0].problems.append("The questions under these directions have no numbers. Number them.")
    return drafts


def _is_question(lines: list[Styled], block: PaperBlock) -> bool:
    if any(cues.KEY.match(line.text) for line in lines):
        return True
    if block.kind == "directions" or _is_about_the_paper(lines):
        return False
    if any(line.text.endswith("?") for line in lines):
        return True
    return any(
        run[0][1].family not in ("digit", "roman") or run[0][1].shape == "(" for run in option_runs(lines)
    )


def _without_titles(lines: list[Styled]) -> list[Styled]:
    start = 0
    for at, line in enumerate(lines):
        if not line:
            start = at
        elif not cues.is_title(line):
            break
    return lines[start:] if any(find_options(lines[start:]).before) else lines


def _parts(lines: list[Styled], is_numbered: bool) -> list[list[Styled]]:
    """Questions with no numbers are told apart by their options and their keys."""
    runs = {run[0][0]: run for run in option_runs(lines)}
    keys = [at for at, line in enumerate(lines) if cues.KEY.match(line.text)]
    last_key, key_rows = max(keys, default=-1), set(keys)
    starts = [0]
    end: int | None = None  # of the options or the key of the question in hand
    kind, is_keyed = None, False
    for at in sorted({*runs, *keys}):
        run = runs.get(at)
        style = (run[0][1].family, run[0][1].shape) if run else None
        if end is not None and at <= end:
            continue
        if end is not None and (is_keyed or (run and style == kind)):
            start = _start_of_next(lines, end + 1, at)
            asks = start is not None and any("?" in line.text for line in lines[start:at])
            explains = any(cues.SOLUTION.match(line.text) for line in lines[end + 1 : at])
            is_new = asks or (last_key > at or not explains if run else not (is_numbered or explains))
            if run and is_numbered and is_keyed:
                is_keyed_next = bool(key_rows & {run[-1][0] + 1, run[-1][0] + 2})
                is_new = last_key > at and (asks or not explains or is_keyed_next)
            if start is not None and is_new:
                starts.append(start)
                is_keyed = False
            elif is_keyed:
                continue
        end, kind = (run[-1][0], style) if run else (at, kind)
        is_keyed |= at in key_rows
    return [lines[start:stop] for start, stop in pairwise([*starts, len(lines)])]


def _start_of_next(lines: list[Styled], first: int, stop: int) -> int | None:
    """Where the next question's words begin, among the lines that follow a key or options."""
    filled = [at for at in range(first, stop) if lines[at]]
    cued = [
        at for at in filled if cues.SOLUTION.match(lines[at].text) or cues.DETAIL.fullmatch(lines[at].text)
    ]
    later = [at for at in filled if at > max(cued, default=-1)]
    if not later:
        return None
    spaced = [at for at in later if not lines[at - 1]]
    if cued:
        return spaced[0] if spaced else later[-1]
    return spaced[0] if spaced and lines[first] else later[0]


def read_question(lines: list[Styled], number: int) -> QuestionDraft:
    """One question's lines: its words, then its options, then its key and solution in either order."""
    draft = QuestionDraft(number, serial=number)
    ends = (at for at, line in enumerate(lines) if at and _is_after_options(line, lines[at + 1 :]))
    end = next(ends, len(lines))
    found = parts_of_sentence(lines[:end]) or find_options(lines[:end])
    before = [line[: marks.start()] if (marks := _MARKS.search(line.text)) else line for line in found.before]
    if found.options and before and re.fullmatch(r"(?i)(options|choices|विकल्प) ?:?-?", before[-1].text):
        before.pop()
    draft.text, draft.options = joined(before, "\n").stripped(), found.options
    if found.fault:
        draft.doubt(found.fault)
    for line in found.after:
        if detail := cues.DETAIL.fullmatch(line.text):
            file_under(draft, detail[1], detail[2])
        elif line.pictures and not line.words:
            draft.problems.append("A picture stands after the options. Check that it is this question's.")
            draft.text = joined([draft.text, line])
        elif line and not cues.is_title(line):
            draft.problems.append(f"The words “{line.words[:40]}” after the options could not be placed.")
            break
    _read_ending(draft, lines[end:])
    return draft


def _is_after_options(line: Styled, later: list[Styled]) -> bool:
    if cues.KEY.match(line.text):
        return True
    # A hint may be part of the question.
    is_hint = line.text[:4].casefold() == "hint"
    return bool(cues.SOLUTION.match(line.text)) and not (is_hint and option_runs(later))


def _read_ending(draft: QuestionDraft, lines: list[Styled]) -> None:
    lines = list(filter(None, lines))[: -1 if _ends_with_heading(lines) else None]
    solution: list[Styled] = []
    awaits_key = False
    for line in lines:
        key, said = cues.KEY.match(line.text), cues.SOLUTION.match(line.text)
        if key and draft.keys and solution and len(line.text[key.end() :].split()) > 2:
            solution.append(line)
        elif key or (awaits_key and not said):
            written = line[key.end() if key else 0 :]
            awaits_key = not written
            draft.problems += written.losses
            is_aiken, after_dash = _AIKEN_KEY.fullmatch(line.text), bool(key and key[0][-1] in "-–—")
            draft.keys.append(WrittenKey(written.words, "place" if is_aiken else None, after_dash))
        elif said:
            line, awaits_key = line[said.end() :], False
            # "Sol. (b) 12% of..." gives the key.
            if draft.options and (label := _LEADING_LABEL.match(line.text)):
                draft.keys.append(WrittenKey(label[0].strip(" .:;")))
                line = line[label.end() :]
            solution.append(line)
        elif detail := cues.DETAIL.fullmatch(line.text):
            file_under(draft, detail[1], detail[2])
        else:
            solution.append(line)
    draft.solution = joined(solution, "\n")


def _ends_with_heading(lines: list[Styled]) -> bool:
    """A few words that stand apart after a question name the topic of the next ones."""
    last = max((at for at, line in enumerate(lines) if line), default=0)
    if not last or lines[last - 1] or len(lines[last].text) < 4 or first_label(lines[last].text):
        return False
    is_cued = any(cue.match(lines[last].text) for cue in (cues.KEY, cues.SOLUTION, cues.DETAIL))
    above = next((line.text for line in reversed(lines[:last]) if line), "")
    is_awaited = cues.KEY.fullmatch(above) or cues.SOLUTION.fullmatch(above)
    return cues.is_title(lines[last]) and not is_cued and not is_awaited
