"""How large a file of answer sheets may be, and what kind it is. None of this opens the file."""

from typing import Literal

MOST_BYTES = 15 * 1024 * 1024
MOST_PAGES = 100
MOST_PIXELS = 64_000_000
LONG_SIDE = 2400  # pixels; a larger picture is shrunk to this before it is read

FileKind = Literal["picture", "pdf", "heic", "other"]

_HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")


def kind_of(content: bytes) -> FileKind:
    """By its first bytes, since phones and chat apps rename files freely."""
    is_webp = content[:4] == b"RIFF" and content[8:12] == b"WEBP"
    if is_webp or content.startswith((b"\xff\xd8\xff", b"\x89PNG\r\n\x1a\n")):
        return "picture"
    if content[4:8] == b"ftyp" and content[8:12] in _HEIF_BRANDS:
        return "heic"
    return "pdf" if b"%PDF-" in content[:1024] else "other"
