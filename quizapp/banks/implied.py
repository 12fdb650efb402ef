"""Options and keys that a paper gives in other ways than under each question."""

import re
from dataclasses import replace
from itertools import groupby

from quizapp.banks.drafts import OptionDraft, QuestionDraft, SharedPassage, WrittenKey
from quizapp.banks.labels import find_options
from quizapp.banks.styled import joined, styled

_KEY_IN_BRACKETS = re.compile(r"(?m)(?<=\s)[(\[] {0,9}([a-eA-E]?) {0,9}[)\]]$")
_CONCLUDES = re.compile(
    r"(?i)\boption \(?([a-f1-6])\)? is (?:the )?(?:correct|right)"
    r"|\b(?:answer is|correct option is) (?:option \(?([a-f1-6])\)?|\(([a-f1-6])\))\.?$"
)


def fill_in(drafts: list[QuestionDraft]) -> None:
    for passage, members in groupby(drafts, lambda draft: draft.passage):
        if passage:
            _take_from_directions(passage, list(members))
    _take_keys_in_brackets([draft for draft in drafts if draft.options])
    for draft in drafts:
        _take_unlabelled_options(draft)
        last = draft.solution.words.rpartition("\n")[2][-200:]
        if draft.options and len(found := _CONCLUDES.findall(last)) == 1 and " if " not in f" {last.lower()}":
            draft.keys.append(WrittenKey(f"({''.join(found[0])})"))


def _take_from_directions(passage: SharedPassage, members: list[QuestionDraft]) -> None:
    """Directions may hold the options of all their questions, or all the words of each."""
    found = find_options(passage.text.split("\n"))
    bare = [draft for draft in members if not draft.options]
    keys = [key.text for draft in bare for key in draft.keys]
    offers = re.search(
        r"(?i)\b(answer|mark|option|choose)", " ".join(line.text for line in found.before[-2:])
    )
    is_keyed = keys and all(re.fullmatch(r"\(\w\)|[a-fA-F]" + r"|\d" * bool(offers), key) for key in keys)
    if found.options and not found.fault and is_keyed:
        for draft in bare:
            draft.options = [OptionDraft(styled(option.text.words)) for option in found.options]
        passage.text = joined([*found.before, *found.after], "\n")
    for draft in members:
        if draft.text:
            continue
        if re.search(rf"\({draft.number}\)|_ ?{draft.number} ?_", passage.text.text):
            draft.text = styled(f"Which option fits at ({draft.number})?")
        elif not re.search(r"\d|__|\n", passage.text.words):
            draft.text, draft.passage = passage.text, None


def _take_keys_in_brackets(drafts: list[QuestionDraft]) -> None:
    """School papers end each question with [ ] for the pupil, and the teacher's copy has the key in it."""
    found = [
        (draft, last[-1]) for draft in drafts if (last := list(_KEY_IN_BRACKETS.finditer(draft.text.text)))
    ]
    if len(found) > 1 and len(found) * 2 > len(drafts):
        for draft, box in found:
            draft.text = joined([draft.text[: box.start()], draft.text[box.end() :]])
            draft.keys.append(WrittenKey(box[1] and f"({box[1]})"))


def _take_unlabelled_options(draft: QuestionDraft) -> None:
    """Copied from a form, options are bare lines under the question, and the key repeats one of them."""
    lines = [line for line in draft.text.split("\n") if line]
    asks = [at for at, line in enumerate(lines) if line.text.endswith("?")]
    offered = lines[asks[-1] + 1 if asks else 1 :]
    if (
        not draft.options
        and offered[1:]
        and any(k.text == line.words for k in draft.keys for line in offered)
    ):
        draft.text, draft.options = joined(lines[: -len(offered)], "\n"), list(map(OptionDraft, offered))
        draft.keys = [replace(key, kind="value") for key in draft.keys]
