"""The form in which a teacher types a question, or a set of them."""

from dataclasses import replace
from itertools import count, takewhile

from flask import current_app, request
from itsdangerous import BadData, URLSafeSerializer

from quizapp.banks.illustrations import MAX_UPLOAD_BYTES, read_illustration
from quizapp.errors import QuizError
from quizapp.figures.illustration import Illustration
from quizapp.questions.fixed import (
    MAX_IN_A_SET,
    MAX_OPTIONS,
    FixedFault,
    FixedOption,
    FixedQuestion,
    FixedSet,
)
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number

BLANK = FixedQuestion("")
_LONGEST_DESCRIPTION = 300


def read_fixed(form: Form) -> FixedSet:
    """All that was typed, sound or not, so that it can be shown again."""
    places = takewhile(lambda place: f"text-{place}" in form.sent and place < MAX_IN_A_SET, count())
    questions = tuple(_question(form, place) for place in places) or (BLANK,)
    return FixedSet(questions, _lines(form.text("passage")), _pictures(form))


def without_blanks(fixed: FixedSet) -> FixedSet:
    """Emptying a question's boxes takes it out of its set."""
    typed = tuple(
        each for each in fixed.questions if each.text or each.options or each.answer or each.solution
    )
    return replace(fixed, questions=typed or (BLANK,))


def field_of(fault: FixedFault) -> str:
    field = "options" if fault.field == "right" else fault.field
    return field if fault.place is None else f"{field}-{fault.place}"


def held_picture(picture: Illustration) -> str:
    """A page cannot fill in a file box again, so it holds the picture, signed as one that we encoded."""
    return _signer().dumps(picture.to_stored())


def _question(form: Form, place: int) -> FixedQuestion:
    options = [
        FixedOption(*(" ".join(form.text(f"{name}-{place}-{number}").split()) for name in ("option", "note")))
        for number in range(MAX_OPTIONS)
    ]
    while options and options[-1] == FixedOption(""):
        options.pop()
    return FixedQuestion(
        text=_lines(form.text(f"text-{place}")),
        options=tuple(options),
        right=whole_number(form.text(f"right-{place}")) if options else None,
        answer=form.text(f"answer-{place}").strip(),
        unit=form.text(f"unit-{place}"),
        solution=_lines(form.text(f"solution-{place}")),
    )


def _pictures(form: Form) -> tuple[Illustration, ...]:
    pictures = []
    with form.refusals("picture"):
        for place, held in enumerate(form.sent.getlist("held")):
            if not form.text(f"remove-picture-{place}"):
                described = form.text(f"description-{place}")[:_LONGEST_DESCRIPTION]
                pictures.append(replace(_from_page(held), description=" ".join(described.split())))
        if (upload := request.files.get("picture")) and upload.filename:
            described = form.text("description")[:_LONGEST_DESCRIPTION]
            pictures.append(read_illustration(upload.read(MAX_UPLOAD_BYTES + 1), described))
    return tuple(pictures)


def _from_page(held: str) -> Illustration:
    try:
        return Illustration.from_stored(_signer().loads(held))
    except BadData:
        raise QuizError("The picture did not arrive whole. Choose it again.") from None


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], salt="picture")


def _lines(typed: str) -> str:
    return "\n".join(line.strip() for line in typed.strip().splitlines())
