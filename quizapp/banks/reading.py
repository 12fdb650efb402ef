"""A teacher's file of questions, told apart by its content. Nothing here writes anything."""

from quizapp.banks.delimited import rows_of
from quizapp.banks.drafts import QuestionDraft
from quizapp.banks.items import ReadItem, items_of
from quizapp.banks.keys import settle_keys
from quizapp.banks.limits import MAX_BYTES, MAX_CHARACTERS, MAX_QUESTIONS, require_within
from quizapp.banks.papers import lines_of, read_paper
from quizapp.banks.tables import read_table
from quizapp.errors import QuizError
from quizapp.textfiles import decode

__all__ = ["MAX_BYTES", "MAX_QUESTIONS", "ReadItem", "read_bank", "read_pasted"]


def read_bank(data: bytes) -> list[ReadItem]:
    """Raises a QuizError if the file as a whole cannot be read, or holds no question."""
    if len(data) > MAX_BYTES:
        raise QuizError(f"The file is larger than {MAX_BYTES // 10**6} MB. Split it into smaller files.")
    return _items([_read_text(decode(data))])


def read_pasted(text: str) -> list[ReadItem]:
    require_within(len(text), MAX_CHARACTERS, "characters")
    # A line break inside a paragraph of Word is pasted as a vertical tab.
    return _items([_read_text(decode(text.replace("\x0b", "\n").encode(errors="replace"), "utf-8"))])


def _read_text(text: str) -> list[QuestionDraft]:
    require_within(len(text), MAX_CHARACTERS, "characters")
    rows = rows_of(text)
    return read_table(rows) if rows else read_paper(lines_of(text))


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
