"""What a round of practice is about."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from quizapp.errors import QuizError
from quizapp.questions.catalogue import AUDIENCES, QUANT, REASONING, SUBJECTS, Catalogue, named_for
from quizapp.questions.question import LEVELS
from quizapp.questions.source import QuestionSource
from quizapp.services.common.errors import NotFound

EVERY_TOPIC = "all"
MOST_NAMES = 200


@dataclass(frozen=True, slots=True)
class Focus:
    """Questions come from any of the topics, skills and templates, or from all that is quantitative."""

    topics: tuple[str, ...] = ()
    skills: tuple[str, ...] = ()
    templates: tuple[str, ...] = ()
    traps: tuple[str, ...] = ()
    audience: str | None = None
    bookmarks: bool = False  # the learner's own, in place of all the rest

    def to_stored(self) -> str:
        """Rounds are found by this text, so what was stored before must be spelt the same."""
        named = [self.topics, self.skills, self.templates, self.traps, self.audience]
        return json.dumps([*named, "bookmarks"] if self.bookmarks else named)


@lru_cache(maxsize=256)
def stored_focus(stored: str) -> Focus:
    topics, skills, templates, traps, audience, *more = json.loads(stored)
    return Focus(tuple(topics), tuple(skills), tuple(templates), tuple(traps), audience, "bookmarks" in more)


def usual_focus(catalogue: Catalogue) -> Focus:
    """The first topic, which is what the home page offers."""
    return Focus(topics=tuple(catalogue.topics)[:1])


def focus_on(
    catalogue: Catalogue,
    topics: Sequence[str] = (),
    skills: Sequence[str] = (),
    templates: Sequence[str] = (),
    traps: Sequence[str] = (),
    audience: str | None = None,
    subject: str | None = None,
) -> Focus:
    """Checks what a link asks for. An old link still works while any of what it names is left."""
    if len(topics) + len(skills) + len(templates) + len(traps) > MOST_NAMES:
        raise QuizError(f"Choose at most {MOST_NAMES} things to practise at once.")
    if subject and subject not in SUBJECTS:
        raise NotFound(f"There is no such subject here. The subjects are: {', '.join(SUBJECTS)}.")
    if subject and not (topics or skills or templates):
        topics = _topics_of(catalogue, subject) if subject != QUANT else [EVERY_TOPIC]
    if not (topics or skills or templates or traps or audience):
        return usual_focus(catalogue)
    if audience and audience not in AUDIENCES:
        raise NotFound(f"There is no such exam here. The exams are: {', '.join(AUDIENCES)}.")
    if EVERY_TOPIC in topics:
        topics = skills = templates = ()
    focus = Focus(
        tuple(sorted(set(topics))),
        tuple(sorted(set(skills))),
        tuple(sorted(set(templates))),
        tuple(sorted(set(traps))),
        audience or None,
    )
    if not templates_for(catalogue, focus):
        raise NotFound("There are no questions for that choice. Pick another topic or skill to practise.")
    return _known(catalogue, focus)


def templates_for(catalogue: Catalogue, focus: Focus) -> list[QuestionSource]:
    known = _known(catalogue, focus)
    if (focus.topics or focus.skills or focus.templates) and not (
        known.topics or known.skills or known.templates
    ):
        return []
    if not focus.traps:
        return catalogue.select(known.topics, known.skills, known.templates, focus.audience)
    # A trap may be one that only a foundation holds.
    skills = known.skills if known.topics or known.skills or known.templates else tuple(catalogue.skills)
    found = catalogue.select(known.topics, skills, known.templates)
    holding = [each for each in found if any(each.mistakes_at(level) & set(known.traps) for level in LEVELS)]
    return named_for(focus.audience, holding)


@lru_cache(maxsize=4)
def traps_on_offer(catalogue: Catalogue) -> frozenset[str]:
    """A mistake in a learner's past may be one that no template holds any more."""
    templates = catalogue.templates.values()
    return frozenset(trap for each in templates for level in LEVELS for trap in each.mistakes_at(level))


def describe(catalogue: Catalogue, focus: Focus) -> str:
    if focus.bookmarks:
        return "Your bookmarks"
    known = _known(catalogue, focus)
    names = [f"Trap: {catalogue.mistakes[trap].name}" for trap in known.traps] or [
        *(catalogue.topics[topic].title for topic in known.topics),
        *(catalogue.skills[skill].title for skill in known.skills),
        *(catalogue.templates[template].title for template in known.templates),
    ]
    if not known.traps and known.topics and set(known.topics) == set(_topics_of(catalogue, REASONING)):
        names = ["Mixed reasoning"]
    title = (
        "Mixed practice" if not names else f"{names[0]} and {len(names) - 1} more" if names[1:] else names[0]
    )
    return f"{title} · {AUDIENCES[focus.audience]}" if focus.audience in AUDIENCES else title


def _topics_of(catalogue: Catalogue, subject: str) -> list[str]:
    return [topic.id for topic in catalogue.topics.values() if topic.subject == subject]


def _known(catalogue: Catalogue, focus: Focus) -> Focus:
    def among(names: tuple[str, ...], known: Collection[str]) -> tuple[str, ...]:
        return tuple(name for name in names if name in known)

    return replace(
        focus,
        topics=among(focus.topics, catalogue.topics),
        skills=among(focus.skills, catalogue.skills),
        templates=among(focus.templates, catalogue.templates),
        traps=among(focus.traps, catalogue.mistakes),
    )
