"""What administrators, and whoever has the command line, have done."""

from sqlalchemy import Boolean, Column, ForeignKey, String, Table

from quizapp.store.schema import Id, UtcTime, learner_column, metadata

# It holds no person's name, so an account that is deleted leaves only an empty place here.
site_acts = Table(
    "site_acts",
    metadata,
    Column("id", Id, primary_key=True),
    Column("done_at", UtcTime, nullable=False),
    Column("kind", String, nullable=False),
    Column("by_command", Boolean, nullable=False),
    *(
        learner_column(name, on_merge="move", download=True, is_work=False, on_delete="SET NULL", index=True)
        for name in ("actor_id", "account_id")
    ),
    Column("class_id", Id, ForeignKey("classes.id", ondelete="SET NULL"), index=True),
    Column("detail", String, nullable=False),
    sqlite_autoincrement=True,
)
