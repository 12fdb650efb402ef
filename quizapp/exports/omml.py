"""The maths tree as Office Math, which Word opens as an editable equation."""

from xml.sax.saxutils import escape

from quizapp.exports.worksheet import printable
from quizapp.maths.tree import Node, fraction, number, words

_TEXT = "<m:rPr><m:nor/></m:rPr>"
_MATHS = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


def equation(node: Node) -> str:
    return f"<m:oMath>{_walk(node)}</m:oMath>"


def _walk(node: Node) -> str:
    if node[0] == "row":
        return "".join(map(_walk, node[1]))
    if node[0] == "brackets":
        return f"<m:d><m:e>{_walk(node[1])}</m:e></m:d>"
    if node[0] == "fraction":
        return f"<m:f><m:num>{_walk(node[1])}</m:num><m:den>{_walk(node[2])}</m:den></m:f>"
    if node[0] == "power":
        return f"<m:sSup><m:e>{_walk(node[1])}</m:e><m:sup>{_walk(node[2])}</m:sup></m:sSup>"
    if node[0] == "root":
        hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
        index = hidden if node[2] is None else f"<m:deg>{_walk(node[2])}</m:deg>"
        return f"<m:rad>{index}<m:e>{_walk(node[1])}</m:e></m:rad>"
    if node[0] == "subscript":
        return f"<m:sSub><m:e>{_walk(node[1])}</m:e><m:sub>{_walk(node[2])}</m:sub></m:sSub>"
    if node[0] == "fenced":
        marks = f'<m:dPr><m:begChr m:val="{node[2][0]}"/><m:endChr m:val="{node[2][1]}"/></m:dPr>'
        return f"<m:d>{marks}<m:e>{_walk(node[1])}</m:e></m:d>"
    if node[0] == "mixed":
        return _walk(number(node[1])) + _walk(fraction(number(node[2]), number(node[3])))
    if node[0] == "recurring":
        bar = f'<m:bar><m:barPr><m:pos m:val="top"/></m:barPr><m:e>{_walk(number(node[2]))}</m:e></m:bar>'
        return _walk(number(node[1])) + bar
    if node[0] == "applied":
        return f"<m:func><m:fName>{_walk(node[1])}</m:fName><m:e>{_walk(node[2])}</m:e></m:func>"
    if node[0] == "sign" and node[1].isalpha():
        return _walk(words(f" {node[1]} "))
    # As mathematics, 1,00,000 would get a space after each comma.
    is_text = node[0] == "words" or (node[0] == "number" and "," in node[1])
    text = escape(printable(node[1]))
    return f'<m:r>{_TEXT * is_text}{_MATHS}<m:t xml:space="preserve">{text}</m:t></m:r>'
