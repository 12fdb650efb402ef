"""Links that were spelt in text become columns with keys, and a paper's question is stored once."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa
from alembic import op
from alembic.operations import BatchOperations

from quizapp.store.schema import Id

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    _link_make_ups()
    _return_annexed_sittings()
    _number_paper_questions()
    _link_rounds()
    _link_attempts()


def _link_make_ups() -> None:
    op.add_column("timed_tests", sa.Column("is_make_up", sa.Boolean))
    op.add_column("timed_tests", sa.Column("original_id", Id))
    op.execute("UPDATE timed_tests SET is_make_up = COALESCE(pattern LIKE 'make-up%', FALSE)")
    original = _named("timed_tests", "timed_tests.pattern", "make-up")
    op.execute(f"UPDATE timed_tests SET original_id = {original}, pattern = NULL WHERE is_make_up")
    with _altering("timed_tests") as table:
        table.alter_column("is_make_up", existing_type=sa.Boolean, nullable=False)
        _refer(table, "timed_tests", "original_id", "timed_tests")
    _index_where_set("timed_tests", "original_id")


def _return_annexed_sittings() -> None:
    """An annex was a copy of a test, which held one sitting that the test had no room for."""
    op.add_column("sittings", sa.Column("set_aside", sa.Boolean))
    op.execute("UPDATE sittings SET set_aside = FALSE")
    with _altering("sittings") as table:
        table.alter_column("set_aside", existing_type=sa.Boolean, nullable=False)
        table.drop_constraint("uq_sittings_test_id_learner_id", type_="unique")
    original = _named("timed_tests", "timed_tests.pattern", "annex")
    annexes = sa.text(f"SELECT id, {original} FROM timed_tests WHERE pattern LIKE 'annex%'")
    for annex, test in op.get_bind().execute(annexes).all():
        if test is None:
            op.execute(f"UPDATE timed_tests SET pattern = NULL WHERE id = {annex}")
        else:
            op.execute(f"UPDATE sittings SET test_id = {test}, set_aside = TRUE WHERE test_id = {annex}")
            op.execute(f"DELETE FROM paper_questions WHERE test_id = {annex}")
            op.execute(f"DELETE FROM timed_tests WHERE id = {annex}")
    op.create_index("ix_sittings_test_id", "sittings", ["test_id"])
    op.create_index(
        "ix_sittings_seat", "sittings", ["learner_id", "test_id"], unique=True, **_only("NOT set_aside")
    )


def _number_paper_questions() -> None:
    op.execute("CREATE TABLE old_paper_questions AS SELECT * FROM paper_questions")
    op.drop_table("paper_questions")
    op.create_table(
        "paper_questions",
        sa.Column("id", Id, primary_key=True),
        sa.Column("test_id", Id, sa.ForeignKey("timed_tests.id", ondelete="SET NULL")),
        sa.Column("paper", sa.Integer, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("difficulty", sa.Double, nullable=False),
        sa.Column("exam_seconds", sa.Integer, nullable=False),
        sa.Column("question", sa.JSON, nullable=False),
        sa.UniqueConstraint("test_id", "paper", "position"),
    )
    columns = "test_id, paper, position, difficulty, exam_seconds, question"
    op.execute(f"INSERT INTO paper_questions ({columns}) SELECT {columns} FROM old_paper_questions")
    op.drop_table("old_paper_questions")


def _link_rounds() -> None:
    _add_homework_id("rounds")
    with _altering("rounds", ("homework_id", "question")) as table:
        table.drop_column("tag")
        _refer(table, "rounds", "homework_id", "homework")
    _index_where_set("rounds", "homework_id")


def _link_attempts() -> None:
    _add_homework_id("attempts")
    op.add_column("attempts", sa.Column("paper_question_id", Id))
    # The attempts of a test that has been deleted find nothing here, and keep their own copies.
    op.execute(
        """UPDATE attempts SET paper_question_id = (
            SELECT asked.id FROM sittings
            JOIN paper_questions AS asked ON asked.test_id = sittings.test_id AND asked.paper = sittings.paper
            WHERE sittings.id = attempts.occasion AND asked.position = attempts.position
        ) WHERE source IN ('mock', 'test')"""
    )
    op.drop_index("ix_attempts_tag_learner_id", "attempts")
    with _altering("attempts", ("homework_id", "paper_question_id", "question")) as table:
        table.drop_column("tag")
        table.alter_column("question", existing_type=sa.JSON, nullable=True)
        _refer(table, "attempts", "homework_id", "homework")
        _refer(table, "attempts", "paper_question_id", "paper_questions", on_delete=None)
    op.execute("UPDATE attempts SET question = NULL WHERE paper_question_id IS NOT NULL")
    _index_where_set("attempts", "homework_id", "learner_id")
    _index_where_set("attempts", "paper_question_id")


def _add_homework_id(table: str) -> None:
    op.add_column(table, sa.Column("homework_id", Id))
    homework = _named("homework", f"{table}.tag", "homework")
    op.execute(f"UPDATE {table} SET homework_id = {homework} WHERE tag LIKE 'homework%'")


def _named(table: str, text: str, prefix: str) -> str:
    """SQL for the id in a text such as "homework:12", or NULL if that row has been deleted."""
    number = f"CAST(SUBSTR({text}, {len(prefix) + 2}) AS BIGINT)"
    return f"(SELECT named.id FROM {table} AS named WHERE named.id = {number})"


@contextmanager
def _altering(name: str, *orders: tuple[str, ...]) -> Iterator[BatchOperations]:
    """SQLite makes the table again, and would forget the numbers that it gave to rows since deleted."""
    connection = op.get_bind()
    if connection.dialect.name != "sqlite":
        with op.batch_alter_table(name) as table:
            yield table
        return
    issued = connection.scalar(sa.text(f"SELECT seq FROM sqlite_sequence WHERE name = '{name}'"))
    with op.batch_alter_table(
        name, recreate="always", partial_reordering=list(orders), table_kwargs={"sqlite_autoincrement": True}
    ) as table:
        yield table
    op.execute(f"DELETE FROM sqlite_sequence WHERE name = '{name}'")
    op.execute(f"INSERT INTO sqlite_sequence VALUES ('{name}', {issued or 0})")


def _refer(
    table: BatchOperations, name: str, column: str, parent: str, on_delete: str | None = "SET NULL"
) -> None:
    table.create_foreign_key(f"fk_{name}_{column}", parent, [column], ["id"], ondelete=on_delete)


def _index_where_set(table: str, *columns: str) -> None:
    op.create_index(f"ix_{table}_{'_'.join(columns)}", table, columns, **_only(f"{columns[0]} IS NOT NULL"))


def _only(condition: str) -> dict[str, Any]:
    return {"sqlite_where": sa.text(condition), "postgresql_where": sa.text(condition)}
