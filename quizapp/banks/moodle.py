"""Moodle XML."""

import re
from fractions import Fraction
from xml.etree.ElementTree import Element, ParseError, fromstring, tostring

from quizapp.banks import lms
from quizapp.banks.details import file_under
from quizapp.banks.drafts import QuestionDraft
from quizapp.banks.file_pictures import FilePictures
from quizapp.banks.html_text import read_html, without_pictures
from quizapp.banks.limits import MAX_CHARACTERS, MAX_QUESTIONS, MAX_TAGS, require_within
from quizapp.banks.lms import WeightedAnswer
from quizapp.banks.styled import Styled, joined, styled
from quizapp.banks.tex import with_tex_written
from quizapp.errors import QuizError

_OTHER_KINDS = {
    "essay": "a question with a written answer",
    "match": "a matching question",
    "cloze": "a question with several blanks",
    "multianswer": "a question with several blanks",
    "calculated": "a question whose numbers Moodle draws",
}


def read_moodle(text: str) -> list[QuestionDraft]:
    drafts: list[QuestionDraft] = []
    descriptions: list[tuple[int, Styled]] = []
    category: tuple[str, ...] = ()
    pictures = FilePictures()
    for question in _parsed(text).iterfind("question"):
        if question.get("type") == "category":
            category = lms.category_in(question.findtext("category/text", "").strip())
        elif question.get("type") == "description":
            descriptions.append((len(drafts), _text(question.find("questiontext"), pictures)))
        else:
            drafts.append(_read(question, len(drafts) + 1, pictures))
            drafts[-1].category = category
    lms.give_descriptions(lms.share_passages(drafts), descriptions)
    return drafts


def _parsed(text: str) -> Element:
    require_within(text.count("<"), MAX_TAGS, "tags")
    outside = re.sub(r"(?s)<!--.*?(?:-->|$)", "", text).partition("<quiz")[0]
    if "<!ENTITY" in text or "<!DOCTYPE" in outside:
        raise QuizError("The XML has a DOCTYPE or entities, which Moodle XML never has. Export it again.")
    try:
        quiz = fromstring(text.lstrip())
    except ParseError as error:
        line = error.position[0]
        raise QuizError(f"The XML is damaged at line {line}. Export it from Moodle again.") from error
    if quiz.tag != "quiz":
        raise QuizError("This is XML, but not Moodle XML. Export the questions as Moodle XML or GIFT.")
    asked = sum(each.get("type") != "category" for each in quiz.iterfind("question"))
    require_within(asked, MAX_QUESTIONS, "questions")
    words = (without_pictures(each.text or "") for each in quiz.iter("text"))
    require_within(sum(map(len, words)), MAX_CHARACTERS, "characters")
    return quiz


def _text(
    field: Element | None, pictures: FilePictures, form: str = "html", as_steps: bool = False
) -> Styled:
    if field is None or (text := field.find("text")) is None:
        return Styled()
    # Hand-written files leave HTML outside CDATA.
    require_within(sum(1 for _ in text.iter()), 500, "tags in one text")
    source = (text.text or "") + "".join(tostring(child, encoding="unicode") for child in text)
    form = field.get("format", form)
    if form == "plain_text":
        return with_tex_written(styled(source))
    files = {file.get("name", ""): file.text or "" for file in field.iterfind("file")}
    return read_html(source, pictures, files, keeps_lines=form != "html", as_steps=as_steps)


def _read(question: Element, number: int, pictures: FilePictures) -> QuestionDraft:
    kind = question.get("type", "")
    draft = QuestionDraft(number, _text(question.find("questiontext"), pictures))
    if old := question.findtext("image_base64", "").strip():
        draft.text = joined([draft.text, read_html('<img src="old">', pictures, {"old": old})])
    draft.solution = _text(question.find("generalfeedback"), pictures, as_steps=True)
    for tag in question.iterfind("tags/tag/text"):
        file_under(draft, "level" if re.fullmatch("level-[123]", tag.text or "") else "tags", tag.text or "")
    answers = [_answer(each, kind, pictures) for each in question.findall("answer")[:200]]
    if kind in ("multichoice", "truefalse"):
        lms.give_options(draft, answers)
    elif kind in ("numerical", "shortanswer"):
        units = question.findall("units/unit")
        plain = (each for each in units if lms.number_in(each.findtext("multiplier", "1")) == 1)
        lms.give_typed(draft, answers, next((each.findtext("unit_name", "") for each in plain), ""))
    else:
        named = (name for start, name in _OTHER_KINDS.items() if kind.startswith(start))
        draft.refuse_kind(next(named, f"a question of Moodle's kind “{kind[:30]}”"))
    return draft


def _answer(answer: Element, kind: str, pictures: FilePictures) -> WeightedAnswer:
    written = answer.findtext("text", "").strip()
    if kind == "multichoice":
        text = _text(answer, pictures)
    else:
        text = styled(written.capitalize() if kind == "truefalse" else written)
    return WeightedAnswer(
        text,
        float(lms.number_in(answer.get("fraction", "")) or 0),
        _text(answer.find("feedback"), pictures),
        lms.number_in(answer.findtext("tolerance", "")) or Fraction(0),
    )
