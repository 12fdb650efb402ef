"""The formats that a worksheet can be written in, and writing them to disk."""

import os
import secrets
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Literal

from quizapp.exports.names import with_printable_names
from quizapp.exports.picture_limits import within_limit, without_pictures
from quizapp.exports.worksheet import Layout, Progress, Worksheet, WorksheetError, quietly


@dataclass(frozen=True, slots=True)
class Format:
    label: str
    suffix: str
    media_type: str
    module: str  # has `write_sheets` and `write_key` if it is printed, otherwise `write_bank`
    printed: bool = False
    other_suffixes: tuple[str, ...] = ()  # that ask for it on the command line
    caution: str = ""  # for the teacher who gets the file
    # Drawn as lines; a PNG for each figure; a PNG for each use of a figure; or none.
    pictures: Literal["lines", "files", "copies", "none"] = "files"


_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_SHUFFLED = (
    "Moodle shuffles the options of a GIFT file, unless your site has turned that off. "
    "To keep their order, use Moodle XML."
)
FORMATS = {
    "pdf": Format("PDF", ".pdf", "application/pdf", "pdf", printed=True, pictures="lines"),
    "word": Format("Word", ".docx", _WORD, "word", printed=True),
    "moodle": Format("Moodle XML", ".xml", "application/xml", "moodle", pictures="copies"),
    # Moodle does not know .gift. It guesses the type from the content, sees HTML, and refuses the file.
    "gift": Format(
        "GIFT", ".txt", "text/plain", "gift", other_suffixes=(".gift",), caution=_SHUFFLED, pictures="none"
    ),
    "qti": Format("QTI 1.2 for Canvas", ".zip", "application/zip", "qti"),
}


@dataclass(frozen=True, slots=True)
class Files:
    main: bytes
    key: bytes | None = None  # only for print; an LMS file holds its own answers
    left_out: str = ""  # for the teacher, where the format could not hold everything


def format_of(path: Path) -> str:
    for name, each in FORMATS.items():
        if path.suffix.lower() in (each.suffix, *each.other_suffixes):
            return name
    known = ", ".join(f"{each.suffix} ({each.label})" for each in FORMATS.values())
    raise WorksheetError(f"{path.name}: the file's ending picks the format, and must be one of {known}.")


def export(worksheet: Worksheet, name: str, progress: Progress = quietly) -> Files:
    kind, left_out = FORMATS[name], ""
    ignored = "" if kind.printed else _only_in_print(worksheet.layout)
    if ignored:
        worksheet = replace(worksheet, layout=replace(worksheet.layout, sections=()))
    if name == "pdf":
        worksheet, left_out = with_printable_names(worksheet)
    elif kind.pictures == "none":
        worksheet, left_out = without_pictures(worksheet)
    elif kind.pictures != "lines":
        solved = not kind.printed or worksheet.layout.key == "solutions"
        worksheet, left_out = within_limit(worksheet, solved=solved, copies=kind.pictures == "copies")
    writer = import_module(f"{__package__}.{kind.module}")
    if kind.printed:
        return replace(_print(writer, worksheet, progress), left_out=left_out)
    left_out = f"{left_out} {ignored}".strip()
    return Files(writer.write_bank(worksheet, left_out, progress), left_out=left_out)


def export_key(worksheet: Worksheet, name: str) -> bytes:
    """The key of a printed format, without the work of its sheets."""
    if name == "pdf":
        worksheet, _ = with_printable_names(worksheet)
    else:
        worksheet, _ = within_limit(worksheet, solved=worksheet.layout.key == "solutions", copies=False)
    key: bytes = import_module(f"{__package__}.{FORMATS[name].module}").write_key(worksheet)
    return key


def _only_in_print(layout: Layout) -> str:
    ignored = {
        "The sections and their marks are left out. Set the marks in your LMS.": layout.sections,
        "There are no choices: the file holds every question, and both of each OR pair.": any(
            section.either or section.attempt for section in layout.sections
        ),
        "The time limit is left out. Set it in your LMS.": layout.minutes,
        "The logo is left out.": layout.logo,
        "Two columns apply only to print.": layout.columns == 2,
    }
    return " ".join(sentence for sentence, present in ignored.items() if present)


def _print(writer: ModuleType, worksheet: Worksheet, progress: Progress) -> Files:
    if worksheet.layout.key == "none":
        return Files(writer.write_sheets(worksheet, progress))
    if worksheet.layout.key == "solutions":
        # In turn: solutions fill two cores, and both files at once would pass 500 MB.
        sheets = writer.write_sheets(worksheet, lambda share: progress(0.2 * share))
        return Files(sheets, writer.write_key(worksheet, lambda share: progress(0.2 + 0.8 * share)))
    with ThreadPoolExecutor(1) as beside:
        answers = beside.submit(writer.write_key, worksheet)
        return Files(writer.write_sheets(worksheet, progress), answers.result())


def key_path(path: Path) -> Path:
    return path.with_name(f"{path.stem}-key{path.suffix}")


def replace_files(contents: Mapping[Path, bytes]) -> None:
    """Writes all of them in full before replacing any, and puts the old ones back if a replacement fails.

    A new sheet beside an old key would be worse than no sheet.
    """
    targets = {path.resolve(): content for path, content in contents.items()}
    drafts = {path: path.with_name(f".{secrets.token_hex(6)}.part") for path in targets}
    replaced: dict[Path, bytes | None] = {}
    try:
        for path, content in targets.items():
            _write(drafts[path], content, like=path)
        for path in targets:
            old = path.read_bytes() if path.exists() else None
            drafts[path].replace(path)
            replaced[path] = old
    except OSError as error:
        for done, old in replaced.items():
            if old is None:
                done.unlink()
            else:
                _write(drafts[done], old, like=done)
                drafts[done].replace(done)
        raise WorksheetError(f"Could not write {path}: {error.strerror}.") from error
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


def _write(draft: Path, content: bytes, like: Path) -> None:
    with draft.open("wb") as file:
        if like.is_file():
            draft.chmod(like.stat().st_mode)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
