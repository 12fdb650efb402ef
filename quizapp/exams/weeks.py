"""The weeks of the weekly papers. A week is named by its Monday, and turns at midnight in India."""

from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

_INDIA = ZoneInfo("Asia/Kolkata")
WEEK = timedelta(days=7)


def week_of(moment: datetime) -> date:
    day = moment.astimezone(_INDIA).date()
    return day - timedelta(days=day.weekday())


def week_ends(week: date) -> datetime:
    return datetime.combine(week + WEEK, time(), _INDIA)


def write_week(week: date) -> str:
    """As "5–11 Jan 2026" or "29 Dec – 4 Jan 2026"."""
    sunday = week + timedelta(days=6)
    first = f"{week.day}–" if week.month == sunday.month else f"{week.day} {week:%b} – "
    return f"{first}{sunday.day} {sunday:%b %Y}"
