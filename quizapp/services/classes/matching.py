"""Which rows of a class list are pupils that the class has already."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

from quizapp.rosters.roster import ListedPupil, roll_key
from quizapp.services.classes.records import Pupil

Verdict = Literal["new", "known", "doubtful"]
_Key = Callable[[ListedPupil | Pupil], Hashable]


@dataclass(frozen=True)
class Match:
    """A doubtful row resembles `pupil`, and is added only if the teacher says that it is someone else."""

    listed: ListedPupil
    verdict: Verdict
    pupil: Pupil | None = None


def match_pupils(listed: Sequence[ListedPupil], known: Sequence[Pupil]) -> list[Match]:
    """Each known pupil accounts for one row at most, so that two who share a name stay two."""
    present = [pupil for pupil in known if not pupil.ended_at]
    former = [pupil for pupil in known if pupil.ended_at]
    without_roll = [row for row in listed if not row.roll]
    # The surest likeness first.
    rounds: list[tuple[Sequence[ListedPupil], list[Pupil], _Key, Verdict]] = [
        (listed, present, _both, "known"),
        (listed, former, _both, "doubtful"),
        (listed, [pupil for pupil in present if not pupil.roll], _name, "known"),
        (without_roll, present, _name, "known"),
        (listed, present, _name, "doubtful"),
        (listed, [pupil for pupil in present if pupil.roll], _roll, "doubtful"),
        (listed, former, _name, "doubtful"),
    ]
    found: dict[ListedPupil, Match] = {}
    taken: set[int] = set()
    for rows, pupils, key, verdict in rounds:
        waiting = defaultdict(list)
        for pupil in reversed(pupils):
            if pupil.id not in taken:
                waiting[key(pupil)].append(pupil)
        for row in rows:
            if row not in found and (alike := waiting.get(key(row))):
                taken.add(alike[-1].id)
                found[row] = Match(row, verdict, alike.pop())
    return [found.get(row) or Match(row, "new") for row in listed]


def could_be_one_person(name: str, other: str) -> bool:
    """Asha could be Asha Rao. Her brother Ravi Rao could not."""
    shorter, longer = sorted((set(_words(name)), set(_words(other))), key=len)
    return shorter <= longer


def is_short_for(name: str, other: str) -> bool:
    """As `could_be_one_person`, and either may have initials for the other's words: Kavya S, Kavya Sharma."""
    mine, theirs = set(_words(name)), set(_words(other))
    fewer, more = sorted((mine - theirs, theirs - mine), key=lambda words: len("".join(words)))
    initials = fewer <= {word[0] for word in more}
    return could_be_one_person(name, other) or (bool(mine & theirs) and initials)


def is_same_name(name: str, other: str) -> bool:
    return _words(name) == _words(other)


def _words(name: str) -> tuple[str, ...]:
    """ "Rao, Asha" is "ASHA RAO", and D’Souza is D'Souza."""
    plain = re.sub("['‘’`ʼ]", "", unicodedata.normalize("NFKC", name).casefold())
    return tuple(sorted(filter(None, re.split(r"[\s.,]+", plain))))


def _name(who: ListedPupil | Pupil) -> Hashable:
    return _words(who.name)


def _roll(who: ListedPupil | Pupil) -> Hashable:
    return roll_key(who.roll)


def _both(who: ListedPupil | Pupil) -> Hashable:
    return _name(who), _roll(who)
