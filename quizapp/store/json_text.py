"""Values that one request stores as JSON and the next reads back."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from pydantic_core import from_json, to_json

T = TypeVar("T")


class JsonText(str):
    """Written already, so a JSON column takes it as it is."""


def write_json(value: Any) -> str:
    return value if type(value) is JsonText else to_json(value).decode()


class Kept(Generic[T]):
    """Keeps the values last read or written. The stored text is the key, so none can be out of date."""

    def __init__(self, load: Callable[..., T], most: int) -> None:
        self._load, self._most = load, most
        self._values: OrderedDict[tuple[str, ...], T] = OrderedDict()

    def read(self, *texts: str) -> T:
        value = self._values.get(texts)
        if value is None:
            self.keep(texts, value := self._load(*map(from_json, texts)))
        return value

    def write(self, value: T, *parts: Any) -> tuple[JsonText, ...]:
        """`parts` are what `load` would make this value from."""
        texts = tuple([to_json(part).decode() for part in parts])
        self.keep(texts, value)
        return tuple(map(JsonText, texts))

    def keep(self, texts: tuple[str, ...], value: T) -> None:
        self._values[texts] = value
        if len(self._values) > self._most:
            self._values.popitem(last=False)
