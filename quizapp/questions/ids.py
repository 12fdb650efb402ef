"""Which side keeps an id that both quizapp and a site's own folders use.

History is kept by id, so an id stays with whoever had it first. The other side's is qualified, as
`own.circles` or `quizapp.circles`. No file's own name may have a dot, so a qualified id is always free.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

SHIPPED, OWN = "quizapp", "own"

# A kind (topic, skill, mistake or template), and a name as a file writes it.
Name = tuple[str, str]
# The side that keeps each name as its id. A site records this, so that nothing added later can change it.
Owners = Mapping[Name, str]


@cache
def first_ids() -> frozenset[Name]:
    """Ours on every site, since nobody can have had them before us."""
    lines = Path(__file__).with_name("first_ids.txt").read_text(encoding="utf-8").splitlines()
    pairs = (line.split() for line in lines if not line.startswith("#"))
    return frozenset((kind, name) for kind, name in pairs)


@dataclass(frozen=True, slots=True)
class Ids:
    defined: Mapping[str, frozenset[Name]]  # by side
    owners: Owners

    def of(self, side: str, kind: str, name: str) -> str:
        """The id of what this side defines under a name."""
        return name if self.owners.get((kind, name), side) == side else f"{side}.{name}"

    def meant(self, side: str, kind: str, written: str) -> str:
        """The id that a file on this side refers to: its own side's if there is one, and otherwise ours."""
        named_side, _, name = written.rpartition(".")
        for candidate in [named_side] if named_side else [side, SHIPPED]:
            if (kind, name) in self.defined.get(candidate, ()):
                return self.of(candidate, kind, name)
        return written

    def to_record(self) -> dict[Name, str]:
        return {name: side for name, side in self.owners.items() if name not in first_ids()}
