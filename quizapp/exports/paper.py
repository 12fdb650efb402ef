"""What PDF and Word both print, so that the two cannot disagree."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from quizapp.exports.marking_scheme import marking_scheme
from quizapp.exports.narrow_tables import narrowed
from quizapp.exports.rubric import marks_figure
from quizapp.exports.sections import Numbering, PaperItem
from quizapp.exports.worksheet import SPACE_MM, Layout, Worksheet
from quizapp.figures.figure import Figure
from quizapp.maths.prose import prose
from quizapp.maths.tree import Node, Step, fraction, number, words
from quizapp.maths.units import write, write_rounded
from quizapp.questions.language.figures import in_words, is_clean, surd_in
from quizapp.questions.question import CHOICE, Answer, Option, Question, Trap, Value
from quizapp.questions.stimulus import Block, Stimulus

LETTERS = "abcdef"
# Such as the 1/9 of 11 1/9%, but no part of a date or a decimal.
FRACTION = re.compile(r"(?<![\d/])(?<!\d[.,])(\d{1,3}/\d{1,3})(?![\d/]|[.,]\d)")
_LINE = 96  # characters across the page, with room for wide ones
_UNITS_A_LETTER = 9  # of a figure
_KEY_LINE = 120  # the same, in the smaller type of the key
_WIDEST_CAPTION = 24
_LOGO_MM = (32, 18)  # the most that it takes, across and down
_FEWEST_SHARED_STEPS = 3  # fewer are quicker to read again than to look up


def option_label(index: int) -> str:
    return f"({LETTERS[index]})"


def stacked(node: Node) -> Node:
    """Turns a fraction inside a written result into a real one, like those around it."""
    if node[0] == "row":
        parts = (stacked(item) for item in node[1])
        return ("row", tuple(item for part in parts for item in (part[1] if part[0] == "row" else (part,))))
    if node[0] not in ("words", "number") or "/" not in node[1]:
        return node
    pieces = (
        fraction(*map(number, piece.split("/"))) if odd % 2 else words(piece.rstrip())
        for odd, piece in enumerate(FRACTION.split(node[1]))
        if piece.strip()
    )
    return ("row", tuple(pieces))


def is_formal(layout: Layout) -> bool:
    """Whether its heading is centred, as an examination's is."""
    return bool(layout.sections or layout.minutes or layout.logo)


def solutions_title(layout: Layout) -> str:
    return "Marking scheme" if layout.sections else "Solutions"


def logo_figure(layout: Layout) -> Figure | None:
    """Two pixels to a unit, which is how finely a figure is made into a picture."""
    logo = layout.logo
    return Figure(logo.width / 2, logo.height / 2, (), (), logo.description, logo.address) if logo else None


def logo_scale(logo: Figure) -> float:
    """Millimetres to each of its units."""
    return min(_LOGO_MM[0] / logo.width, _LOGO_MM[1] / logo.height)


def number_of(item: PaperItem) -> str:
    return item.label if item.branch else f"{item.label}."


def printed_runs(questions: Sequence[Question], numbering: Numbering) -> list[range]:
    """The places under each stimulus. None reaches across a section's heading or an OR: it comes again."""

    def together(item: PaperItem) -> object:
        shared = questions[item.place].set_key
        return (item.section, shared) if shared and not item.branch else item.place

    groups = (list(items) for _, items in groupby(numbering.items, together))
    return [range(items[0].place, items[-1].place + 1) for items in groups]


def blocks_of(stimulus: Stimulus | None, narrow: bool) -> tuple[Block, ...]:
    blocks = stimulus.blocks if stimulus else ()
    return tuple(part for block in blocks for part in narrowed(block)) if narrow else blocks


def heading(places: range, numbering: Numbering | None = None) -> str:
    """What stands over a stimulus that the questions at these places share."""
    first, last = (numbering.items[at].label if numbering else at + 1 for at in (places[0], places[-1]))
    return f"Questions {first} {'and' if len(places) == 2 else 'to'} {last}"


@dataclass(frozen=True, slots=True)
class AnswerSpace:
    millimetres: float  # left for working
    line: bool  # for the answer, if it is written


def answer_space(layout: Layout, item: PaperItem) -> AnswerSpace:
    """Working that earns marks gets space by its marks. With no space, it is done on separate sheets."""
    usual = SPACE_MM[layout.space]
    worked = [section.by_steps and not section.options for section in layout.sections]
    if len(worked) < 2 or not any(worked):
        return AnswerSpace(usual, True)
    if not worked[item.section]:
        return AnswerSpace(0, True)
    return AnswerSpace(usual * min(max(float(item.marks), 1), 4) / 2, usual > 0)


@dataclass(frozen=True, slots=True)
class MarksShown:
    """In the margin of a solution. Each is empty where nothing is printed."""

    whole: str
    steps: tuple[str, ...]
    answer: str


def marks_shown(layout: Layout, item: PaperItem, question: Question) -> MarksShown:
    if not layout.sections:
        return MarksShown("", ("",) * len(question.steps), "")
    scheme = marking_scheme(question, item.marks, layout.sections[item.section].by_steps)
    # Without brackets, a ½ beside a result of 500 would read as 500½.
    *steps, answer = (f"({marks_figure(each)})" if each else "" for each in (*scheme.steps, scheme.answer))
    return MarksShown(marks_figure(item.marks), tuple(steps), answer if any(steps) else "")


