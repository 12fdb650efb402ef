"""The zip of XML parts that an Excel or Word file is, opened within limits."""

import posixpath
import re
import zipfile
import zlib
from xml.etree.ElementTree import Element, ParseError, fromstring

from quizapp.errors import QuizError
from quizapp.textfiles import NotText, decode

# What reading a damaged file may raise.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    NotText,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    ArithmeticError,
    RuntimeError,
)


class OfficeFile:
    """Raises `too_large` as soon as more than `most_bytes` or `most_tags` would be read."""

    def __init__(self, archive: zipfile.ZipFile, most_bytes: int, most_tags: int, too_large: QuizError):
        if sum(part.file_size for part in archive.infolist()) > most_bytes:
            raise too_large
        self.archive, self.too_large = archive, too_large
        self.names = frozenset(archive.namelist())
        self.bytes_left, self.tags_left = most_bytes, most_tags

    def read(self, path: str) -> bytes:
        part = self.archive.getinfo(path)
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("not a compression that Office uses")
        with self.archive.open(part) as stream:
            # A sized read never inflates more than it was asked for, whatever the archive claims.
            data = stream.read(self.bytes_left + 1)
        self.bytes_left -= len(data)
        if self.bytes_left < 0:
            raise self.too_large
        return data

    def xml(self, path: str) -> Element:
        """One part, without the namespaces of its tags, which differ between ordinary and Strict files."""
        data = self.read(path)
        self.tags_left -= data.count(b"<")
        if self.tags_left < 0:
            raise self.too_large
        text = decode(data)
        if "<!DOCTYPE" in text:
            raise ValueError("entities can expand without limit")
        root = fromstring(text)
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
        return root

    def links(self, path: str) -> dict[str, tuple[str, str]]:
        """The parts that this one refers to, by id: the kind of each, such as "styles", and its path."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for link in self.xml(listing) if listing in self.names else ():
            target = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/")
            if target in self.names:
                found[link.attrib["Id"]] = link.attrib["Type"].rpartition("/")[2], target
        return found


def attribute(element: Element | None, name: str, default: str = "") -> str:
    """An attribute that has a namespace, such as w:val or r:id."""
    pairs = () if element is None else element.items()
    return next((value for key, value in pairs if key.endswith("}" + name)), default)


def unescaped(text: str) -> str:
    """Excel writes what XML cannot hold as _x000D_."""
    return re.sub(r"_x(?![dD][89a-fA-F])([0-9a-fA-F]{4})_", lambda code: chr(int(code[1], 16)), text)
