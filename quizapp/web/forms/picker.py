"""The tree of topics, skills and kinds that the worksheet builder and the forms for class work both show."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from quizapp.questions.catalogue import AUDIENCES, SUBJECTS, Catalogue, Skill, Topic
from quizapp.questions.source import QuestionSource

LEVELS = {"": "Any level", **AUDIENCES}


@dataclass(frozen=True, slots=True)
class Branch:
    field: str  # "topic", "skill" or "template"
    id: str
    title: str
    levels: list[str]
    ticked: bool
    parts: list["Branch"]
    subject: str

    @property
    def parts_ticked(self) -> int:
        """Wholly or in part."""
        return sum(part.ticked or part.parts_ticked > 0 for part in self.parts)


def branches(
    catalogue: Catalogue, ticked: Callable[[str], Collection[str]], kinds: bool = False
) -> list[Branch]:
    """`ticked` gives the ids sent in a field. Whatever has no questions is left out."""
    tiers: list[tuple[str, Mapping[str, Topic | Skill | QuestionSource]]] = [
        ("topic", catalogue.topics),
        ("skill", catalogue.skills),
    ]
    if kinds:
        tiers.append(("template", catalogue.templates))

    def grow(depth: int, templates: Sequence[QuestionSource]) -> list[Branch]:
        if depth == len(tiers):
            return []
        field, known = tiers[depth]
        id_of, chosen = attrgetter("id" if field == "template" else field), ticked(field)
        under: dict[str, list[QuestionSource]] = {}
        for template in templates:
            under.setdefault(id_of(template), []).append(template)
        return [
            Branch(
                field,
                name,
                each.title,
                _levels(under[name]),
                name in chosen,
                grow(depth + 1, under[name]),
                catalogue.topics[under[name][0].topic].subject,
            )
            for name, each in known.items()
            if name in under
        ]

    # Ticking a topic does not tick its foundations, so they stand apart from it.
    foundations = [each for each in catalogue.templates.values() if catalogue.skills[each.skill].foundation]
    tree = grow(0, catalogue.select(subject=None)) + grow(1, foundations)
    return sorted(tree, key=lambda branch: list(SUBJECTS).index(branch.subject))


def _levels(templates: Sequence[QuestionSource]) -> list[str]:
    return sorted({level for template in templates for level in template.audiences})
