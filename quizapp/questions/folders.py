"""Folders of content files as one whole, in which everything has its id and every reference is to an id."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any, TypeVar

from quizapp.questions.ids import OWN, SHIPPED, Ids, first_ids
from quizapp.questions.language.limits import TemplateError, at, unknown
from quizapp.questions.outline import Definition, Outline
from quizapp.questions.puzzles.puzzle import Puzzle
from quizapp.questions.puzzles.schema import PuzzleShape
from quizapp.questions.schema import CaseShape, MistakeShape, SkillShape, TemplateShape, TopicShape
from quizapp.questions.source import QuestionSource
from quizapp.questions.template import Mistake, Skill, Template, Topic

CaseT = TypeVar("CaseT", bound=CaseShape)


@dataclass(frozen=True, eq=False)
class Contents:
    """Topics, skills and templates are in teaching order."""

    topics: dict[str, Topic] = field(default_factory=dict)
    skills: dict[str, Skill] = field(default_factory=dict)
    mistakes: dict[str, Mistake] = field(default_factory=dict)
    templates: dict[str, QuestionSource] = field(default_factory=dict)
    lessons: dict[str, Path] = field(default_factory=dict)  # by skill
    problems: list[str] = field(default_factory=list)  # each begins with the file's path
    clashes: list[str] = field(default_factory=list)  # would be problems, had the later file not won
    notices: list[str] = field(default_factory=list)  # what came of each name that both sides use
    own_lessons: set[str] = field(default_factory=set)  # the skills whose lesson is the site's own
    ids: Ids = field(default_factory=lambda: Ids({}, {}))


def assemble_contents(
    outline: Outline, later_wins: bool, trial: Callable[[Template], None] | None
) -> Contents:
    """`trial` raises an error for a template of the site's own that is not sound."""
    assembly = _Assembly(outline, later_wins, trial)
    for topic in outline.topics:
        assembly.add_topic(topic)
    for skill in outline.skills:
        assembly.add_skill(skill)
    for mistake in outline.mistakes:
        with outline.noting_problems(mistake.path), at(mistake.name):
            assembly.add_mistake(mistake)
    for template in outline.templates:
        with outline.noting_problems(template.path):
            assembly.add_template(template)
    for puzzle in outline.puzzles:
        with outline.noting_problems(puzzle.path):
            assembly.add_puzzle(puzzle)
    for copy in outline.copies:
        assembly.add_copy(copy)
    for lesson in outline.lessons:
        assembly.add_lesson(lesson)
    return assembly.finish()


