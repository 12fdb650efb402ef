"""Building XML, with every text escaped by the standard library."""

import io
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent


def add(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """Adds a chain such as "name/text". Its last element gets the text and attributes, and is returned."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def to_bytes(root: Element) -> bytes:
    indent(root, space=" ")
    # Written as it goes: as one string, a bank of pictures would take several times its size in memory.
    out = io.BytesIO()
    out.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    ElementTree(root).write(out, encoding="utf-8", xml_declaration=False)
    out.write(b"\n")
    return out.getvalue()
