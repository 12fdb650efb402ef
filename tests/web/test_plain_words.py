"""Words that our readers find hard stay off the pages."""

import re
from pathlib import Path

import quizapp.web

HARD = re.compile(
    r"\b(pupils?|unaided|void(ed|ing)?|slipped|stretch|new leaf|sit (a|another)|carry on|for good|traps?)\b",
    re.IGNORECASE,
)
CODE = re.compile(r"\{\{.*?\}\}|\{%.*?%\}", re.DOTALL)


def words_in(source):
    """A page's text, and those of its strings that are phrases or labels and not names."""
    source = re.sub(r"\{#.*?#\}", "", source, flags=re.DOTALL)
    strings = [text for code in CODE.findall(source) for text in re.findall('"([^"]*)"', code)]
    phrases = [text for text in strings if " " in text or text[:1].isupper()]
    return " ".join([re.sub("<[^>]*>", " ", CODE.sub(" ", source)), *phrases])


def test_no_page_uses_a_hard_word():
    pages = list((Path(quizapp.web.__file__).parent / "pages").rglob("*.html"))
    found = [
        (page.name, hard[0]) for page in pages for hard in HARD.finditer(words_in(page.read_text("utf-8")))
    ]
    assert pages and found == []
