"""A bank's items as sources of questions, added to a catalogue."""

import hashlib
import json
import logging
from collections.abc import Iterable
from dataclasses import replace

from quizapp.errors import QuizError
from quizapp.questions.catalogue import AUDIENCES, Catalogue, Skill, Topic
from quizapp.questions.fixed import MAX_OPTIONS, FixedQuestion, FixedSet, FixedSource
from quizapp.questions.fixed_answers import answer_of
from quizapp.questions.generator import generate_set
from quizapp.questions.question import Question
from quizapp.questions.source import ID_PREFIX, QuestionSource
from quizapp.questions.written import written_template
from quizapp.services.banks.records import TEMPLATE, BankItem, OwnSkill

# Where an item goes when its skill has left the site, with the folder of templates that it came from.
_UNFILED = OwnSkill(f"{ID_PREFIX}skill.unfiled", 0, "Teacher's questions", "Other questions")
_log = logging.getLogger(__name__)


def with_bank(catalogue: Catalogue, skills: Iterable[OwnSkill], items: Iterable[BankItem]) -> Catalogue:
    """A skill with no items is left out, and so is an item that cannot be read."""
    topics, known, sources = dict(catalogue.topics), dict(catalogue.skills), dict(catalogue.templates)
    own = {skill.id: skill for skill in skills}
    for item in items:
        skill = known.get(item.filing.skill) or _as_skill(own.get(item.filing.skill, _UNFILED))
        try:
            sources[item.source_id] = source_of(item, skill, catalogue)
        except QuizError as error:
            _log.warning("Left out the teacher's question %s: %s", item.source_id, error)
        else:
            known[skill.id] = skill
            topics.setdefault(skill.topic, Topic(skill.topic, own.get(skill.id, _UNFILED).subject, 1))
    return replace(catalogue, topics=topics, skills=known, templates=sources)


def source_of(item: BankItem, skill: Skill, catalogue: Catalogue) -> QuestionSource:
    if item.kind == TEMPLATE:
        return written_template(item.content["toml"], item.source_id, skill, catalogue)
    return _fixed_source(item.source_id, FixedSet.from_stored(item.content), skill, item.filing.level)


def sample_of(item: BankItem, catalogue: Catalogue) -> list[Question]:
    """For a list of the bank. It is empty for a template that no longer works."""
    try:
        return generate_set(source_of(item, _as_skill(_UNFILED), catalogue), 2, 0)
    except QuizError:
        return []


def as_asked(fixed: FixedSet) -> list[Question]:
    """For a preview, so it may be half typed: an answer that cannot be marked is left out."""
    shown = replace(fixed, questions=tuple(map(_showable, fixed.questions)))
    return _fixed_source("", shown, _as_skill(_UNFILED), 2).generate_set(2, 0, 0)


def _showable(question: FixedQuestion) -> FixedQuestion:
    if options := question.options[:MAX_OPTIONS]:
        is_marked = question.right in range(len(options))
        return replace(question, options=options, answer="", right=question.right if is_marked else None)
    try:
        answer_of(question.answer, question.unit, question.text)
    except QuizError:
        return replace(question, answer="")
    return question


def _fixed_source(source_id: str, fixed: FixedSet, skill: Skill, level: int) -> FixedSource:
    return FixedSource(
        id=source_id,
        topic=skill.topic,
        skill=skill.id,
        title=fixed.title,
        difficulty=0,
        audiences=tuple(AUDIENCES),
        weight=2,
        seconds=60,
        content_hash=_digest(json.dumps(fixed.to_stored())),
        fixed=fixed,
        level=level,
    )


def _as_skill(own: OwnSkill) -> Skill:
    return Skill(
        own.id, f"{ID_PREFIX}subject.{_digest(own.subject.casefold())}", own.title, "", (), has_lesson=False
    )


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
