"""What a file says about a question besides its words: subject, topic, difficulty, tags and kind."""

import re

from quizapp.banks.drafts import QuestionDraft

_LEVELS = {
    1: "1|(very )?easy|e|low|basic|simple|beginner|सरल|आसान",
    2: "2|medium|m|moderate|average|intermediate|मध्यम",
    3: "3|(very )?(hard|difficult)|h|d|high|tough|advanced|कठिन",
}
_OTHER_KINDS = {
    "essay|descriptive|subjective|long.?answer|paragraph|open.?ended": "a question with a written answer",
    "match(ing)?$|matrix": "a matching question",
    "poll|survey": "a poll",
}


def file_under(draft: QuestionDraft, name: str, value: str) -> None:
    name, value = name.casefold(), " ".join(value.split())
    if not value:
        return
    if name == "subject":
        draft.category = (value, *draft.category)
    elif name in ("topic", "chapter", "skill"):
        draft.category = (*draft.category, value)
    elif name.startswith("tag"):
        draft.tags += tuple(filter(None, map(str.strip, re.split("[,;]", value))))
    elif name.startswith(("difficulty", "level")):
        found = (n for n, words in _LEVELS.items() if re.fullmatch(f"(?i)(level.?|l)?({words})", value))
        draft.level = next(found, draft.level)
    elif name == "type":
        for words, kind in _OTHER_KINDS.items():
            if re.match(words, value, re.IGNORECASE) and not draft.options:
                draft.refuse_kind(kind)
