"""The title of a topic or skill that stored work names, and that the viewer's catalogue may lack."""

from collections.abc import Mapping

from quizapp.questions.catalogue import Skill, Topic
from quizapp.questions.source import ID_PREFIX


def title_in(known: Mapping[str, Topic | Skill], name: str) -> str:
    """An id of ours reads well enough by itself. One from a teacher's bank is only a number."""
    if name in known:
        return known[name].title
    return "Teacher's questions" if name.startswith(ID_PREFIX) else name
