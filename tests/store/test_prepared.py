import pytest
from sqlalchemy import bindparam, insert, select
from sqlalchemy.exc import SQLAlchemyError

from quizapp.store.prepared import Prepared
from quizapp.store.tables.practice import rounds


def test_a_prepared_statement_writes_and_reads_what_an_ordinary_one_does(database, learner, clock):
    common = {"learner_id": learner.id, "focus": "it's :all?", "answered": 0, "position": 1, "hints": 0}
    common |= {"served_at": clock(), "reason": "₹", "difficulty": 0.1}
    written = [common | {"question": {"text": ["₹", 1.5]}}, common | {"question": None}]
    query = select(rounds).where(rounds.c.learner_id == bindparam("who"), rounds.c.position == 1)
    with database.write() as connection:
        Prepared(insert(rounds)).run(connection, *written)
        ordinary = connection.execute(query, {"who": learner.id}).all()
        prepared = Prepared(query).rows(connection, {"who": learner.id})
        assert connection.scalar(select(rounds.c.id).where(rounds.c.question.is_(None))) == 2
    assert [row._asdict() for row in prepared] == [row._asdict() for row in ordinary]
    assert [{name: getattr(row, name) for name in written[0]} for row in ordinary] == written


def test_a_missing_parameter_is_an_error(database):
    with database.read() as connection, pytest.raises(SQLAlchemyError, match="who"):
        Prepared(select(rounds).where(rounds.c.learner_id == bindparam("who"))).rows(connection, {})
