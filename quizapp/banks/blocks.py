"""Cuts a question paper into its questions, directions, sections and lists of answers."""

import re
from dataclasses import dataclass, field
from typing import Literal

from quizapp.banks import cues
from quizapp.banks.answer_lists import is_row_of_answers
from quizapp.banks.cues import LineNumber
from quizapp.banks.labels import first_label, labels_along
from quizapp.banks.limits import MAX_QUESTIONS, require_within
from quizapp.banks.styled import Styled

_FARTHEST = 200  # lines to look ahead
_FIRST_ANSWER = re.compile(r"(?i)(?:S|Ans|Sol) ?1[.:] ?(?:Ans|\([a-e]\))")


@dataclass
class PaperBlock:
    kind: Literal["loose", "question", "directions", "section", "answers"]
    lines: list[Styled] = field(default_factory=list)
    number: LineNumber | None = None
    covers: range | None = None
    has_options: bool = False
    is_answered: bool = False
    listed: LineNumber | None = None  # the last of the statements, steps or options that are numbered in it


def blocks_of(lines: list[Styled]) -> list[PaperBlock]:
    return _Cutter(lines).cut()


class _Cutter:
    def __init__(self, lines: list[Styled]) -> None:
        self.lines = lines
        self.numbers = [cues.number_of(line.text) for line in lines]
        self.keyed = [bool(cues.KEY.match(line.text) or cues.SOLUTION.match(line.text)) for line in lines]
        self.offers = [
            not number and first_label(line.text) is not None
            for line, number in zip(lines, self.numbers, strict=True)
        ]
        self.blocks = [PaperBlock("loose")]
        self.last: LineNumber | None = None
        self.first = next((at for at, number in enumerate(self.numbers) if number), len(lines))
        self.tail = len(lines)  # from here on there is nothing but answers
        while self.tail and (not lines[self.tail - 1] or is_row_of_answers(lines[self.tail - 1].text)):
            self.tail -= 1

    def cut(self) -> list[PaperBlock]:
        for at, line in enumerate(self.lines):
            if opened := self.opened_at(at):
                self.blocks.append(opened)
                require_within(len(self.blocks) // 3, MAX_QUESTIONS, "questions")
                if opened.kind == "section":
                    self.blocks.append(PaperBlock("loose"))
                self.last = opened.number or self.last
            else:
                block = self.blocks[-1]
                block.lines.append(line)
                block.has_options |= self.offers[at]
                block.is_answered |= self.keyed[at]
                block.listed = None if self.keyed[at] else self.numbers[at] or block.listed
        return self.blocks

    def opened_at(self, at: int) -> PaperBlock | None:
        line, number, block = self.lines[at], self.numbers[at], self.blocks[-1]
        if not line:
            return None
        if (rest := self.after_answers_heading(at)) is not None:
            return PaperBlock("answers", [rest])
        if block.kind == "answers" and not self.questions_resume(at):
            return None
        if at >= self.tail and self.begins_bare_answers(at):
            return PaperBlock("answers", [line])
        if self.last and self.last.value > 1 and _FIRST_ANSWER.match(line.text):
            return PaperBlock("answers", [line])
        directions = cues.directions_of(line.text)
        is_open = block.kind == "question" and not (block.has_options or block.is_answered or block.listed)
        if directions and (directions.covers or not (is_open or block.kind == "directions")):
            return PaperBlock("directions", [line[directions.end :]], covers=directions.covers)
        if number and (block.kind == "answers" or self.is_question(at, number)):
            return PaperBlock("question", [line[number.end :]], number, has_options=self.has_own_options(at))
        if not number and (cue := cues.UNNUMBERED.match(line.text)):
            return PaperBlock("question", [line[cue.end() :]])
        if cues.is_section(line) and not (number or self.keyed[at] or self.offers[at]):
            if is_open and self.ahead(at)[0]:
                return None
            return None if block.kind == "directions" else PaperBlock("section", [line])
        return PaperBlock("loose", [line]) if block.kind == "answers" else None

    def after_answers_heading(self, at: int) -> Styled | None:
        line = self.lines[at]
        found = cues.ANSWERS.match(line.text)
        if not found or not (at > self.first or self.blocks[-1].has_options):
            return None
        rest = line[found.end() :]
        rest = rest[len(rest.text) - len(rest.text.lstrip(" \t:-–—=_*.")) :]
        is_plural = re.search(r"(?i)s$|s\b|key|sheet|माला|कुंजी|तालिका", found[0])
        if rest:
            if is_row_of_answers(rest.text, least=2):
                return rest
            is_named = re.match(r"(?i)(to|for|of) |\(?(section|part|set|test|chapter|exercise)", rest.text)
            return rest[:0] if is_plural and is_named and len(rest.text) < 60 else None
        following = next((each.text for each in self.lines[at + 1 : at + 5] if each), "")
        if is_plural and not re.fullmatch(r"\(?\w\)?", following):
            return rest
        # "Solution" over numbered steps belongs to its own question.
        return rest if is_row_of_answers(following) else None

    def begins_bare_answers(self, at: int) -> bool:
        """A list of answers with no heading closes the paper, and has one for each question."""
        block = self.blocks[-1]
        if not (self.last and block.has_options) or block.listed:
            return False
        written = re.findall(r"\d+", " ".join(line.text for line in self.lines[at:][:MAX_QUESTIONS]))
        return (
            self.last.value > 1
            and str(self.last.value) in written
            and not self.lines[at].text.startswith("(")
        )

    def questions_resume(self, at: int) -> bool:
        """After one chapter's answers come the next chapter's questions."""
        if not self.numbers[at]:
            if not (cues.directions_of(self.lines[at].text) or cues.is_section(self.lines[at])):
                return False
            ahead = range(at + 1, min(at + _FARTHEST, len(self.lines)))
            at = next((row for row in ahead if self.numbers[row]), at)
        number = self.numbers[at]
        if not number or first_label(self.lines[at].text[number.end :]):
            return False
        if is_row_of_answers(self.lines[at].text):
            return False
        _, end = self.ahead(at)
        if (following := self.number_at(end)) and following.value == 1 and following.shape != number.shape:
            return True
        rows = [self.lines[row].text for row in range(at + 1, end) if self.offers[row]]
        labels = [each for row in rows if (first := first_label(row)) for each in labels_along(row, first)]
        return len(labels) > 1 or "?" in self.lines[at].text[-2:]

    def number_at(self, at: int) -> LineNumber | None:
        return self.numbers[at] if at < len(self.lines) else None

    def has_own_options(self, at: int) -> bool:
        return re.search(r"\([aA]\).{1,300}\([bB]\)[^?]*$", self.lines[at].text[-1000:]) is not None

    def ahead(self, at: int) -> tuple[bool, int]:
        """Whether options or a key come before the next numbered line, and where that line is."""
        found = self.has_own_options(at) or bool(cues.KEY_AT_END.search(self.lines[at].text))
        for row in range(at + 1, min(at + _FARTHEST, len(self.lines))):
            if self.numbers[row]:
                return found, row
            if self.after_answers_heading(row) is not None:
                break
            found |= self.offers[row] or self.keyed[row]
        return found, len(self.lines)

    def is_question(self, at: int, number: LineNumber) -> bool:
        """Statements, options and the steps of a solution are numbered too."""
        if number.shape == "Q":
            return True
        block = self.blocks[-1]
        answered, end = self.ahead(at)
        following = self.number_at(end)
        heads_a_list = bool(following and following.value == 1 and following.shape != "Q")
        goes_on = bool(block.listed and (block.listed.value + 1, block.listed.shape) == number[:2])
        if block.covers and number.value < block.covers.start and (number.value == 1 or goes_on):
            return answered and not goes_on
        if block.number is None:
            return not goes_on and (answered or heads_a_list or self.begins_questions(at, number))
        is_next = (block.number.value + 1, block.number.shape) == number[:2]
        if goes_on:
            if block.is_answered:
                comes_again = following is not None and following[:2] == number[:2]
                return is_next and (answered or heads_a_list) and not comes_again
            return is_next and heads_a_list and not answered
        if is_next:
            return True
        if block.has_options or block.is_answered or block.listed:
            return answered or (heads_a_list and number.shape == block.number.shape)
        return number.shape == block.number.shape and 0 < number.value - block.number.value < 5

    def begins_questions(self, at: int, number: LineNumber) -> bool:
        """Whether a numbered list is questions, and not instructions or one question's statements."""
        above = [line for line in self.blocks[-1].lines[-20:] if line]
        is_led = bool(above) and not (cues.is_title(above[-1]) or cues.KEY.match(above[-1].text))
        first, asks = at, False
        for _ in range(_FARTHEST):
            asks |= self.lines[at].text.endswith("?")
            answered, end = self.ahead(at)
            following = self.number_at(end)
            if not following or following[:2] != (number.value + 1, number.shape):
                if answered:
                    return not is_led
                restarts = following is not None and (
                    following.value <= number.value or following.shape == "Q"
                )
                return asks or not (restarts or (at == first and number.value > 1 and following))
            if answered:
                break
            at, number = end, following
        return True
