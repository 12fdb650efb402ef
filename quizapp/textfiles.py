"""The one place that turns the bytes of a user's text file into text."""

import codecs
import re
import unicodedata

from quizapp.errors import QuizError

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SIGNATURES = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF89a": "a picture",
    b"\x1f\x8b": "a compressed archive",
}
_SAVE_AS = "Save it as UTF-8 (in Excel, “CSV UTF-8”) and try again."
_SAMPLE = 20_000
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_WORD = re.compile(r"[^\W\d_]+")
_EVERYDAY_SIGNS = "\xa0\xad‘’“”–—…•·´°×÷±½¼¾²³¹£€¥¢©®™§«»¿¡"
_SIGN_IN_A_WORD = re.compile(r"[£€¥¢©®§±½¼¾¿¡][a-z]{2}|[a-z]{2}[£¥¢§±¿¡]|[a-z][“”•°²³¹™«»][a-z]")


class NotText(QuizError):
    """The file is binary, damaged, or in an encoding that cannot be told."""


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with "\\n" line ends and no byte-order mark. A mark in the file overrides `encoding`."""
    if kind := binary_kind(data):
        raise NotText(f"This is {kind}, not a text file.")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _wide_encoding(data[:_SAMPLE])
    text = _decode_as(data, known) if known else _decode_unmarked(data)
    # DOS tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if found := _CONTROL.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise NotText(f"This is not a text file: line {line} holds binary data.")
    return text


def binary_kind(data: bytes) -> str | None:
    """What the file is, such as "a PDF", where its first bytes show that it is not text."""
    return next((kind for start, kind in _SIGNATURES.items() if data.startswith(start)), None)


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _line_after(data[: error.start], encoding)
        raise NotText(f"Line {line} is not valid {encoding.upper()} text. {_SAVE_AS}") from error
    except (LookupError, ValueError) as error:
        raise NotText(f"{encoding!r} is not a known encoding. Try utf-8 or windows-1252.") from error


def _line_after(start: bytes, encoding: str) -> int:
    try:
        return start.decode(encoding).count("\n") + 1
    except UnicodeError:
        return start.count(b"\n") + 1


def _wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: only the right reading shows separators and line ends."""
    if b"\0" not in sample:
        return None
    scores = {}
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(name)().decode(sample)
        except UnicodeDecodeError:
            continue
        # Punctuation and the alphabets of Europe and India all lie below U+0E00.
        usual = sum(letter < "\u0e00" for letter in text)
        if not _CONTROL.search(text) and usual * 4 > len(text):
            scores[name] = usual / len(text)
    if not scores:
        raise NotText("This is not a text file: it holds binary data.")
    return max(scores, key=scores.__getitem__)


def _decode_unmarked(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        start = error.start
    sample = data[max(0, start - _SAMPLE) : start + _SAMPLE]
    if _CONTROL.search(sample.decode("latin-1")):
        raise NotText("This is not a text file: it holds binary data.")
    # Damaged UTF-8 read as a code page would turn every good letter into nonsense.
    lenient = sample.decode("utf-8", "replace")
    bad = lenient.count("\ufffd")
    if sum(not letter.isascii() for letter in lenient) - bad >= bad:
        return _decode_as(data, "utf-8")
    if page := _code_page(sample):
        return _decode_as(data, page)
    line = data.count(b"\n", 0, start) + 1
    raise NotText(f"Line {line} has letters in an old encoding that cannot be told for certain. {_SAVE_AS}")


def _code_page(sample: bytes) -> str | None:
    # Statistics mislead on a few accents, so what Excel writes in India wins whenever it reads well.
    if _latin_reading(sample, "cp1252"):
        return "cp1252"
    readings = {_latin_reading(sample, page): page for page in ("cp437", "cp850", "cp1250", "mac_roman")}
    readings.pop(None, None)
    if readings:
        return readings.popitem()[1] if len(readings) == 1 else None
    return _other_script(sample)


def _latin_reading(sample: bytes, page: str) -> str | None:
    """The text in this code page, if its words look like words: `José` does, `JosŽ` and `Èâàí` do not."""
    try:
        text = sample.decode(page)
    except UnicodeDecodeError:
        return None
    signs = {sign for sign in set(text) if not sign.isascii() and not sign.isalpha()}
    if signs.difference(_EVERYDAY_SIGNS) or _SIGN_IN_A_WORD.search(text):
        return None
    for word in set(_WORD.findall(re.sub("[½¼¾²³¹ºªµ]|\\bMa?c(?=[A-Z])", " ", text))):
        accented = [letter for letter in word if not letter.isascii()]
        if accented and not (
            (word.islower() or word.istitle() or word.replace("ß", "").isupper())
            and not re.search(r"[^\x00-\x7f]{4}", word)
            and (len(accented) < len(word) or len(word) == 1)
            and all("LATIN" in unicodedata.name(letter) for letter in accented)
        ):
            return None
    return text


def _other_script(sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    if sum(byte > 127 for byte in sample) < 32:
        return None
    pages = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "big5"]
    matches = sorted(from_bytes(sample, cp_isolation=pages), key=lambda match: -match.coherence)
    if not matches or matches[0].coherence < 0.3:
        return None
    if len(matches) > 1 and matches[0].coherence - matches[1].coherence < 0.1:
        return None
    return matches[0].encoding
