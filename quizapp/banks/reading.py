"""A teacher's file of questions, told apart by its content. Nothing here writes anything."""

import io
import re
import zipfile

from quizapp.banks import limits
from quizapp.banks.delimited import rows_of
from quizapp.banks.drafts import QuestionDraft
from quizapp.banks.excel import WORKBOOK, sheets_of
from quizapp.banks.gift import is_gift, read_gift
from quizapp.banks.items import ReadItem, items_of
from quizapp.banks.keys import settle_keys
from quizapp.banks.layouts import read_document, read_rows, read_sheets
from quizapp.banks.limits import MAX_BYTES, MAX_CHARACTERS, MAX_QUESTIONS, require_within
from quizapp.banks.moodle import read_moodle
from quizapp.banks.papers import lines_of, read_paper
from quizapp.banks.word import parts_of
from quizapp.errors import QuizError
from quizapp.office import DAMAGE, OfficeFile
from quizapp.textfiles import binary_kind, decode

__all__ = ["MAX_BYTES", "MAX_QUESTIONS", "ReadItem", "read_bank", "read_pasted"]

_SAVE_AS = "Save it as .docx, .xlsx or CSV, or copy the questions and paste them."


def read_bank(data: bytes) -> list[ReadItem]:
    """Raises a QuizError if the file as a whole cannot be read, or holds no question."""
    if len(data) > MAX_BYTES:
        raise QuizError(f"The file is larger than {MAX_BYTES // 10**6} MB. Split it into smaller files.")
    if data.startswith(b"PK\x03\x04"):
        return _items(_read_office(data))
    if kind := binary_kind(data):
        raise QuizError(f"This is {kind}. {_SAVE_AS}")
    return _items([_read_text(decode(data))])


def read_pasted(text: str) -> list[ReadItem]:
    require_within(len(text), MAX_CHARACTERS, "characters")
    # A line break inside a paragraph of Word is pasted as a vertical tab.
    return _items([_read_text(decode(text.replace("\x0b", "\n").encode(errors="replace"), "utf-8"))])


def _read_office(data: bytes) -> list[list[QuestionDraft]]:
    too_large = QuizError("The file is too large once it is unpacked. Split it into smaller files.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            file = OfficeFile(archive, limits.MAX_UNPACKED, limits.MAX_TAGS, too_large)
            main = dict(file.links("").values()).get("officeDocument", "")
            if main != WORKBOOK and not main.startswith("word/"):
                raise QuizError(f"This is not an Excel workbook or a Word document. {_SAVE_AS}")
            sheets, parts = (sheets_of(file), []) if main == WORKBOOK else ([], parts_of(file, main))
    except DAMAGE as error:
        raise QuizError("The file is damaged. Open it in Excel or Word, and save it again.") from error
    return read_sheets(sheets) if sheets else [read_document(parts)]


def _read_text(text: str) -> list[QuestionDraft]:
    text = re.sub(r"(?m)^```\w*$", "", text)  # around text that was copied from a chat
    if re.match(r"\s*<(\?xml|quiz|!--|!DOCTYPE quiz)", text):
        return read_moodle(text)
    if re.match(r"(?i)\s*(<!DOCTYPE|<html|\{\\rtf|MIME-Version)", text):
        raise QuizError(f"This is a web page or an RTF document. {_SAVE_AS}")
    require_within(len(text), MAX_CHARACTERS, "characters")
    if is_gift(text):
        return read_gift(text)
    rows = rows_of(text)
    return read_rows(rows) if rows else read_paper(lines_of(text))


def _items(parts: list[list[QuestionDraft]]) -> list[ReadItem]:
    """Each part is a sheet or a document, which may have its own way of giving keys."""
    drafts = [draft for part in parts for draft in part]
    require_within(len(drafts), MAX_QUESTIONS, "questions")
    if not drafts:
        raise QuizError(
            "No questions were found. Number each question and put its options and answer below it, "
            "or use a table with the headings Question, A, B, C, D and Answer."
        )
    for part in parts:
        settle_keys(part)
    return items_of(drafts)
