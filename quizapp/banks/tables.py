"""Questions kept one to a row, in a sheet, a CSV file, a pasted table or a table in Word."""

import re
import zlib
from collections.abc import Sequence
from itertools import takewhile

from quizapp.banks import cues
from quizapp.banks.columns import BankColumns, headed_columns, option_named, unheaded_columns
from quizapp.banks.details import file_under
from quizapp.banks.drafts import OptionDraft, QuestionDraft, SharedPassage, WrittenKey
from quizapp.banks.labels import find_options, first_label
from quizapp.banks.limits import MAX_QUESTIONS, require_within
from quizapp.banks.styled import Styled, embedded, joined, styled
from quizapp.banks.tex import with_tex_written
from quizapp.figures.illustration import Illustration

Rows = list[list[Styled]]

_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_MADE_A_DATE = re.compile(rf"\d\d?-{_MONTH}|{_MONTH}-\d\d")
_MADE_A_TIME = re.compile(r"0\d:\d\d(:\d\d)?|\d+:0\d(:\d\d)?|\d+:\d\d:0\d")
_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|ERROR!|###+)|\d(\.\d+)?E\+\d\d")
_YES = re.compile(r"(?i)yes|y|true|correct|right|1|x|[*✓✔✅]")


def has_header(rows: Rows) -> bool:
    return any(map(headed_columns, rows[:200]))


def read_table(rows: Rows, above: Sequence[Styled] = ()) -> list[QuestionDraft]:
    """The lines `above` a table may hold directions for some of its questions."""
    columns = None if has_header(rows) else unheaded_columns(rows)
    drafts: list[QuestionDraft] = []
    titles = takewhile(lambda row: not columns and not headed_columns(row), rows)
    directions = _directions_in([*above, *(joined(filter(None, row), " | ") for row in titles)])
    sets: dict[str, SharedPassage] = {}
    for number, row in enumerate(rows, 1):
        if not any(cell.text.strip("-: ") for cell in row):
            continue
        if header := headed_columns(row):
            columns = header
            continue
        if columns is None or _takes_subheadings(columns, row, drafts):
            continue
        filled = [cell for cell in row if cell]
        if len(filled) == 1 and (given := cues.directions_of(filled[0].text)):
            directions = given.covers, SharedPassage(filled[0][given.end :])
            continue
        if drafts and _continues(drafts[-1], row, columns):
            continue
        if not _holds_a_question(row, columns):
            if drafts and any(cell.pictures or cell.losses for cell in filled):
                drafts[-1].problems.append(
                    f"Row {number} has a picture but no question. Move it into its row."
                )
            directions = None if cues.is_section(filled[0]) else directions
            continue
        draft = _read_row(row, columns, number)
        draft.serial = draft.serial or len(drafts) + 1
        _share_passage(draft, row, columns, sets, drafts[-1] if drafts else None)
        if directions and not draft.passage and (directions[0] is None or draft.serial in directions[0]):
            draft.passage = directions[1]
        drafts.append(draft)
        require_within(len(drafts), MAX_QUESTIONS, "questions")
    if columns and "index" in columns.key_heading:
        _doubt_indexes(drafts)
    return drafts


def _doubt_indexes(drafts: list[QuestionDraft]) -> None:
    """Programs count an index from 0. Only a key for the last option shows that this one counts from 1."""
    numbered = [draft for draft in drafts if draft.options and any(key.text.isdigit() for key in draft.keys)]
    if not any(draft.keys[0].text == str(len(draft.options)) for draft in numbered):
        for draft in numbered:
            draft.doubt("The index may count from 0 or from 1. Write keys as letters.")


def _directions_in(lines: list[Styled]) -> tuple[range | None, SharedPassage] | None:
    for at, line in reversed(list(enumerate(lines))):
        if (given := cues.directions_of(line.text)) and given.covers:
            return given.covers, SharedPassage(joined([line[given.end :], *lines[at + 1 :]], "\n"))
    return None


def _at(row: list[Styled], column: int) -> Styled:
    return row[column].stripped() if column < len(row) else Styled()


def _cell(row: list[Styled], columns: BankColumns, role: str) -> Styled:
    return joined(filter(None, (_at(row, at) for at in columns.roles.get(role, []))), "\n")


