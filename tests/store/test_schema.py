from importlib.util import module_from_spec, spec_from_file_location

from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect

from quizapp.store.ownership import owned_columns, unique_keys_with
from quizapp.store.revisions import MIGRATIONS
from quizapp.store.schema import all_tables, metadata


def test_the_migrations_build_exactly_the_declared_tables(database):
    tables = all_tables()
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        for table in tables:
            built = inspect(connection).get_pk_constraint(table.name)["constrained_columns"]
            assert built == [column.name for column in table.primary_key], table.name


def test_the_migrations_form_one_numbered_chain():
    previous = None
    for number, file in enumerate(sorted((MIGRATIONS / "versions").glob("*.py")), start=1):
        spec = spec_from_file_location(file.stem, file)
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
        assert (file.name[:4], module.revision, module.down_revision) == (f"{number:04}",) * 2 + (previous,)
        previous = module.revision


def test_every_reference_to_a_learner_says_what_becomes_of_the_row():
    undeclared = [
        str(key.parent)
        for table in all_tables()
        for key in table.foreign_keys
        if key.column.table.name == "learners" and "ownership" not in key.parent.info
    ]
    assert undeclared == [], "Declare these with learner_column."


def test_rows_that_always_move_in_a_merge_can_never_clash():
    moved = [column for column, owned in owned_columns() if owned.on_merge == "move"]
    assert [str(column) for column in moved if unique_keys_with(column)] == []


def test_a_learners_rows_are_found_by_an_index():
    def leads_an_index(column):
        keys = [*unique_keys_with(column), *(list(index.columns) for index in column.table.indexes)]
        return any(key[0] is column for key in keys)

    assert [str(column) for column, _ in owned_columns() if not leads_an_index(column)] == []


def test_no_reference_can_block_the_deletion_of_an_account():
    blocking = [
        str(key.parent)
        for table in all_tables()
        for key in table.foreign_keys
        if key.ondelete not in ("CASCADE", "SET NULL") and _goes_with_a_learner(key.column.table)
    ]
    assert blocking == [], "Give these ondelete='CASCADE' or 'SET NULL'."


def _goes_with_a_learner(table):
    parents = {key.column.table for key in table.foreign_keys if key.ondelete == "CASCADE"} - {table}
    return table.name == "learners" or any(map(_goes_with_a_learner, parents))
