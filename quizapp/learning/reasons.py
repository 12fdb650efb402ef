"""Why a question was chosen. It is stored as a code, and put into words when it is shown."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from quizapp.learning.pool import SkillFacts

# {0} and {1} are the titles of the reason's skills.
_SENTENCES = {
    "start": "A first question, to find your level.",
    "diagnostic": "Answer on your own. You will see the solutions at the end.",
    "matched": "Chosen for your level.",
    "new": "A new skill for you: {0}.",
    "return": "You have not practised this for some time: {0}.",
    "review": "Time for a review: {0}.",
    "hard": "This is a hard one. Take a hint if you need it.",
    "take-your-time": "Take your time. There is a hint if you need it.",
    "easy": "You know this well. Try to do it quickly.",
    "easier-as-asked": "An easier one, as you asked.",
    "harder-as-asked": "A harder one, as you asked.",
    "easier": "Here is an easier one. Take your time.",
    "same-again": "One more at the same level. Take a hint if you need it.",
    "step-back": "You need this for “{0}”. Get a few right, and then we will go back to it.",
    "step-up": "Good work on “{0}”. Now try “{1}” again.",
    "trap": "You fell into a trap in a question like this. Can you avoid it now?",
    "trap-avoided": "You avoided this trap last time. Avoid it once more to clear it.",
    "trap-as-asked": "You asked to practise this trap.",
    "trap-not-typed": "You asked to practise this trap. It comes only with options, so it cannot be typed.",
    "trap-between": "Work out this sum. Then we will go back to the trap that you chose.",
    "from-test": "You did not get this kind right in your test. Try it with new numbers.",
    "same-data": "Another question on the same data.",
    "from-teacher": "A question from your teacher.",
    "seen-before": "You have answered all of these. Here is one again, for revision.",
    "bookmark": "A new question, like one that you bookmarked.",
    "bookmark-same": "A question that you bookmarked. You have seen it, so it does not count for mastery.",
    "after-bookmarks": "You have no more bookmarks for this round, so here is another question.",
    "stand-in": "The questions you chose are not available just now, so here is another kind.",
}


class Reason(NamedTuple):
    code: str
    skills: tuple[str, ...] = ()

    def to_stored(self) -> str:
        return json.dumps([self.code, *self.skills])

    def in_words(self, titles: Mapping[str, str]) -> str:
        """Nothing is said if a skill has since left the catalogue."""
        if self.code not in _SENTENCES or not all(skill in titles for skill in self.skills):
            return ""
        return _SENTENCES[self.code].format(*(titles[skill] for skill in self.skills))


def stored_reason_in_words(stored: str, skills: Mapping[str, SkillFacts]) -> str:
    """Earlier releases stored the English sentence itself."""
    if not stored.startswith("["):
        return stored
    code, *named = json.loads(stored)
    return Reason(code, tuple(named)).in_words({name: skills[name].title for name in named if name in skills})