def _takes_subheadings(columns: BankColumns, row: list[Styled], drafts: list[QuestionDraft]) -> bool:
    """A, B, C and D in a second row of headings, under "Options"."""
    if drafts or _cell(row, columns, "question"):
        return False
    named = {option_named(cell.text): at for at, cell in enumerate(row) if cell}
    if list(named) != list(range(len(named))) or len(named) < 2:
        return False
    columns.options = dict(enumerate(named.values()))
    columns.roles.pop("options", None)
    return True


def _holds_a_question(row: list[Styled], columns: BankColumns) -> bool:
    """Not a title, a total or a row that has only its number."""
    asked = _cell(row, columns, "question")
    if any(_at(row, at) for at in columns.options.values()):
        return bool(asked) or sum(bool(_at(row, at)) for at in columns.options.values()) > 1
    if not asked or _cell(row, columns, "key") or _cell(row, columns, "options"):
        return bool(asked)
    is_numbered = _cell(row, columns, "serial").words.isdecimal()
    return is_numbered or not (cues.is_title(asked) or cues.is_section(asked))


def _continues(draft: QuestionDraft, row: list[Styled], columns: BankColumns) -> bool:
    """Options may stand one to a row, with the right one marked beside it."""
    option = _cell(row, columns, "options")
    if not option or _cell(row, columns, "question"):
        return False
    if len(draft.options) == 1 and draft.keys and _is_verdict(draft.keys[0].text, draft.options[0].text):
        draft.options[0].ticked = bool(_YES.fullmatch(draft.keys.pop(0).text))
    require_within(len(draft.options), 26, "options in one question")
    key = _cell(row, columns, "key").words
    is_verdict = _is_verdict(key, option) or (key == "1" and not draft.keys)
    draft.options.append(OptionDraft(option, ticked=is_verdict and bool(_YES.fullmatch(key))))
    if key and not is_verdict:
        draft.keys.append(WrittenKey(key, columns.key_kind))
    _drop_labels(draft.options)
    return True


def _is_verdict(key: str, option: Styled) -> bool:
    return (
        key != "1"
        and bool(_YES.fullmatch(key) or re.fullmatch("(?i)no|n|false|incorrect|wrong|0", key))
        and not re.fullmatch("(?i)true|false|yes|no", option.words)
    )


def _read_row(row: list[Styled], columns: BankColumns, number: int) -> QuestionDraft:
    row = row if columns.are_ours else list(map(with_tex_written, row))
    draft = QuestionDraft(
        number, _cell(row, columns, "question"), counted_in="Row", is_exact=columns.are_ours
    )
    if serial := re.fullmatch(r"\D{0,3}(\d{1,6})\.?", _cell(row, columns, "serial").words):
        draft.serial = int(serial[1])
    elif not draft.is_exact and (own := cues.number_of(draft.text.text)) and "\n2" not in draft.text.text:
        draft.serial, draft.text = own.value, draft.text[own.end :]
    keys = [_at(row, at) for at in columns.roles.get("key", [])]
    draft.keys = [WrittenKey(key.words, columns.key_kind) for key in keys if key.words]
    if draft.is_exact or re.search(r"letter|\(a ?[/,-] ?[b-e]", columns.key_heading):
        draft.keys = [WrittenKey(key.text, "place" if key.text.isalpha() else None) for key in draft.keys]
    _read_options(draft, row, columns)
    draft.solution, draft.unit = _cell(row, columns, "solution"), _cell(row, columns, "unit").words
    for role in ("topic", "subject", "level", "tags", "type"):
        for at in columns.roles.get(role, []):
            file_under(draft, role, _at(row, at).words)
    for cell in (*keys, *(option.text for option in draft.options)):
        if not draft.is_exact and (damage := _damage(cell.words, draft.text.text)):
            draft.problems.append(damage)
    for sentence in (sentence for key in keys for sentence in key.losses):
        draft.doubt(sentence)
    draft.text = joined([draft.text, *_objects_beside(row, columns)])
    if (named := _cell(row, columns, "picture")).words and not draft.text.pictures:
        draft.problems.append(f"Its picture, “{named.words[:40]}”, is not inside the file. Add it here.")
    if any(cell.words for cell in row[columns.width :]):
        draft.doubt("The row has more cells than there are headings. A comma may have split one of them.")
    return draft


def _objects_beside(row: list[Styled], columns: BankColumns) -> list[Styled]:
    """Pictures and drawings anywhere else in the row are the question's."""
    roles = ("question", "passage", "solution", "options", "key")
    placed = {*columns.options.values(), *(at for role in roles for at in columns.roles.get(role, []))}
    # In a column that is not read, an error or a date does no harm.
    return [
        embedded(trait)
        for at, cell in enumerate(row)
        for trait in cell.traits
        if at not in placed and not isinstance(trait, frozenset)
        if isinstance(trait, Illustration) or "picture" in trait.sentence
    ]


