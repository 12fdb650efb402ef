"""Lines with nothing but spaces between their columns, as typed in a message or copied from a PDF."""

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby, pairwise

from quizapp.rosters.cells import has_digit, is_contact, without_bullet
from quizapp.rosters.headings import NAMES, NUMBERS, Role, exact_role, is_label, is_relative, role_of
from quizapp.rosters.roster import CellGrid, RosterError
from quizapp.rosters.summaries import is_suspect

Row = tuple[str, ...]

_SEARCHED_LINES = 50
_MOST_TEXT_COLUMNS = 4  # each multiplies the ways in which a line could be cut
_NUMBERED = re.compile(r"\(?((?:[A-Z]+[/-]?)?\d[\w/-]*)(?:[.)] ?| ?[-–—:] | )([^\W\d].*)")
_JOINT = re.compile(
    r" ?[-–—:=]+ | [-–—:]|(?<=[^\W\d]{2}[a-z])[-–—:](?=\d)|[()]|\b(?i:roll ?(no|number)\b\.?:?)"
)
_LONGER_HEADING = re.compile(
    r"(name of (the )?(father|mother|parent|guardian)|date of \w+|(father|mother|parent|guardian)\S* name"
    r"|(mobile|phone|contact|e-?mail|aadha+r) (no|number|id)\S*|(पिता|माता) का नाम|जन्म तिथि)(?!\S)",
    re.IGNORECASE,
)
_NOT_A_HEADER = re.compile(r"\b(list|wise|sheet|and|for|with)\b|सूची|: ", re.IGNORECASE)
_LEFT_EMPTY = re.compile(r"sign|remark|हस्ताक्षर", re.IGNORECASE)
_TEXT = r"([^\s\d]+(?: [^\s\d]+){0,7}?)"
_NUMBER = r"((?=\S*\d)\S+|N/?A|-)"
# One word that cannot be the end of a name.
_CODE = (
    r"((?=\S*[\d@])\S+|[A-Z-]|[IVX]+(?:-[A-Z])?|N/?A|AB|GEN|OBC|SC|ST|EWS"
    r"|(?i:(?:fe)?male|boy|girl|present|absent))"
)


def split_lines(rows: list[Row]) -> list[Row]:
    """One row for each line, so that a message about row 7 means line 7."""
    lines = _without_bullets([cells[0] if cells else "" for cells in rows])
    lines = _without_hyphens(lines)
    return (
        _one_cell_a_line(lines)
        or _under_header(lines)
        or _around_numbers(lines)
        or _numbered(lines)
        or [(line,) for line in lines]
    )


def unpacked(grid: CellGrid) -> CellGrid:
    """Whole lines may sit in cells: text pasted into one column of a sheet, or "1. Asha Rao" in several."""
    filled = [cell for row in grid.filled_rows()[:_SEARCHED_LINES] for cell in grid.rows[row - 1] if cell]
    numbered = sum(bool(re.match(r"\d+[.)] ?[^\W\d]", cell)) for cell in filled)
    if (grid.sheet and grid.width == 1) or (grid.width > 1 and numbered > len(filled) * 0.75):
        return replace(grid, rows=tuple(split_lines([(" ".join(filter(None, row)),) for row in grid.rows])))
    return grid


def _listed(lines: list[str]) -> list[str]:
    return [line for line in lines if line and not is_label(line.replace(":", ""))]


def _most(count: int, lines: list[str]) -> bool:
    return count * 2 >= max(len(lines), 1)


def _without_bullets(lines: list[str]) -> list[str]:
    """A dash or star with no space after it is a bullet only if most lines have one."""
    lines = [without_bullet(line) for line in lines]
    listed, tight = _listed(lines), re.compile(r"^[-*–—](?=[^\W\d])")
    if len(listed) > 1 and _most(sum(bool(tight.match(line)) for line in listed), listed):
        return [tight.sub("", line) for line in lines]
    return lines


def _without_hyphens(lines: list[str]) -> list[str]:
    """ "7-Asha Rao" is a number and a name. In "7-CSE Asha Rao" the same letters follow every number."""
    joined = re.compile(r"^(\d+)[-–]([^\W\d]{2,})(?![\w/-])")
    words = {found[2] for found in map(joined.match, lines) if found}
    if len(words) > 1 and _most(len(words), _listed(lines)):
        return [joined.sub(r"\1 \2", line) for line in lines]
    return lines


def _names_and_numbers(headings: list[str]) -> bool:
    roles = set(map(role_of, headings))
    return bool(roles & NAMES and roles & NUMBERS)


def _one_cell_a_line(lines: list[str]) -> list[Row] | None:
    """Some PDF readers copy a table cell by cell. Each record is put on the line where it starts."""
    filled = [(at, line) for at, line in enumerate(lines) if line]
    start = next((n for n, (_, line) in enumerate(filled[:_SEARCHED_LINES]) if exact_role(line)), len(filled))
    table = filled[start:]
    width = next((n for n, (_, line) in enumerate(table) if not role_of(line)), 0)
    headings = [line for _, line in table[:width]]
    if not _names_and_numbers(headings):
        return None
    rows: list[Row] = [(line,) for line in lines]
    while len(table) >= width:
        record = tuple(line for _, line in table[:width])
        pairs = zip(map(role_of, headings), map(has_digit, record), strict=True)
        if list(record) != headings and any(role in (NAMES if digit else NUMBERS) for role, digit in pairs):
            # An empty cell leaves no line. What follows stays whole, and so is asked about.
            del table[0]
            continue
        for at, _ in table[:width]:
            rows[at] = ()
        rows[table[0][0]] = record
        del table[:width]
    return rows


