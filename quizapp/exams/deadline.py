"""When a sitting ends. The countdown, the refusal of late answers and automatic submission all start here."""

from datetime import datetime, timedelta

# Answers given before the deadline may still be on their way for this long after it.
GRACE = timedelta(seconds=30)
# A site that cannot save for longer than this has had an outage. The grace period covers anything shorter.
LONGEST_SILENCE = timedelta(seconds=10)
MILLISECOND = timedelta(milliseconds=1)


def deadline(
    started_at: datetime, minutes: int, extra_minutes: int = 0, closes_at: datetime | None = None
) -> datetime:
    """A late starter is cut short by the closing time. Extra time is given in full, even past it."""
    end = started_at + timedelta(minutes=minutes)
    if closes_at is not None:
        end = min(end, closes_at)
    return end + timedelta(minutes=extra_minutes)


def accepts_answers(ends_at: datetime, now: datetime) -> bool:
    return now <= ends_at + GRACE