class _Assembly:
    def __init__(self, outline: Outline, later_wins: bool, trial: Callable[[Template], None] | None) -> None:
        self.ids, self.later_wins, self.trial = outline.ids(), later_wins, trial
        self.found = Contents(problems=outline.problems, notices=outline.notices, ids=self.ids)
        self.order: dict[Topic | str, int] = {}
        self.skill_files: dict[str, Path] = {}

    def add_topic(self, defined: Definition[TopicShape]) -> None:
        title = self._title("topic", defined, self.found.topics)
        topic = Topic(self._id("topic", defined), title, defined.shape.weight, defined.shape.subject)
        self.found.topics[topic.id], self.order[topic] = topic, defined.shape.order
        self._note("topic", defined)

    def add_skill(self, defined: Definition[SkillShape]) -> None:
        shape = defined.shape
        skill = Skill(
            id=self._id("skill", defined),
            topic=self.ids.meant(defined.side, "topic", defined.within),
            title=self._title("skill", defined, self.found.skills),
            summary=shape.summary,
            prerequisites=tuple(self.ids.meant(defined.side, "skill", name) for name in shape.prerequisites),
            foundation=shape.foundation,
        )
        self.found.skills[skill.id] = skill
        self.order[skill.id], self.skill_files[skill.id] = shape.order, defined.path
        self._note("skill", defined)

    def add_mistake(self, defined: Definition[MistakeShape]) -> None:
        mistake = Mistake(self._id("mistake", defined), **dict(defined.shape))
        if self.found.mistakes.setdefault(mistake.id, mistake) != mistake:
            cause = "another file describes a mistake of this name"
            if not self.later_wins:
                raise TemplateError(cause)
            self.found.clashes.append(f"{defined.path}: {defined.name}: {cause}")
        self._note("mistake", defined)

    def add_template(self, defined: Definition[TemplateShape]) -> None:
        found, side, shape, name = self.found, defined.side, defined.shape, self._id("template", defined)
        earlier = found.templates.get(name)
        taken = f"another template is called {defined.name}; rename this file"
        if earlier and not self.later_wins:
            raise TemplateError(taken)
        skill = self.ids.meant(side, "skill", defined.within)
        if skill not in found.skills:
            raise TemplateError(f"skill: {unknown('skill', skill, found.skills)}")
        template = Template(
            id=name,
            topic=found.skills[skill].topic,
            skill=skill,
            title=shape.title,
            difficulty=shape.difficulty,
            audiences=tuple(shape.audiences),
            weight=shape.weight,
            seconds=shape.seconds,
            content_hash=defined.content_hash,
            path=defined.path,
            shape=with_mistake_ids(shape, lambda written: self.ids.meant(side, "mistake", written)),
            mistakes=found.mistakes,
        )
        if self.trial and side == OWN:
            self.trial(template)
        if earlier and earlier.content_hash != template.content_hash:
            found.clashes.append(f"{defined.path}: {taken}")
        found.templates[name] = template
        self._note("template", defined)

    def add_puzzle(self, defined: Definition[PuzzleShape]) -> None:
        found, shape = self.found, defined.shape
        skill = found.skills[self.ids.meant(SHIPPED, "skill", defined.within)]
        named = {written: self.ids.meant(SHIPPED, "mistake", written) for written in shape.mistakes}
        for name in set(named.values()) - found.mistakes.keys():
            raise TemplateError(f"mistakes: {unknown('mistake', name, found.mistakes)}")
        puzzle = Puzzle(
            id=self._id("template", defined),
            topic=skill.topic,
            skill=skill.id,
            title=shape.title,
            difficulty=shape.difficulty,
            audiences=tuple(shape.audiences),
            weight=shape.weight,
            seconds=shape.seconds,
            content_hash=defined.content_hash,
            path=defined.path,
            shape=shape,
            mistakes={written: found.mistakes[name] for written, name in named.items()},
        )
        found.templates[puzzle.id] = puzzle

    def add_copy(self, copy: Definition[TemplateShape]) -> None:
        name = self.ids.of(SHIPPED, "template", copy.name)
        self.found.notices.append(
            f"{copy.path}: this is the same as quizapp's template “{name}”, so it adds no questions. "
            "Change it or rename it to make it your own."
        )
        if self.later_wins and isinstance(ours := self.found.templates.get(name), Template):
            self.found.templates[name] = replace(ours, path=copy.path)

    def add_lesson(self, defined: Definition[None]) -> None:
        skill = self.ids.meant(defined.side, "skill", defined.name)
        if skill not in self.found.lessons:
            self.found.lessons[skill] = defined.path
            if defined.side == OWN:
                self.found.own_lessons.add(skill)

    def _id(self, kind: str, defined: Definition[Any]) -> str:
        return self.ids.of(defined.side, kind, defined.name)

    def _title(self, kind: str, defined: Definition[Any], known: dict[str, Topic] | dict[str, Skill]) -> str:
        """A student must be able to tell the two of one name apart."""
        title: str = defined.shape.title
        ours = known.get(self.ids.of(SHIPPED, kind, defined.name))
        return f"{title} (from your teacher)" if ours and ours.title.casefold() == title.casefold() else title

    def _note(self, kind: str, defined: Definition[Any]) -> None:
        name = defined.name
        if defined.side != OWN or (kind, name) not in self.ids.defined[SHIPPED]:
            return
        own, ours = self._id(kind, defined), self.ids.of(SHIPPED, kind, name)
        if own == name:
            outcome = f"Yours keeps that id, and quizapp's is “{ours}”"
        else:
            first = "has always had" if (kind, name) in first_ids() else "was the first on this site to have"
            outcome = f"It {first} that id, so yours is “{own}”"
        notice = f"{defined.path}: quizapp also has a {kind} “{name}”. {outcome}. Both load."
        if defined.is_implied and kind == "skill":
            notice += f' To add a template to quizapp\'s, write skill = "{SHIPPED}.{name}" in it.'
        self.found.notices.append(notice)

    def finish(self) -> Contents:
        """Puts everything in teaching order, and leaves out topics and skills with no template."""
        found = self.found
        self._check_prerequisites()
        taught = {template.skill for template in found.templates.values()}
        topics = sorted(found.topics.values(), key=self.order.__getitem__)
        skills = {
            skill.id: replace(
                skill, prerequisites=tuple(name for name in skill.prerequisites if name in taught)
            )
            for topic in topics
            for skill in sorted(found.skills.values(), key=lambda skill: self.order[skill.id])
            if skill.topic == topic.id and skill.id in taught
        }
        place = {name: index for index, name in enumerate(skills)}
        templates = sorted(found.templates.values(), key=lambda t: (place[t.skill], t.difficulty, t.id))
        return replace(
            found,
            topics={t.id: t for t in topics if any(skill.topic == t.id for skill in skills.values())},
            skills=skills,
            templates={template.id: template for template in templates},
            lessons={name: found.lessons[name] for name in skills if name in found.lessons},
        )

    def _check_prerequisites(self) -> None:
        skills = self.found.skills
        for skill in skills.values():
            for name in set(skill.prerequisites) - skills.keys():
                self._fault(skill.id, unknown("skill", name, skills))
        while True:
            try:
                TopologicalSorter({skill.id: skill.prerequisites for skill in skills.values()}).prepare()
                return
            except CycleError as error:
                circle = error.args[1]
                self._fault(circle[0], f"they go round in a circle: {' → '.join(circle)}")
                skills[circle[0]] = replace(skills[circle[0]], prerequisites=())

    def _fault(self, skill: str, cause: str) -> None:
        self.found.problems.append(f"{self.skill_files[skill]}: prerequisites: {cause}")


def with_mistake_ids(shape: CaseT, id_of: Callable[[str], str]) -> CaseT:
    """Only what differs is set, because a case inherits every field that it leaves out."""

    def keyed(entries: dict[str, Any]) -> dict[str, Any]:
        return {id_of(written): entry for written, entry in entries.items()}

    fields: dict[str, Any] = {
        "mistakes": keyed(shape.mistakes),
        "choices": {
            name: choice.model_copy(update={"mistake": keyed(choice.mistake)}) if choice.mistake else choice
            for name, choice in shape.choices.items()
        },
    }
    if isinstance(shape, TemplateShape):
        fields["cases"] = [with_mistake_ids(case, id_of) for case in shape.cases]
        fields["sets"] = [each.model_copy(update={"mistakes": keyed(each.mistakes)}) for each in shape.sets]
    changed = {name: value for name, value in fields.items() if value != getattr(shape, name)}
    return shape.model_copy(update=changed) if changed else shape
