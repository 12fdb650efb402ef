"""Sentences with mathematics set inside them."""

from collections.abc import Sequence
from typing import Any

from quizapp.maths.tree import Node, from_json, to_text


class Prose(str):
    """It is its own plain text, so code that cannot set mathematics still shows the whole sentence.

    Any string operation gives that plain text. Join with `prose` to keep the mathematics.
    """

    pieces: tuple[str | Node, ...]


def prose(*parts: str | Node) -> str:
    """The parts, one after another. With no mathematics among them, an ordinary string."""
    pieces: list[str | Node] = []
    for part in parts:
        for piece in pieces_of(part) if isinstance(part, str) else (part,):
            if isinstance(piece, str) and pieces and isinstance(pieces[-1], str):
                pieces[-1] += piece
            elif piece:
                pieces.append(piece)
    plain = "".join([piece if isinstance(piece, str) else to_text(piece) for piece in pieces])
    if all(isinstance(piece, str) for piece in pieces):
        return plain
    text = Prose(plain)
    text.pieces = tuple(pieces)
    return text


def pieces_of(text: str) -> tuple[str | Node, ...]:
    return text.pieces if isinstance(text, Prose) else (text,)


def dump_prose(text: str | None) -> str | tuple[str | Node, ...] | None:
    """Ready for JSON."""
    return text.pieces if isinstance(text, Prose) else text


def load_prose(stored: str | Sequence[Any]) -> str:
    if isinstance(stored, str):
        return stored
    return prose(*[piece if isinstance(piece, str) else from_json(piece) for piece in stored])
