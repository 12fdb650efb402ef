"""The catalogue that a site serves, in which every id still means what it has meant on that site."""

import logging

from quizapp.questions.catalogue import Catalogue, load_catalogue
from quizapp.store.database import Database
from quizapp.store.id_record import add_to_record, own_ids_in_history, read_record

_log = logging.getLogger(__name__)


def open_catalogue(database: Database) -> Catalogue:
    """Ids that are new to the site are recorded before anything can be asked under them."""
    with database.read() as connection:
        stored = read_record(connection)
        record = stored or own_ids_in_history(connection)
    while True:
        catalogue = load_catalogue(record)
        wanted = record | catalogue.ids.to_record()
        if new := {name: side for name, side in wanted.items() if name not in stored}:
            with database.write() as connection:
                add_to_record(connection, new)
                stored = read_record(connection)
        # They differ only if a server with other files has just recorded one of these ids.
        if wanted.items() <= stored.items():
            break
        record = stored
    for problem in catalogue.problems:
        _log.warning("Left out: %s", problem)
    return catalogue
