"""How much one file of questions may hold."""

from quizapp.errors import QuizError

MAX_BYTES = 12_000_000
MAX_QUESTIONS = 2_000
MAX_UNPACKED = 60_000_000
MAX_TAGS = 1_500_000  # of XML or HTML
MAX_CHARACTERS = 4_000_000
MAX_LINES = 50_000  # or rows
MAX_LINE = 20_000  # characters, as in one cell
MAX_ONE_QUESTION = 40_000  # characters, with its options, its solution and any markup
MAX_COLUMNS = 100
MAX_CELLS = 250_000
MAX_SHEETS = 50
MAX_FILE_PICTURES = 300
MAX_FILE_PIXELS = 300_000_000


def require_within(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise QuizError(f"This has more than {limit:,} {things}. Split it into smaller files.")


def require_one_question(characters: int, start: str) -> None:
    if characters > MAX_ONE_QUESTION:
        raise QuizError(
            f"The text that begins “{start[:40]}” runs on for more than {MAX_ONE_QUESTION:,} characters. "
            "That is too long for one question."
        )
