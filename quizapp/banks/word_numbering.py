"""The numbers and letters that Word puts before paragraphs, which the file does not hold as text."""

import re
from xml.etree.ElementTree import Element

from quizapp.office import attribute

_ALPHABETS = {
    "lowerLetter": "abcdefghijklmnopqrstuvwxyz",
    "upperLetter": "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    # Word has these two names the wrong way round.
    "hindiVowels": "कखगघङचछजझञ",
    "hindiConsonants": "अआइईउऊ",
}
_ROMAN = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def value(parent: Element | None, path: str, default: str = "") -> str:
    return default if parent is None else attribute(parent.find(path), "val", default)


class WordNumbering:
    """Ask for each paragraph's label once, in the order of the document."""

    def __init__(self, numbering: Element) -> None:
        self.lists = {attribute(each, "numId"): each for each in numbering.iterfind("num")}
        self.schemes = {attribute(each, "abstractNumId"): each for each in numbering.iterfind("abstractNum")}
        self.of_style = {value(each, "styleLink"): name for name, each in self.schemes.items()}
        self.counts: dict[str, dict[int, int]] = {}
        self.restarted: set[tuple[str, int]] = set()
        self.known: dict[str, tuple[str, dict[int, Element], dict[int, int]]] = {}

    def label(self, list_id: str, depth: int | None, style: str) -> str:
        if list_id not in self.lists:
            return ""
        scheme, levels, starts = self.definition(list_id)
        if depth is None:
            depth = next((at for at, level in levels.items() if value(level, "pStyle") == style), 0)
        if depth not in levels:
            return ""
        # Lists of one scheme count on from each other, unless one says where it starts.
        counts = self.counts.setdefault(scheme, {})
        if depth in starts and (list_id, depth) not in self.restarted:
            self.restarted.add((list_id, depth))
            counts.pop(depth, None)
        firsts = {at: starts.get(at, int(value(level, "start", "1"))) for at, level in levels.items()}
        counts[depth] = counts.get(depth, firsts[depth] - 1) + 1
        for deeper in [at for at in counts if at > depth and value(levels.get(at), "lvlRestart") != "0"]:
            del counts[deeper]
        if value(levels[depth], "numFmt") == "bullet":
            return "•"

        def written(found: re.Match[str]) -> str:
            at = int(found[1]) - 1
            return _written(counts.get(at, firsts.get(at, 1)), value(levels.get(at), "numFmt"))

        label = re.sub(r"%(\d)", written, value(levels[depth], "lvlText")[:40])
        # "3", "a" and "3.a" are labels only because Word sets them apart.
        return re.sub(r"^\d+\.(?=[a-h]\W?$)", "", label) + "." * label[-1:].isalnum()

    def definition(self, list_id: str) -> tuple[str, dict[int, Element], dict[int, int]]:
        if list_id not in self.known:
            name = value(self.lists[list_id], "abstractNumId")
            if link := value(self.schemes.get(name), "numStyleLink"):
                name = self.of_style.get(link, name)
            own = self.lists[list_id].findall("lvlOverride")[:9]
            levels = self.schemes.get(name, Element("abstractNum")).findall("lvl")[:9]
            levels += [level for each in own for level in each.iterfind("lvl")]
            self.known[list_id] = (
                name,
                {int(attribute(level, "ilvl", "0")): level for level in levels},
                {
                    int(attribute(e, "ilvl", "0")): int(start)
                    for e in own
                    if (start := value(e, "startOverride"))
                },
            )
        return self.known[list_id]


def _written(count: int, form: str) -> str:
    if form in _ALPHABETS:
        return _ALPHABETS[form][(count - 1) % len(_ALPHABETS[form])]
    if form.endswith("Roman") and 0 < count < 40:
        roman = "x" * (count // 10) + _ROMAN[count % 10]
        return roman.upper() if form == "upperRoman" else roman
    return "" if form == "none" else str(count)
