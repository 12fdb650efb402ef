"""The part of the catalogue that one student needs, and a search of all of it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from quizapp.questions.catalogue import Catalogue, Skill, Topic
from quizapp.questions.source import QuestionSource

LONGEST_SEARCH = 60
_WORD = re.compile(r"[^\s,.:;?!()/&“”\"-]+")
_UNSEARCHED = frozenset({"a", "an", "and", "of", "on", "the", "problem", "question", "sum"})

Chapter = tuple[Topic, tuple[Skill, ...]]


@dataclass(frozen=True, slots=True)
class Syllabus:
    own: tuple[Chapter, ...]  # the skills that have questions for the exam; with no exam, all
    other: tuple[Chapter, ...]


@dataclass(frozen=True, slots=True)
class SkillMatch:
    skill: Skill
    topic: Topic
    kinds: tuple[QuestionSource, ...]  # those that matched, where the skill itself did not


@lru_cache(maxsize=32)
def syllabus_for(catalogue: Catalogue, audience: str | None) -> Syllabus:
    """A foundation belongs with its topic, whoever it was written for."""
    asked = catalogue.select(audience=audience, subject=None)
    skills, topics = {each.skill for each in asked}, {each.topic for each in asked}
    own = {
        skill
        for skill in catalogue.skills.values()
        if not audience or skill.id in skills or (skill.foundation and skill.topic in topics)
    }
    return Syllabus(_chapters(catalogue, own), _chapters(catalogue, set(catalogue.skills.values()) - own))


def search(catalogue: Catalogue, typed: str, audience: str | None) -> list[SkillMatch]:
    """Every word must begin a word of the titles. The student's own skills come first, then the closest."""
    wanted = _words(typed[:LONGEST_SEARCH])
    wanted = [word for word in wanted if word not in _UNSEARCHED] or wanted
    own = {skill for _, skills in syllabus_for(catalogue, audience).own for skill in skills}
    found = []
    for skill in catalogue.skills.values() if wanted else ():
        topic = catalogue.topics[skill.topic]
        titles = f"{topic.title} {skill.title}"
        if _holds(f"{titles} {skill.summary}", wanted):
            found.append((skill not in own, not _holds(titles, wanted), SkillMatch(skill, topic, ())))
        elif kinds := [
            t for t in catalogue.select(skills=[skill.id]) if _holds(f"{titles} {t.title}", wanted)
        ]:
            found.append((skill not in own, True, SkillMatch(skill, topic, tuple(kinds))))
    return [match for *_, match in sorted(found, key=lambda each: each[:2])]


def _chapters(catalogue: Catalogue, skills: set[Skill]) -> tuple[Chapter, ...]:
    return tuple(
        (topic, within)
        for topic in catalogue.topics.values()
        if (within := tuple(s for s in catalogue.skills.values() if s in skills and s.topic == topic.id))
    )


def _words(text: str) -> list[str]:
    """Without a final s, so that "trains" finds "train"."""
    return [word.removesuffix("s") if len(word) > 3 else word for word in _WORD.findall(text.casefold())]


def _holds(text: str, wanted: list[str]) -> bool:
    words = _WORD.findall(text.casefold())
    return all(any(word.startswith(start) for word in words) for start in wanted)