def worked_once(questions: Sequence[Question], numbering: Numbering) -> tuple[Question, ...]:
    """For a key: the steps that a set shares, such as seating everyone, stand under its first question."""
    printed = list(questions)
    for first, *rest in printed_runs(questions, numbering):
        for place in rest:
            steps = questions[place].steps
            pairs = zip(map(_as_printed, questions[first].steps), map(_as_printed, steps[:-1]), strict=False)
            shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
            if shared >= _FEWEST_SHARED_STEPS:
                pointer = Step(f"Start with the working of question {numbering.items[first].label}.")
                printed[place] = replace(questions[place], steps=(pointer, *steps[shared:]))
    return tuple(printed)


def _as_printed(step: Step) -> Step:
    """Without what only hints use, which differs between the questions of a set."""
    return Step(step.say, step.working, figure=step.figure)


def options_across(question: Question, share: float = 1) -> int:
    """How many options share a line, or that share of one: all if they fit, otherwise even rows."""
    count = len(question.options)
    widest = max(map(_width, question.options), default=0) + 7
    fitting = (n for n in (max(count, 4), 3 if count > 4 else 2, 2) if n * widest <= share * _LINE)
    return next(fitting, 1)


def _width(option: Option) -> float:
    """In digits. Capitals, m and w are wider."""
    if option.figure:
        return option.figure.width / _UNITS_A_LETTER
    return sum(1 + 0.3 * letter.isupper() + 0.5 * (letter in "mwMW") for letter in option.text)


def answer_label(question: Question) -> str:
    """The letter of the right option, or nothing where the answer is written."""
    return next((option_label(i) for i, option in enumerate(question.options) if option.correct), "")


def short_answer(question: Question) -> str:
    """With any other answer that the teacher of a class test accepts."""
    letters = {option.text: option_label(place) for place, option in enumerate(question.options)}
    others = [letters.get(each.text, each.text) for each in question.also_right]
    key = answer_label(question) or question.answer.text
    return " or ".join([key, *others]) if others else key


def trap_note(trap: Trap) -> str:
    """Paper has room for the mistake's sentence, but not for a second working."""
    return prose(f"{trap.name}. ", trap.sentence) if trap.sentence else trap.name


def option_note(question: Question, option: Option) -> str:
    """What a marker should know about a pupil who chose this wrong option, if anything."""
    if trap := question.trap(option.mistake, question.options.index(option)):
        return trap_note(trap)
    return "" if question.answer.unit == CHOICE else "A guess, or a slip in the working"


def written_traps(question: Question) -> list[tuple[str, Trap]]:
    """The wrong answers to look out for where there are no options, each as a pupil would write it."""
    if question.options:
        return []
    answer = question.answer
    return [(_as_written(trap.value, answer), trap) for trap in question.traps if trap.value is not None]


def _as_written(value: Value, answer: Answer) -> str:
    if surd_in(value) and answer.places is None:
        return in_words(value, answer.unit)
    if isinstance(value, tuple) or answer.unit in ("ratio", "fraction"):
        return write(value, answer.unit)
    if answer.places is not None:
        return write_rounded(value, answer.unit, answer.places)
    if is_clean(value, answer.unit):
        return write(value, answer.unit)
    return f"≈ {write_rounded(value, answer.unit)}"


@dataclass(frozen=True, slots=True)
class AnswerTable:
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]  # each starts with its set's caption, on the first of its lines only
    lines: int  # rows for each set

    @property
    def caption_width(self) -> int:
        """The first column, in characters. A longer caption wraps."""
        return min(max(len("Question") + 1, *(len(row[0]) for row in self.rows)), _WIDEST_CAPTION)


def answer_table(worksheet: Worksheet) -> AnswerTable:
    """One table for all sets: a line for each set where that fits, otherwise numbered answers that wrap."""
    answers = [[short_answer(question) for question in each.questions] for each in worksheet.sets]
    longest = max(map(len, answers))
    widest = max(len(answer) for each in answers for answer in each)
    widest += 2 * any(section.either for section in worksheet.layout.sections)  # for the (a) of a number
    room = _KEY_LINE - min(max(len(worksheet.caption(i)) for i in range(len(answers))), _WIDEST_CAPTION)
    across = longest
    if longest * (widest + 1) > room:
        across = next((n for n in (20, 10, 8, 5, 4, 2) if n * (widest + 5) <= room), 1)
    wraps = across < longest
    lines = -(-longest // across)
    rows = []
    items = worksheet.numbering([*map(len, answers)].index(longest)).items
    numbers = [item.label if item.branch else f"{item.label})" for item in items]
    for index, each in enumerate(answers):
        # With a full stop, "1. 10%" could be read as 1.10%.
        cells = [f"{n}\u00a0{answer}" for n, answer in zip(numbers, each, strict=False)] if wraps else each
        cells = cells + [""] * (lines * across - len(cells))
        for line in range(lines):
            caption = "" if line else worksheet.caption(index) or "Answers"
            rows.append((caption, *cells[line * across : (line + 1) * across]))
    headers = () if wraps else ("Question", *(item.label for item in items))
    return AnswerTable(headers, tuple(rows), lines)
