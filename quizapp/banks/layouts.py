"""Tells what a table or a sheet is for: a question to a row, one question's form, a layout, data or keys."""

import re
from dataclasses import replace
from itertools import pairwise

from quizapp.banks import cues
from quizapp.banks.answer_lists import give_answers, read_answers
from quizapp.banks.columns import option_named, role_named, unheaded_columns
from quizapp.banks.drafts import QuestionDraft
from quizapp.banks.labels import first_label
from quizapp.banks.papers import read_paper
from quizapp.banks.styled import Styled, joined, styled
from quizapp.banks.tables import Rows, has_header, read_table

_CUES = {"key": "Answer: ", "solution": "Solution: ", "passage": "Directions: "}
_SERIAL = re.compile(r"Q?\.? ?\d+\.?")
_DETAILS = ("type", "subject", "topic", "level", "tags")


def read_sheets(sheets: list[tuple[str, Rows]]) -> list[list[QuestionDraft]]:
    parts: dict[str, list[QuestionDraft]] = {}
    answers: list[Styled] = []
    for name, rows in sheets:
        if is_of_answers(rows) or (cues.ANSWERS.match(name) and not has_header(rows) and parts):
            answers += table_lines(rows)
        elif drafts := read_rows(rows, is_alone=len(sheets) == 1):
            parts[name] = drafts
    every = [draft for drafts in parts.values() for draft in drafts]
    for name, drafts in parts.items():
        for draft in drafts:
            draft.section = name if len(parts) > 1 else draft.section
    return [*parts.values(), give_answers(every, read_answers(answers)) if every else []]


def read_rows(rows: Rows, is_alone: bool = True) -> list[QuestionDraft]:
    if has_header(rows) and not _is_form(rows):
        return read_table(rows)
    if _is_form(rows) or is_paper(rows) or not unheaded_columns(rows):
        drafts = read_paper(table_lines(rows, is_layout=True))
    else:
        drafts = read_table(rows)
    # A sheet of instructions has numbered lines too.
    return drafts if is_alone or any(draft.options for draft in drafts) or all(d.keys for d in drafts) else []


def read_document(parts: list[Styled | Rows]) -> list[QuestionDraft]:
    lines: list[Styled] = []
    tables: list[list[QuestionDraft]] = []
    forms = seen = 0
    for part in parts:
        if isinstance(part, Styled):
            lines.append(part)
        elif _is_form(part):
            lines += _form_lines(part, forms)
            forms += sum(_field(row) == "question" for row in part)
        elif is_of_answers(part):
            lines += [styled("Answers"), *table_lines(part)]
        elif has_header(part) or _is_keyed_table(part):
            tables.append(read_table(part, lines[seen:]))
            seen = len(lines)
        else:
            lines += table_lines(part)
    for number, drafts in enumerate(tables, 1):
        for draft in drafts:
            draft.section = f"Table {number}" if tables[1:] else ""
    tabled = [draft for drafts in tables for draft in drafts]
    start = next((at for at, line in enumerate(lines) if cues.ANSWERS.match(line.text)), len(lines))
    if tabled and not any(draft.options or draft.keys for draft in read_paper(lines[:start])):
        return tabled + give_answers(tabled, read_answers(lines[start + 1 :]))
    return read_paper(lines) + tabled


def is_paper(rows: Rows) -> bool:
    """The lines of a paper may be in cells too, but many begin with an option's label or "Ans"."""
    firsts = [next(cell.text for cell in row if cell) for row in rows if any(row)]
    labels = [label for text in firsts if (label := first_label(text)) and label.family != "digit"]
    return len(labels) + sum(bool(cues.KEY.match(text)) for text in firsts) > len(firsts) / 4


def _is_keyed_table(rows: Rows) -> bool:
    columns = None if is_paper(rows) else unheaded_columns(rows)
    if not (columns and columns.options and "key" in columns.roles):
        return False
    return all(len(row[at].text) > 20 for row in rows for at in columns.roles["question"] if at < len(row))


