"""A teacher's own picture. It travels inside its question, so history and printed sheets never lose it."""

from base64 import b64decode, b64encode
from dataclasses import dataclass, field
from typing import Any, Literal

from quizapp.figures.figure import WIDTH, Figure

_TALLEST = 340


@dataclass(frozen=True, slots=True)
class Illustration:
    data: bytes = field(repr=False)  # as we encoded it, never as it was uploaded
    kind: Literal["png", "jpeg"]
    width: int
    height: int
    description: str = ""

    @property
    def address(self) -> str:
        return f"data:image/{self.kind};base64,{b64encode(self.data).decode()}"

    @property
    def figure(self) -> Figure:
        """A small picture is not enlarged, and a tall one is narrowed."""
        scale = min(WIDTH / self.width, _TALLEST / self.height, 1)
        described = f"Picture: {self.description}" if self.description else "A picture."
        return Figure(WIDTH, max(round(self.height * scale), 1), (), (), described, self.address)

    def to_stored(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "width": self.width,
            "height": self.height,
            "description": self.description,
            "data": b64encode(self.data).decode(),
        }

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Illustration":
        return cls(**{**stored, "data": b64decode(stored["data"])})
