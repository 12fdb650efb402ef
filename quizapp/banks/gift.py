"""GIFT, Moodle's plain-text format."""

import re
from collections.abc import Callable
from fractions import Fraction

from quizapp.banks import cues, lms
from quizapp.banks.drafts import QuestionDraft
from quizapp.banks.file_pictures import FilePictures
from quizapp.banks.html_text import read_html, without_pictures
from quizapp.banks.labels import first_label
from quizapp.banks.limits import MAX_QUESTIONS, require_one_question, require_within
from quizapp.banks.lms import WeightedAnswer
from quizapp.banks.styled import Styled, styled
from quizapp.banks.tex import with_tex_written
from quizapp.maths.numerals import write_decimal

# An escaped sign waits as a noncharacter, which no text holds, until the question has been cut up.
_HIDDEN = {sign: chr(0xFDD0 + at) for at, sign in enumerate("\\~=#{}:n")}
_SHOWN = str.maketrans({code: "\n" if sign == "n" else sign for sign, code in _HIDDEN.items()})
_ANSWERS = re.compile(r"(?<!\\)\{\s*(?:[=~]|#\s*[-=\d.]|(?:T|F|TRUE|FALSE)\s*[#}])")
_FORMAT = re.compile(r"\s*\[(html|moodle|plain|markdown)]")
_WEIGHT = re.compile(r"\s*%(-?\d{1,3}(?:\.\d+)?)%")


def is_gift(text: str) -> bool:
    """A paper on sets has braces too, but its options and keys have lines of their own."""
    if re.search(r"(?m)^(?:\$CATEGORY:|::[^\n]{0,300}::)", text) and "{" in text:
        return True
    lines = [line.strip() for line in text[:100_000].split("\n")]
    unlabelled = "\n".join(line for line in lines if not first_label(line) or line[0].isdigit())
    return len(_ANSWERS.findall(unlabelled)) > sum(bool(cues.KEY.match(line)) for line in lines)


def read_gift(text: str) -> list[QuestionDraft]:
    drafts: list[QuestionDraft] = []
    descriptions: list[tuple[int, Styled]] = []
    category: tuple[str, ...] = ()
    pictures = FilePictures()
    text = re.sub(r"(?m)^[ \t]*//.*\n?", "", text)
    for block in re.split(r"\n\s*\n|(?<=\})[ \t]*\n(?=::)", text):
        if named := re.match(r"\s*\$CATEGORY:(.*)", block):
            category, block = lms.category_in(named[1].strip()), block[named.end() :]
        block = re.sub(r"\\([\\~=#{}:n])", lambda found: _HIDDEN[found[1]], block.strip())
        require_one_question(len(without_pictures(block)), block)
        title = re.match(r"(?s)::(.*?)::", block)
        block = block[title.end() if title else 0 :].strip()
        if "{" in block or "}" in block:
            drafts.append(_Question(block, pictures).read(len(drafts) + 1))
            drafts[-1].category = category
            if level := title and re.search(r"\(level ([123])\)$", title[1]):
                drafts[-1].level = int(level[1])
        elif block:
            descriptions.append((len(drafts), _Question(block, pictures).text(block)))
        require_within(len(drafts) + len(descriptions), MAX_QUESTIONS, "questions")
    lms.give_descriptions(lms.share_passages(drafts), descriptions)
    return drafts


class _Question:
    def __init__(self, block: str, pictures: FilePictures) -> None:
        self.block, self.pictures = block, pictures
        self.form = marked[1] if (marked := _FORMAT.match(block)) else "moodle"

    def text(self, source: str, as_steps: bool = False) -> Styled:
        marked = _FORMAT.match(source)
        form, source = (marked[1], source[marked.end() :]) if marked else (self.form, source)
        source = source.strip().translate(_SHOWN)
        if form == "plain":
            return with_tex_written(styled(source))
        return read_html(source, self.pictures, {}, keeps_lines=form != "html", as_steps=as_steps)

    def read(self, number: int) -> QuestionDraft:
        found = re.fullmatch(r"([^{}]*)\{([^{}]*)\}([^{}]*)", self.block)
        if not found:
            draft = QuestionDraft(number, self.text(self.block))
            draft.doubt(
                "Its answers must be inside one pair of braces, with a blank line before the next question. "
                "Any other brace needs a \\ before it."
            )
            return draft
        before, inside, after = found.groups()
        has_gap = re.sub(r"</\w+>|\s", "", after)
        draft = QuestionDraft(number, self.text(f"{before}_____{after}" if has_gap else before))
        inside, _, solution = inside.rpartition("####") if "####" in inside else (inside, "", "")
        draft.solution, inside = self.text(solution, as_steps=True), inside.strip()
        said, _, feedback = inside.partition("#")
        if not inside:
            draft.refuse_kind("a question with a written answer")
        elif inside[0] == "#":
            lms.give_typed(draft, list(map(self.number, _pieces(inside[1:]))))
        elif "~" in inside:
            lms.give_options(draft, [self.answer(piece, self.text) for piece in _pieces(inside)])
        elif "=" in inside and "->" in inside:
            draft.refuse_kind("a matching question")
        elif said.strip().upper() in ("T", "TRUE", "F", "FALSE"):
            # The first feedback is for a wrong answer.
            weights = {word: 100 * (word[0] == said.strip()[0].upper()) for word in ("True", "False")}
            note = self.text(feedback.partition("#")[0])
            lms.give_options(
                draft, [WeightedAnswer(styled(w), weight, note) for w, weight in weights.items()]
            )
        else:
            lms.give_typed(draft, [self.answer(piece, _as_written) for piece in _pieces(inside)])
        return draft

    def answer(self, piece: str, read: Callable[[str], Styled]) -> WeightedAnswer:
        weight = 0.0 if piece[0] == "~" else 100.0
        piece = piece[piece[0] in "=~" :]
        if weighted := _WEIGHT.match(piece):
            weight, piece = float(weighted[1]), piece[weighted.end() :]
        text, _, feedback = piece.partition("#")
        return WeightedAnswer(read(text), weight, self.text(feedback))

    def number(self, piece: str) -> WeightedAnswer:
        answer = self.answer(piece, _as_written)
        low, _, high = map(lms.number_in, answer.text.text.partition(".."))
        if low is not None and high is not None:
            middle, tolerance = write_decimal((low + high) / 2), abs(high - low) / 2
        else:
            middle, _, margin = answer.text.text.partition(":")
            tolerance = lms.number_in(margin) or Fraction(0)
        return WeightedAnswer(styled(middle), answer.weight, answer.feedback, tolerance)


def _as_written(text: str) -> Styled:
    return styled(text.strip().translate(_SHOWN))


def _pieces(answers: str) -> list[str]:
    return [piece.strip() for piece in re.split("(?=[=~])", answers, maxsplit=200) if piece.strip()]
