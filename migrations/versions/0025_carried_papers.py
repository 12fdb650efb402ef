"""The papers of a student who was moved outlast the class that they were moved from."""

import sqlalchemy as sa
from alembic import op

from quizapp.store.schema import Id

revision = "0025"
down_revision = "0024"


def upgrade() -> None:
    op.add_column("sittings", sa.Column("carried_to", Id))