def _read_options(draft: QuestionDraft, row: list[Styled], columns: BankColumns) -> None:
    wrong = [OptionDraft(cell) for at in columns.roles.get("wrong", []) if (cell := _at(row, at))]
    if wrong and (key := _cell(row, columns, "key")):
        # Options are never shuffled, so the right one must not always come first.
        place = zlib.crc32(draft.text.words.encode()) % (len(wrong) + 1)
        draft.options, draft.keys = [*wrong[:place], OptionDraft(key, ticked=True), *wrong[place:]], []
    elif columns.options:
        for place in range(max(columns.options) + 1):
            cell = _at(row, columns.options[place]) if place in columns.options else Styled()
            note = _at(row, columns.notes[place]).words if place in columns.notes else ""
            draft.options.append(OptionDraft(cell, note))
        while draft.options and _is_unused(draft, draft.options[-1].text.text):
            draft.options.pop()
        if not draft.is_exact:
            _drop_labels(draft.options)
    else:
        listed = _cell(row, columns, "options")
        found = find_options([line.stripped() for line in (listed or draft.text).split("\n")])
        if found.fault:
            draft.doubt(found.fault)
        if found.options and not any(found.after):
            draft.options = found.options
            draft.text = draft.text if listed else joined(found.before, "\n")
        elif listed:
            marks = (mark for mark in ("\n", r"\|", ";", ", ") if re.search(mark, listed.text))
            draft.options = [OptionDraft(each.stripped()) for each in listed.split(next(marks, "\n")) if each]


def _is_unused(draft: QuestionDraft, text: str) -> bool:
    """A spare column may hold a dash, which among options such as + and × is a minus."""
    is_spare = not draft.is_exact and any(letter.isalnum() for letter in draft.options[0].text.text)
    return not text or (is_spare and text in ("N/A", "-", "--", "---"))


def _drop_labels(options: list[OptionDraft]) -> None:
    """Cells may repeat their labels: "(a) 20", "(b) 30"."""
    labels = [first_label(option.text.text) for option in options]
    found = [(option, label) for option, label in zip(options, labels, strict=True) if label]
    in_order = [label.place for _, label in found] == list(range(len(options)))
    if in_order and all(option.text[label.end :] for option, label in found):
        for option, label in found:
            option.text, option.ticked = option.text[label.end :].stripped(), option.ticked or label.ticked


def _damage(text: str, question: str) -> str | None:
    """What a spreadsheet did to a cell before the file was saved as text."""
    if _ERROR.fullmatch(text):
        return f"A cell shows “{text}”, which is the spreadsheet's error or a number that it cut short."
    if _MADE_A_DATE.fullmatch(text) and not re.search(r"(?i)\b(date|day|birthday|month)\b", question):
        return made_into("date")
    if _MADE_A_TIME.fullmatch(text) and re.search(r"(?i)\bratio|अनुपात|\w ?: ?[a-z]\b", question):
        return made_into("time")
    return None


def made_into(kind: str) -> str:
    typed = "a fraction such as 1/2" if kind == "date" else "a ratio such as 4:3"
    return (
        f"Excel has made a cell into a {kind}, as it does with {typed}. "
        "Format the column as Text and type it again."
    )


def _share_passage(
    draft: QuestionDraft,
    row: list[Styled],
    columns: BankColumns,
    sets: dict[str, SharedPassage],
    above: QuestionDraft | None,
) -> None:
    text, name = _cell(row, columns, "passage"), _cell(row, columns, "set").words
    if draft.is_exact and name not in sets and draft.text.pictures:
        # The pictures of a whole set are written in its first row.
        text, draft.text = joined([text, *map(embedded, draft.text.pictures)]), styled(draft.text.words)
    earlier = sets.get(name) if "set" in columns.roles else above and above.passage
    if earlier and (text.words == earlier.text.words or (name and not text)):
        draft.passage = earlier
    elif text:
        given = None if draft.is_exact else cues.directions_of(text.text)
        draft.passage = SharedPassage(text[given.end :] if given and given.covers else text)
        if name:
            sets[name] = draft.passage
        if given and given.covers:
            sets |= {f"#{serial}": draft.passage for serial in given.covers}
    else:
        draft.passage = sets.get(f"#{draft.serial}")
