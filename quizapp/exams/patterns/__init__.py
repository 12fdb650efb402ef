"""The patterns of well-known exams. Each is a TOML file in this folder, and its id is the file's name."""

import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from quizapp.errors import QuizError
from quizapp.exams.mix import PaperMix
from quizapp.exams.paper import suitable_templates
from quizapp.exams.rules import Rules
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.source import QuestionSource


@dataclass(frozen=True, slots=True)
class Pattern:
    id: str
    title: str
    order: int
    summary: str
    rules: Rules
    audience: str | None = None  # whose templates suit it; None for a pattern that copies no exam
    section: str = "Quantitative"
    blueprint: Mapping[str, float] = field(
        default_factory=dict, hash=False
    )  # as in `PaperMix`, under our own ids
    blueprint_source: str = ""
    leaves_out: str = ""  # what the real exam asks and our papers do not
    caution: str = ""

    def mix(self, catalogue: Catalogue, seen: Collection[str] = ()) -> PaperMix:
        """A site's teacher may have had one of the blueprint's names first."""
        blueprint = {
            catalogue.shipped_id(kind, name): share
            for name, share in self.blueprint.items()
            for kind, known in (("topic", catalogue.topics), ("template", catalogue.templates))
            if catalogue.shipped_id(kind, name) in known
        }
        return PaperMix(blueprint, seen)

    def templates(self, catalogue: Catalogue) -> list[QuestionSource]:
        """All that a whole paper may ask."""
        named = self.mix(catalogue).blueprint
        suitable = suitable_templates(catalogue, (), self.audience)
        return [each for each in suitable if not named or each.topic in named or each.id in named]


@cache
def load_patterns() -> Mapping[str, Pattern]:
    patterns = []
    for path in Path(__file__).parent.glob("*.toml"):
        fields = tomllib.loads(path.read_text(encoding="utf-8"))
        patterns.append(Pattern(path.stem, **{**fields, "rules": Rules.from_stored(fields["rules"])}))
    return {pattern.id: pattern for pattern in sorted(patterns, key=lambda pattern: pattern.order)}


def find_pattern(pattern_id: str) -> Pattern:
    patterns = load_patterns()
    if pattern_id not in patterns:
        raise QuizError(f"There is no such pattern. Choose one of: {', '.join(patterns)}.")
    return patterns[pattern_id]


def paper_title(topics: Sequence[str], whole_syllabus: bool, pattern: Pattern | None) -> str:
    """Says what a paper covers, so that nobody takes it for a whole section of the real exam."""
    if whole_syllabus and len(topics) > 1:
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