def _headings_in(line: str) -> list[str]:
    words, headings = line.split(), []
    while words:
        if longer := _LONGER_HEADING.match(" ".join(words)):
            length = len(longer[0].split())
        else:
            length = next((n for n in range(min(len(words), 5), 1, -1) if _is_one_heading(words[:n])), 1)
        headings.append(" ".join(words[:length]))
        del words[:length]
    roles = list(map(role_of, headings))
    if Role.FIRST in roles and Role.LAST in roles[roles.index(Role.FIRST) :][:3]:
        headings[roles.index(Role.FIRST) : roles.index(Role.LAST) + 1] = ["Name"]
    return headings


def _is_one_heading(words: list[str]) -> bool:
    """In "No. Roll No Student Name", neither "No." nor "Student" belongs to "Roll No"."""
    role, first, last = exact_role(" ".join(words)), exact_role(words[0]), exact_role(words[-1])
    if role in NUMBERS:
        return last is not Role.NAME and (first is not Role.SERIAL or role is Role.SERIAL)
    return role is not None


def _under_header(lines: list[str]) -> list[Row] | None:
    for at, line in enumerate(lines[:_SEARCHED_LINES]):
        headings = [] if _NOT_A_HEADER.search(line) else _headings_in(line)
        with_parent = any(role_of(it) in NAMES for it in headings) and any(map(is_relative, headings))
        if with_parent or _names_and_numbers(headings):
            # "1. Asha Rao" under "Roll Name" has freer forms, which `_numbered` knows.
            if len(headings) == 2 and role_of(headings[0]) in NUMBERS:
                return None
            return _cut_by_headings(lines, at, headings)
    return None


def _cut_by_headings(lines: list[str], header: int, headings: list[str]) -> list[Row]:
    while _LEFT_EMPTY.match(headings[-1]):
        headings = headings[:-1]
    shapes = [_shape_under(heading) for heading in headings]
    name = next(at for at, heading in enumerate(headings) if role_of(heading) in NAMES)
    # The last lines of a list in two blocks have only the first.
    ends = [len(headings), *(at for at in range(name + 1, len(headings)) if headings[at] == headings[0])]
    patterns = [re.compile(" ".join(shapes[:end])) for end in ends]
    if (_TEXT, _TEXT) in pairwise(shapes) or shapes.count(_TEXT) > _MOST_TEXT_COLUMNS:
        patterns = []
    rows: list[Row] = []
    for line in lines:
        spaced = re.sub(r"(?<=[^\W\d]) [-–—:] (?=\d)", " ", line)
        if line == lines[header]:
            rows.append(tuple(headings))
        elif found := next(filter(None, (pattern.fullmatch(spaced) for pattern in patterns)), None):
            rows.append(found.groups())
        else:
            rows.append(("",) * name + (line,))
    below = _listed(lines[header + 1 :])
    if below and not _most(sum(bool(row[0]) and len(row) > 1 for row in rows[header + 1 :]), below):
        raise RosterError(
            f"Row {header + 1}: the columns of “{lines[header][:80]}” have run together, so it is not clear "
            "where each name ends. Use the spreadsheet that the list came from, "
            "or keep only the roll numbers and names."
        )
    return rows


def _shape_under(heading: str) -> str:
    if role_of(heading) in NUMBERS:
        return _NUMBER
    return _TEXT if role_of(heading) in NAMES or is_relative(heading) else _CODE


def _runs(line: str) -> Row:
    """Each word with a digit in it, and each stretch of words between them."""
    cells: list[str] = []
    for is_code, words in groupby(_JOINT.sub(" ", line).split(), lambda it: has_digit(it) or is_contact(it)):
        run = " ".join(words).rstrip(",")
        cells += run.split() if is_code else [run]
    return tuple(cells)


def _around_numbers(lines: list[str]) -> list[Row] | None:
    """With no header: "Asha Rao - 101", "1 101 Asha Rao" or "1 Asha Rao 21 Neil Das"."""

    listed = _listed(lines)
    layouts = Counter(map(_layout, listed))
    usual = max(layouts, key=lambda layout: (layouts[layout], len(layout)), default="")
    # The last lines of a list in two blocks have only the first.
    fitting = {it for it in layouts if it == usual or (re.fullmatch("9.*a", it) and usual.startswith(it))}
    count = sum(layouts[it] for it in fitting)
    if not re.fullmatch(r"9*a9+|99+a|(9+a){2,}", usual) or count < 2 or not _most(count, listed):
        return None
    name = usual.index("a")
    rows = []
    for line in lines:
        # "Page 2" stays whole. "Total 2" is cut, and its number then tells whether it is a pupil.
        fits = _layout(line) in fitting and (
            not is_label(line.replace(":", "")) or is_suspect(_runs(line)[name])
        )
        rows.append(_runs(line) if fits else ("",) * name + (line,))
    return rows


def _layout(line: str) -> str:
    """ "1 101 Asha Rao" is `99a`. The number in "Student 12" is a part of the name, so that has no `a`."""
    return "".join(
        "9" if has_digit(it) else "?" if exact_role(it) is Role.NAME else "a" for it in _runs(line)
    )


def _numbered(lines: list[str]) -> list[Row] | None:
    """A list typed as "1. Asha Rao" has two columns, though nothing separates them."""
    listed = _listed(lines)
    if not _most(sum(bool(_NUMBERED.fullmatch(line)) for line in listed), listed):
        return None
    return [_number_and_name(line) for line in lines]


def _number_and_name(line: str) -> Row:
    if numbered := _NUMBERED.fullmatch(line):
        return numbered[1], numbered[2]
    words = line.split(" ", 3)
    for at in range(1, len(words)):
        left, right = " ".join(words[:at]), " ".join(words[at:])
        if role_of(left) in NUMBERS and role_of(right) in NAMES:
            return left, right
    return "", line
