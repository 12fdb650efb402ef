"""Run as a script, with JSON on standard input. `worksheet` writes a PDF, and `pictures` a list of PNGs.

Typst keeps what it has laid out until its process ends, so each batch of pages gets a process of its own.
This file imports nothing of ours, to start quickly.
"""

import base64
import sys
from pathlib import Path
from typing import Any

# A fixed date makes a reprint the same, byte for byte.
_MADE = 1767225600
_PIXELS_AN_INCH = 144  # a figure is set at a point to each of its units, so each unit gets two pixels
REFUSED = 3


def main(source: str) -> int:
    import manimgx_fonts
    import typst

    compiler = typst.Compiler(
        Path(__file__).with_name(f"{source}.typ"),
        font_paths=[Path(manimgx_fonts.__path__[0])],
        ignore_system_fonts=True,
        sys_inputs={"document": sys.stdin.buffer.read().decode()},
    )
    try:
        # Only under a PDF standard is a missing glyph an error. Otherwise it is a blank box.
        made: Any = compiler.compile(format="pdf", pdf_standards="a-2b", pdf_tags=False, timestamp=_MADE)
        if source == "pictures":
            pages: Any = compiler.compile(format="png", ppi=_PIXELS_AN_INCH)
            made = b"\n".join(map(base64.b64encode, pages if isinstance(pages, list) else [pages]))
    except typst.TypstError as error:
        # The message is only the first error.
        sys.stdout.buffer.write((error.diagnostic if source == "names" else error.message).encode())
        return REFUSED
    sys.stdout.buffer.write(made)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
