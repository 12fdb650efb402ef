"""Deleting an account in the middle of a request, as another tab might."""

from contextlib import closing
from itertools import count

import pytest

from quizapp.services.own_data import delete_learner
from quizapp.store.database import Database
from tests.fixtures.store import THOROUGH


def interrupted(asker, ask, learner_id):
    """An outcome for each of the request's writes (and reads, if thorough), with the deletion just before."""
    for turn in count(1):
        outcome, turns = _send(asker, ask, learner_id, turn)
        if turns >= turn:
            yield outcome
        if turns <= turn:
            return


def _send(asker, ask, learner_id, turn):
    database, turns = asker.database, 0

    def after_deleting(begin):
        def interrupt():
            nonlocal turns
            # Nobody else could delete while this request holds the write lock.
            if not asker.has_replied and not getattr(database._thread, "writing", False):
                turns += 1
                if turns == turn:
                    with closing(Database(database.location)) as other_tab:
                        delete_learner(other_tab, learner_id)
                    asker.wrote = True
            return begin()

        return interrupt

    with pytest.MonkeyPatch.context() as patch:
        for method in ("write", "read") if THOROUGH else ("write",):
            patch.setattr(database, method, after_deleting(getattr(database, method)))
        return asker.send(ask), turns
