"""What Word and Excel have in common: drawings, colours, and fonts that change what a letter means."""

import re
from xml.etree.ElementTree import Element

from quizapp.banks.file_pictures import FilePictures
from quizapp.banks.styled import Styled, joined, lost, styled
from quizapp.office import OfficeFile, attribute

_SYMBOL = str.maketrans(
    dict(zip("abgdqlmpsfwDSW´¸£³¹»Ö°±ÐÞ®¥\\^@ÈÇÎ×-¢¼", "αβγδθλμπσφωΔΣΩ×÷≤≥≠≈√°±∠⇒→∞∴⊥≅∪∩∈·−′…", strict=True))
)
_WINGDINGS = {"ü": "✓", "þ": "☑", "à": "→", "è": "→"}
_OLD_HINDI = re.compile(r"(?i)kruti|devlys|chanakya|shusha|shree.?dev|walkman")
_DRAWN = (
    "wsp",
    "wgp",
    "wpc",
    "chart",
    "relIds",
    "sp",
    "grpSp",
    "cxnSp",
    "line",
    "oval",
    "group",
    "rect",
    "textbox",
)


def in_font(text: str, font: str, looks: frozenset[str]) -> Styled:
    """Some fonts draw other signs in place of the letters that are stored."""
    if font == "Symbol" or font.startswith("Wingdings"):
        text = "".join(
            chr(ord(letter) & 0xFF) if "\uf000" <= letter <= "\uf0ff" else letter for letter in text
        )
        if font == "Symbol":
            unknown = re.search(r"[A-Za-z¡-¯²-ÖØ-öø-ÿ]", text := text.translate(_SYMBOL))
        else:
            unknown = re.search(r"[^✓☑→\s]", text := "".join(_WINGDINGS.get(each, each) for each in text))
        if unknown:
            return lost(f"A sign in the font {font} could not be read. Type it again.")
    elif "rupee" in font.casefold():
        text = text.replace("`", "₹")
    elif _OLD_HINDI.search(font) and re.search("[A-Za-z]", text):
        sentence = f"The Hindi is in the font {font[:30]}, which is not Unicode. Convert it to Unicode first."
        return joined([styled(text, looks), lost(sentence)])
    return styled(text, looks)


def is_coloured(code: str) -> bool:
    """Black, white and greys come with pasted text and with banded rows, and mark nothing."""
    if not re.fullmatch("([0-9A-Fa-f]{2})?[0-9A-Fa-f]{6}", code):
        return False
    channels = bytes.fromhex(code[-6:])
    return max(channels) - min(channels) > 16


def read_drawing(
    drawing: Element, file: OfficeFile, links: dict[str, tuple[str, str]], pictures: FilePictures
) -> Styled:
    if any(attribute(shape, "hr") for shape in drawing.iter("rect")):
        return Styled()
    images = [*drawing.iter("blip"), *drawing.iter("imagedata")]
    if len(images) != 1 or any(element.tag in _DRAWN for element in drawing.iter()):
        words = " ".join("".join(text.text or "" for text in line.iter("t")) for line in drawing.iter("p"))
        sentence = "A chart, shape or text box could not be read. Add it as a picture, or type its words."
        return joined([styled(words), lost(sentence)])
    link = links.get(attribute(images[0], "embed") or attribute(images[0], "id"))
    if link is None:
        return lost("A picture is only linked, and is not inside the file. Add it here.")
    if any(
        turn.get(name, "0") not in ("0", "false")
        for turn in drawing.iter("xfrm")
        for name in ("rot", "flipH", "flipV")
    ):
        return lost(
            "A picture was turned or flipped in the file. Save it as it should look, and add it here."
        )
    # What was cropped away is still in the file, and may be the answer.
    cut = next((each.attrib for each in drawing.iter("srcRect")), {})
    left, top, right, bottom = (max(_share(cut.get(side, "0")), 0) for side in "ltrb")
    described = next((each.attrib["descr"] for each in drawing.iter() if each.get("descr")), "")
    if re.search(r"(?i)^picture$|\.(png|jpe?g|gif)$|automatically generated|AI-generated", described):
        described = ""
    return pictures.take(file.read(link[1]), described, (left, top, 1 - right, 1 - bottom))


def _share(written: str) -> float:
    return float(written[:-1]) / 100 if written.endswith("%") else int(written) / 100_000
