"""Drafts become what an import shows: sound questions, and unclear ones with the cause."""

import re
from dataclasses import dataclass
from itertools import groupby

from quizapp.banks.drafts import QuestionDraft
from quizapp.banks.styled import Styled
from quizapp.questions.fixed import (
    MAX_IN_A_SET,
    FixedFault,
    FixedOption,
    FixedQuestion,
    FixedSet,
    require_sound,
)

_NAMES_A_LOOK = re.compile(
    r"(?i)\b(underlined|italici[sz]ed|in (bold|italics?)|(bold|highlighted) (word|part|phrase))|रेखांकित"
)
_GARBLED = re.compile(r"\ufffd|à[¤¥]|â€|â‚¹|\?{3,} \?{2,}|(?<![\w)?])\?\d[\d,]{2}")


@dataclass(frozen=True)
class ReadItem:
    """One question or one set. It can be imported as it stands only if it has no `problems`."""

    place: str
    fixed: FixedSet
    problems: tuple[str, ...]
    tags: tuple[str, ...] = ()
    category: tuple[str, ...] = ()
    level: int | None = None


def items_of(drafts: list[QuestionDraft]) -> list[ReadItem]:
    items = []
    for _, run in groupby(drafts, lambda draft: draft.passage or draft):
        together = list(run)
        # A set shows all its pictures with every question, so one with its own stands alone.
        for alone, part in groupby(together, lambda draft: bool(draft.text.pictures)):
            members = list(part)
            if alone or len(members) > MAX_IN_A_SET or not _has_passage(members[0]):
                items += [_item([draft]) for draft in members]
            else:
                items.append(_item(members))
    return items


def _has_passage(draft: QuestionDraft) -> bool:
    return bool(draft.passage and draft.passage.text)


def _item(drafts: list[QuestionDraft]) -> ReadItem:
    first, last = drafts[0], drafts[-1]
    shared = first.passage.text if first.passage else Styled()
    passage, texts = shared.words, [draft.text.words for draft in drafts]
    if first is last:
        above, texts[0] = _table_apart(texts[0])
        passage = "\n".join(filter(None, (passage, above)))
        if not texts[0] and "\n" not in passage:
            passage, texts[0] = "", passage
    questions = tuple(map(_question, drafts, texts))
    fixed = FixedSet(questions, passage, tuple(dict.fromkeys(shared.pictures + first.text.pictures)))
    problems = _unreadable(shared)
    for draft, question in zip(drafts, questions, strict=True):
        own = _problems(draft, question)
        problems += own if first is last else [f"{draft.counted_in} {draft.number}: {each}" for each in own]
    if not problems:
        problems = _unsound(fixed)
    place = f"{first.counted_in} {first.number}"
    if first is not last:
        place = f"{first.counted_in}s {first.number} to {last.number}"
    return ReadItem(
        f"{place} of “{first.section}”" if first.section else place,
        fixed,
        tuple(dict.fromkeys(problems)),
        tuple(dict.fromkeys(tag for draft in drafts for tag in draft.tags)),
        first.category,
        first.level,
    )


def _table_apart(text: str) -> tuple[str, str]:
    """Only a passage can show a table, so a question's table goes there with the words that lead to it."""
    lines = text.split("\n")
    rows = [at for at in range(1, len(lines)) if " | " in lines[at] and " | " in lines[at - 1]]
    if not rows:
        return "", text
    if rows[-1] + 1 < len(lines):
        return "\n".join(lines[: rows[-1] + 1]), "\n".join(lines[rows[-1] + 1 :])
    return ("\n".join(lines[rows[0] - 1 :]), "\n".join(lines[: rows[0] - 1])) if rows[0] > 1 else ("", text)


def _question(draft: QuestionDraft, text: str) -> FixedQuestion:
    options = tuple(FixedOption(" ".join(each.text.words.split()), each.note) for each in draft.options)
    unit = draft.unit if draft.answer else ""
    return FixedQuestion(text, options, draft.right, draft.answer, unit, draft.solution.words)


def _problems(draft: QuestionDraft, question: FixedQuestion) -> list[str]:
    parts = [draft.text, *(option.text for option in draft.options), draft.solution]
    problems = [sentence for part in parts for sentence in _unreadable(part)]
    if any(option.text.pictures for option in draft.options):
        problems.append("An option is a picture. Put the options in one picture, labelled A, B, C and D.")
    if draft.solution.pictures:
        problems.append("The solution has a picture, which cannot be kept. Check that it is clear without.")
    asked = draft.text.text + (draft.passage.text.text if draft.passage else "")
    if named := _NAMES_A_LOOK.search(asked):
        problems.append(
            f"It says “{named[0]}”, but underlining and bold type are not kept. "
            "Put those words in quotation marks or capitals, and say so."
        )
    return [*problems, *draft.problems] or _unsound(FixedSet((question,)))


def _unreadable(text: Styled) -> list[str]:
    if found := _GARBLED.search(text.text):
        return [
            *text.losses,
            f"Some signs or letters were lost when the file was saved, as in “{found[0]}”. "
            "Save the original as .xlsx, .docx or “CSV UTF-8”.",
        ]
    return text.losses


def _unsound(fixed: FixedSet) -> list[str]:
    try:
        require_sound(fixed)
    except FixedFault as fault:
        return [str(fault)]
    return []
