"""Running Typst, in a process of its own."""

import json
import re
import subprocess
import sys
from typing import Any, Literal

from quizapp.exports import typeset as script
from quizapp.exports.worksheet import WorksheetError

AT_ONCE = 2  # runs of Typst
_PATIENCE = 600  # seconds for one run
_NO_GLYPH = re.compile(r'the text `?"(.+?)"`? could not be displayed')


class MissingGlyphError(WorksheetError):
    """None of the fonts has these letters."""

    def __init__(self, letters: str, *others: str) -> None:
        super().__init__(f"The fonts cannot draw “{letters}” (U+{ord(letters[0]):04X}) in a figure.")
        self.letters, self.others = letters, others


def typeset(
    source: Literal["worksheet", "pictures", "names", "bubble_sheets"], document: dict[str, Any]
) -> bytes:
    """What `typeset.py` makes of the Typst file of that name, given this document."""
    try:
        run = subprocess.run(
            [sys.executable, "-P", script.__file__, source],
            input=json.dumps(document).encode(),
            capture_output=True,
            timeout=_PATIENCE,
        )
    except subprocess.TimeoutExpired:
        raise WorksheetError("Typesetting took too long. Try fewer questions in a set.") from None
    if run.returncode == script.REFUSED:
        refusal = run.stdout.decode()
        if missing := _NO_GLYPH.findall(refusal):
            # Typst spells some characters as \u{e000}.
            spelt = re.compile(r"\\u\{(\w+)\}")
            raise MissingGlyphError(*(spelt.sub(lambda code: chr(int(code[1], 16)), it) for it in missing))
        raise WorksheetError(f"The file could not be made: {refusal}")
    if run.returncode:
        cause = run.stderr.decode(errors="replace").strip().rpartition("\n")[2] or f"status {run.returncode}"
        raise WorksheetError(f"The typesetter stopped ({cause}).")
    return run.stdout
