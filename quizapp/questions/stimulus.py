"""What a question shows before it asks: passages, tables, charts and figures."""

from dataclasses import dataclass
from typing import Any

from quizapp.figures.figure import Figure
from quizapp.maths.prose import dump_prose, load_prose, prose


@dataclass(frozen=True, slots=True)
class Table:
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]

    @property
    def in_words(self) -> str:
        return "\n".join(" | ".join(row) for row in (self.headers, *self.rows))

    def to_stored(self) -> dict[str, Any]:
        return {"headers": self.headers, "rows": self.rows}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Table":
        return cls(tuple(stored["headers"]), tuple(map(tuple, stored["rows"])))


Block = str | Table | Figure


@dataclass(frozen=True, slots=True)
class Stimulus:
    blocks: tuple[Block, ...]

    @property
    def in_words(self) -> str:
        """Enough to answer from, where no table or picture can be shown."""
        return prose(*[part for block in self.blocks for part in ("\n", _in_words(block))][1:])

    def to_stored(self) -> list[dict[str, Any]]:
        return [_dump_block(block) for block in self.blocks]

    @classmethod
    def from_stored(cls, stored: list[dict[str, Any]]) -> "Stimulus":
        return cls(tuple(map(_load_block, stored)))


def _in_words(block: Block) -> str:
    if isinstance(block, str):
        return block
    return block.in_words if isinstance(block, Table) else block.description


def _dump_block(block: Block) -> dict[str, Any]:
    if isinstance(block, str):
        return {"say": dump_prose(block)}
    return {"table" if isinstance(block, Table) else "figure": block.to_stored()}


def _load_block(stored: dict[str, Any]) -> Block:
    if "say" in stored:
        return load_prose(stored["say"])
    return Table.from_stored(stored["table"]) if "table" in stored else Figure.from_stored(stored["figure"])
