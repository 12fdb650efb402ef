import struct
import zlib
from dataclasses import replace

import pytest

from quizapp.exports import pictures
from quizapp.exports.worksheet import WorksheetError
from quizapp.figures.figure import Figure, Label, Polygon

SIGNS = "√3 ∛2 π ∠A △ABC θ α 30° ∥ ⊥ cm² m³ x⁻¹ ≅ ∼ ≤ ≥ ≠ ± ′ त्रिभुज"


def labelled(text, height=40):
    frame = Polygon(((1, 1), (279, 1), (279, 39)), "light")
    return Figure(280, height, (frame,), (Label((140, 20), text),), text)


def test_each_figure_gets_its_own_picture_across_batches(monkeypatch):
    monkeypatch.setattr(pictures, "BATCH", 2)
    figures = [labelled(SIGNS, 40), labelled("A", 50), labelled("A", 50), labelled("#x $", 60)]
    pngs = pictures.to_pngs(figures)
    sizes = [struct.unpack(">II", pngs[figure][16:24]) for figure in figures]
    assert sizes == [(560, 80), (560, 100), (560, 100), (560, 120)]


def test_both_shapes_and_labels_are_drawn():
    whole = labelled("A")
    pngs = pictures.to_pngs([whole, replace(whole, shapes=()), replace(whole, labels=())])
    assert len(set(pngs.values())) == 3


def test_a_picture_is_stored_in_grey_with_every_pixel_as_it_was():
    # Two rows of two pixels: the first row as it is, and the second as differences from the left.
    rows = bytes([0, 9, 9, 9, 255, 200, 200, 200, 255, 1, 50, 50, 50, 255, 7, 7, 7, 0])

    def png(colours, pixels):
        chunks = (
            b"IHDR" + struct.pack(">II5B", 2, 2, 8, colours, 0, 0, 0),
            b"IDAT" + zlib.compress(pixels),
            b"IEND",
        )
        framed = (
            struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
        )
        return b"\x89PNG\r\n\x1a\n" + b"".join(framed)

    assert pictures._in_grey(png(6, rows)) == png(0, bytes([0, 9, 200, 1, 50, 7]))


def test_a_label_that_no_font_has_is_refused_and_not_left_blank():
    with pytest.raises(WorksheetError, match=r"U\+6F22"):
        pictures.to_pngs([labelled("漢")])