def is_of_answers(rows: Rows) -> bool:
    """Headed like a bank, but with numbers where the questions would be: down it, or across."""
    filled = [[cell.words for cell in row if cell] for row in rows if any(row)]
    for at, (row, below) in enumerate(pairwise(filled[:10])):
        if role_named(row[0]) not in ("serial", "question") or not row[1:]:
            continue
        if role_named(row[1]) == "key":
            return all(_SERIAL.fullmatch(each[0]) for each in filled[at + 1 :][:3])
        if role_named(below[0]) == "key":
            return all(map(_SERIAL.fullmatch, row[1:]))
    return False


def _field(row: list[Styled]) -> str | None:
    name = row[0].text if row else ""
    if option_named(name) is not None:
        return "options"
    return role_named(re.sub(r" ?\d+\.?$", "", name))


def _is_form(rows: Rows) -> bool:
    """The names run down the first column: Question, Option, Option, Answer."""
    fields = [_field(row) for row in rows[:20]]
    if "question" not in fields or has_header([rows[fields.index("question")]]):
        return False
    asks = any(re.search(r"[^\W\d]", cell.text) for cell in rows[fields.index("question")][1:])
    return asks and bool({"options", "key"} & set(fields))


def _form_lines(rows: Rows, count: int) -> list[Styled]:
    lines: list[Styled] = []
    ending: list[Styled] = []  # in a paper these follow the options, wherever the form has them
    place = 0
    for row in rows:
        field, (text, *beside) = _field(row), [cell for cell in row[1:] if cell] or [Styled()]
        if field == "question":
            count, place = count + 1, 0
            lines += ending + joined([styled(f"Q{count}. "), text]).split("\n")
            ending = []
        elif field == "options" and text:
            is_right = any(re.fullmatch(r"(?i)correct|right|yes|true|[✓✔*]", cell.words) for cell in beside)
            place = named if (named := option_named(row[0].text)) is not None else place
            label = styled(f"{'✓' * is_right}({chr(ord('a') + min(place, 7))}) ")
            lines.append(joined([label, replace(text, text=text.text.replace("\n", " "))]))
            place += 1
        elif text and (field in _CUES or field in _DETAILS):
            ending += joined([styled(_CUES.get(field, f"{field}: ")), text]).split("\n")
    return lines + ending


def table_lines(rows: Rows, is_layout: bool = False) -> list[Styled]:
    """A table that only lays out questions or options becomes their lines. One of data keeps its cells."""
    if _is_form(rows):
        return _form_lines(rows, 0)
    names = "".join(cell.text for row in rows for cell in row[::2]).upper()
    if names[2:] and "ABCDEF".startswith(names) and all(len(row) in (2, 4, 8) for row in rows):
        rows = [[c if at % 2 else joined([c, styled(")")]) for at, c in enumerate(row)] for row in rows]
    is_layout = is_layout or any(map(_lays_out, rows)) or all(sum(map(bool, row)) < 2 for row in rows)
    if not is_layout:
        width = max(map(len, rows))
        padded = [row + [Styled()] * (width - len(row)) for row in rows if any(row)]
        flat = [[replace(c, text=c.text.replace("\n", " ")) or styled("–") for c in row] for row in padded]
        return [joined(row, " | ") for row in flat]
    lines = []
    for row in rows:
        cells = [cell.stripped() for cell in row if cell]
        if [role_named(cell.text) for cell in cells[:2]] == ["serial", "question"]:
            continue
        # The marks may stand in a last column.
        if cells[2:] and _SERIAL.fullmatch(cells[0].text) and len(cells[1].text) > 15:
            cells = cells[:-1] if re.fullmatch(r"[(\[]?\d[)\]]?", cells[-1].text) else cells
        is_tall = sum("\n" in cell.text for cell in cells) > 1
        lines += joined(cells, "\n" if is_tall else "\t").split("\n")
    return lines


def _lays_out(row: list[Styled]) -> bool:
    labels = [label for cell in row for line in cell.text.split("\n") if (label := first_label(line))]
    families = {label.family for label in labels if label.family != "digit" or label.shape == "("}
    # "A. Kathak | 1. Kerala" is a row of two lists to match.
    is_matching = len(row) in (2, 4) and len({label.family for label in labels}) == len(labels) == 2
    asks = any(cell.text.endswith("?") and len(cell.text) > 15 for cell in row[1:2])
    return asks or (bool(families) and not (is_matching and labels[0].family != "digit"))
