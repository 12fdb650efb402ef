"""The patterns of well-known exams. Each is a TOML file in this folder, and its id is the file's name."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from quizapp.errors import QuizError
from quizapp.exams.rules import Rules


@dataclass(frozen=True, slots=True)
class Pattern:
    id: str
    title: str
    order: int
    summary: str
    rules: Rules
    audience: str | None = None  # whose templates suit it; None for a pattern that copies no exam
    leaves_out: str = ""  # what the real section asks and our papers do not
    caution: str = ""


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
        subject = "Arithmetic"
    elif len(topics) > 3:
        subject = f"{len(topics)} arithmetic topics"
    else:
        subject = " + ".join(topics)
    if pattern is None:
        return f"{subject}, with your own rules"
    if pattern.audience is None:
        return f"{subject}, {pattern.title.lower()}"
    return f"{subject}, in the {pattern.title} pattern"
