"""What teachers enter from papers that were written by hand."""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Integer, Table

from quizapp.store.schema import PRIVATE, Id, learner_column, metadata

# One pupil's row of the grid, beside their seat. The seat's answers are worked out from it, unless the
# pupil is absent or took the test online; then the row is only kept.
paper_rows = Table(
    "paper_rows",
    metadata,
    Column(
        "sitting_id", Id, ForeignKey("sittings.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    ),
    Column("paper", Integer, nullable=False),
    Column("absent", Boolean, nullable=False),
    Column("cells", JSON, nullable=False),  # By position.
)

# The paper-only test that holds a class's marks for a worksheet. The test outlives the worksheet.
marked_worksheets = Table(
    "marked_worksheets",
    metadata,
    Column(
        "test_id", Id, ForeignKey("timed_tests.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    ),
    Column("worksheet_id", Id, ForeignKey("worksheets.id", ondelete="CASCADE"), nullable=False, index=True),
    info=PRIVATE,
)

# Which of a class test's sets was printed for a pupil. It outlives a seat, which is taken back from a pupil
# who leaves the class and dealt afresh when they return.
printed_copies = Table(
    "printed_copies",
    metadata,
    Column(
        "test_id", Id, ForeignKey("timed_tests.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    ),
    learner_column(
        on_merge="move_unless_present", download=True, is_work=False, primary_key=True, index=True
    ),
    Column("paper", Integer, nullable=False),
)
