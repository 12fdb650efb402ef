"""Run as a script: JSON on standard input, a PDF on standard output.

Typst keeps what it has laid out until its process ends, so each batch of pages gets a process of its own.
This file imports nothing of ours, to start quickly.
"""

import sys
from pathlib import Path

# A fixed date makes a reprint the same, byte for byte.
_MADE = 1767225600
REFUSED = 3


def main() -> int:
    import manimgx_fonts
    import typst

    try:
        pdf = typst.compile(
            Path(__file__).with_name("worksheet.typ"),
            font_paths=[Path(manimgx_fonts.__path__[0])],
            ignore_system_fonts=True,
            sys_inputs={"document": sys.stdin.buffer.read().decode()},
            # Only under a standard is a missing glyph an error. Otherwise it is a blank box.
            pdf_standards="a-2b",
            pdf_tags=False,
            timestamp=_MADE,
        )
    except typst.TypstError as error:
        sys.stdout.buffer.write(error.message.encode())
        return REFUSED
    sys.stdout.buffer.write(pdf)
    return 0


if __name__ == "__main__":
    sys.exit(main())
