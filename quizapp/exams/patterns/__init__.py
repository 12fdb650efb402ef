"""The patterns of well-known exams. Each is a TOML file in this folder, and its id is the file's name."""

import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

from quizapp.errors import QuizError
from quizapp.exams.mix import PaperMix, QuestionPool, SetLengths
from quizapp.exams.paper import Slot, plan_sections, suitable_templates
from quizapp.exams.rules import Rules, Section, with_exact_marks
from quizapp.questions.catalogue import QUANT, Catalogue
from quizapp.questions.source import QuestionSource

_FOLDER = Path(__file__).parent


@dataclass(frozen=True, slots=True)
class PatternSection(Section):
    """A section, and what its exam asks in it. Its blueprint is a file in `blueprints/`."""

    subject: str = QUANT
    audience: str | None = None
    # As in `PaperMix`, under our own ids.
    blueprint: Mapping[str, float] = field(default_factory=dict, hash=False)
    blueprint_source: str = ""
    sets: SetLengths = "whole"
    small: tuple[str, ...] = ()

    def mix(self, catalogue: Catalogue, seen: Collection[str] = ()) -> PaperMix:
        """A site's teacher may have had one of the blueprint's names first."""
        blueprint = {
            catalogue.shipped_id(kind, name): share
            for name, share in self.blueprint.items()
            for kind, known in (("topic", catalogue.topics), ("template", catalogue.templates))
            if catalogue.shipped_id(kind, name) in known
        }
        small = [catalogue.shipped_id("topic", name) for name in self.small]
        return PaperMix(blueprint, seen, self.sets, small)

    def templates(self, catalogue: Catalogue) -> list[QuestionSource]:
        """All that it may ask."""
        if not self.blueprint:
            return suitable_templates(catalogue, (), self.audience)
        if not (named := self.mix(catalogue).blueprint):
            return []
        topics = [name for name in named if name in catalogue.topics]
        kinds = [name for name in named if name in catalogue.templates]
        return catalogue.select(topics, templates=kinds, audience=self.audience)

    def pool(self, catalogue: Catalogue, seen: Collection[str] = ()) -> QuestionPool:
        return QuestionPool(self.templates(catalogue), self.mix(catalogue, seen))

    def can_be_drawn(self, catalogue: Catalogue) -> bool:
        """Whether the catalogue has most of its blueprint. Number series alone make no reasoning section."""
        return 2 * sum((self.mix(catalogue).blueprint or {}).values()) >= sum(self.blueprint.values())


@dataclass(frozen=True, slots=True)
class Pattern:
    id: str
    title: str  # the exam's, which a paper in sections shares with that of its maths alone
    order: int
    summary: str
    rules: Rules
    sections: tuple[PatternSection, ...]
    audience: str | None = None  # whose templates suit it; None for a pattern that copies no exam
    leaves_out: str = ""  # what the real exam asks and our papers do not
    caution: str = ""

    @property
    def full_title(self) -> str:
        """No two patterns have the same."""
        if self.audience is None:
            return self.title
        return f"{self.title}: {'maths and reasoning' if self.rules.divided_into else 'maths only'}"

    def templates(self, catalogue: Catalogue) -> list[QuestionSource]:
        """All that a whole paper may ask."""
        return list(dict.fromkeys(each for section in self.sections for each in section.templates(catalogue)))

    def pools(self, catalogue: Catalogue, seen: Collection[str] = ()) -> list[QuestionPool]:
        return [section.pool(catalogue, seen) for section in self.sections]

    def is_offered(self, catalogue: Catalogue) -> bool:
        return all(section.can_be_drawn(catalogue) for section in self.sections)

    def plan(self, catalogue: Catalogue, rng: Random) -> list[Slot]:
        """A whole paper."""
        return plan_sections(catalogue, self.pools(catalogue), self.rules, rng)


@cache
def load_patterns() -> Mapping[str, Pattern]:
    """All of them. To let someone choose, use `offered_patterns`."""
    patterns = [_read_pattern(path) for path in _FOLDER.glob("*.toml")]
    return {pattern.id: pattern for pattern in sorted(patterns, key=lambda pattern: pattern.order)}


def offered_patterns(catalogue: Catalogue) -> list[Pattern]:
    return [pattern for pattern in load_patterns().values() if pattern.is_offered(catalogue)]


def find_pattern(pattern_id: str, catalogue: Catalogue | None = None) -> Pattern:
    """With a catalogue, only one that is offered."""
    patterns = load_patterns()
    if pattern_id not in patterns:
        raise QuizError(f"There is no such pattern. Choose one of: {', '.join(patterns)}.")
    if catalogue and not patterns[pattern_id].is_offered(catalogue):
        raise QuizError("There are no questions here for one of that pattern's sections. Choose another.")
    return patterns[pattern_id]


def _read_pattern(path: Path) -> Pattern:
    fields = tomllib.loads(path.read_text(encoding="utf-8"))
    sections: list[PatternSection] = []
    for own in fields["sections"]:
        first = sections[-1].positions.stop if sections else 1
        own = with_exact_marks(own) | _read_blueprint(own.get("blueprint"))
        sections.append(PatternSection(**own, first=first, audience=fields.get("audience")))
    fields.update(rules=Rules.of_sections(sections, **fields["rules"]), sections=tuple(sections))
    return Pattern(path.stem, **fields)


def _read_blueprint(name: str | None) -> dict[str, Any]:
    if name is None:
        return {}
    fields = tomllib.loads((_FOLDER / "blueprints" / f"{name}.toml").read_text(encoding="utf-8"))
    return {
        "blueprint": fields["shares"],
        "blueprint_source": fields["source"],
        "sets": fields.get("sets", "whole"),
        "small": tuple(fields.get("small", ())),
    }


def paper_title(topics: Sequence[str], whole_syllabus: bool, pattern: Pattern | None) -> str:
    """Says what a paper covers, so that nobody takes it for a whole section of the real exam."""
    if whole_syllabus and pattern and pattern.rules.divided_into:
        subject = "Maths and reasoning"
    elif whole_syllabus and len(topics) > 1:
        subject = "Maths"
    elif len(topics) > 3:
        subject = f"{len(topics)} topics"
    else:
        subject = " + ".join(topics)
    if pattern is None:
        return f"{subject}, with your own rules"
    if pattern.audience is None:
        return f"{subject}, {pattern.title.lower()}"
    return f"{subject}, in the {pattern.title} pattern"
