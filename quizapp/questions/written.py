"""A template that is a piece of text and no file, as one that a teacher writes in the browser is."""

import hashlib
import time
from dataclasses import dataclass
from functools import cache
from itertools import chain, count
from pathlib import Path

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue, Skill
from quizapp.questions.checks import check_template, every_wording, verify_key
from quizapp.questions.content_files import MAX_FILE_BYTES, parse_toml, validate
from quizapp.questions.folders import with_mistake_ids
from quizapp.questions.generator import draw
from quizapp.questions.ids import SHIPPED
from quizapp.questions.includes import SUFFIX, SharedFiles
from quizapp.questions.language.limits import TemplateError
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.schema import NO_CHECK, TemplateShape
from quizapp.questions.template import Template
from quizapp.resources import shipped_folder

SAMPLES_SHOWN = 10
_DRAWS_TRIED = 45
_SECONDS_TO_TRY = 8.0
_SECONDS_WORTH_ADVICE = 0.5  # The full check draws several times as many.
_NOWHERE = Path("template")


@dataclass(frozen=True, slots=True)
class Tryout:
    samples: tuple[Question, ...] = ()  # all different
    fault: str = ""  # why it cannot be used
    advice: tuple[str, ...] = ()  # what the stricter checks find


def written_template(text: str, template_id: str, skill: Skill, catalogue: Catalogue) -> Template:
    """It may include our shared files and name our mistakes. Its own `skill` line is not read."""
    if len(text.encode()) > MAX_FILE_BYTES:
        raise TemplateError(f"a template may be at most {MAX_FILE_BYTES:,} bytes")
    shape, whole = _our_shared_files().joined_to(validate(TemplateShape, parse_toml(text)), text, _NOWHERE)
    shape = shape if shape.check else shape.model_copy(update={"check": NO_CHECK})
    return Template(
        id=template_id,
        topic=skill.topic,
        skill=skill.id,
        title=shape.title,
        difficulty=shape.difficulty,
        audiences=tuple(shape.audiences),
        weight=shape.weight,
        seconds=shape.seconds,
        content_hash=hashlib.sha256(whole.encode()).hexdigest()[:16],
        path=_NOWHERE,
        shape=with_mistake_ids(shape, lambda written: catalogue.ids.meant(SHIPPED, "mistake", written)),
        mistakes=catalogue.mistakes,
    )


def try_text(text: str, catalogue: Catalogue, seed: int, advise: bool = True) -> Tryout:
    """Every wording must make a question, and no key may fail the template's own check."""
    began = time.monotonic()
    samples: list[Question] = []
    try:
        template = written_template(text, "preview", Skill("", "", "", "", ()), catalogue)
        fresh = (draw(template, LEVELS[n % 3], seed + n) for n in range(_DRAWS_TRIED))
        for number, drawn in zip(count(), chain(fresh, every_wording(template))):
            verify_key(drawn)
            is_new = all(drawn.question.identity.isdisjoint(each.identity) for each in samples)
            if number < _DRAWS_TRIED and is_new and len(samples) < SAMPLES_SHOWN:
                samples.append(drawn.question)
            if time.monotonic() - began > _SECONDS_TO_TRY:
                raise TemplateError("its questions take too long to make; throw fewer draws away")
    except QuizError as error:
        return Tryout(tuple(samples), _without_place(str(error)))
    is_quick = time.monotonic() - began < _SECONDS_WORTH_ADVICE
    faults = check_template(template, text=text).faults if advise and is_quick else []
    if advise and not is_quick:
        faults = ["It is slow to make questions, so the stricter checks were not run."]
    return Tryout(tuple(samples), "", tuple(dict.fromkeys(map(_without_place, faults))))


@cache
def _our_shared_files() -> SharedFiles:
    files = SharedFiles()
    for path in sorted(shipped_folder("question_templates").rglob(f"*{SUFFIX}")):
        files.add(path, is_ours=True)
    return files


def _without_place(message: str) -> str:
    message = message.removeprefix(f"{_NOWHERE}: ").replace(f"{shipped_folder('question_templates')}/", "")
    return message[:1].upper() + message[1:] if message.startswith(("level", "it", "a ")) else message
