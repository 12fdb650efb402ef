"""How pages write moments and spans of time. A moment is always in its reader's own zone."""

from datetime import date, datetime, time, timedelta

from flask import Blueprint

from quizapp.web.context import now
from quizapp.web.identity import require_learner

blueprint = Blueprint("times", __name__)

_GLUE = "\N{NO-BREAK SPACE}"
_NEAR_DAYS = {-1: "yesterday", 0: "today", 1: "tomorrow"}


@blueprint.app_template_filter()
def time_of_day(moment: datetime) -> str:
    local = _local(moment)
    return f"{local.hour % 12 or 12}:{local.minute:02} {'am' if local.hour < 12 else 'pm'}"


@blueprint.app_template_filter()
def date_and_time(moment: datetime) -> str:
    """As "5 Jan 2026, 4:05 pm"."""
    local = _local(moment)
    return f"{local.day} {local:%b %Y}, {time_of_day(local)}"


@blueprint.app_template_filter()
def day_and_time(moment: datetime) -> str:
    """As "tomorrow, 8:00 pm" or "Fri 9 Jan, 8:00 pm"."""
    return f"{_day(moment)}, {time_of_day(moment).replace(' ', _GLUE)}"


@blueprint.app_template_filter()
def starting_time(moment: datetime) -> str:
    """Just the day if it starts at midnight, since "12:00 am" is often taken for noon."""
    return _day(moment) if _local(moment).time() == time() else day_and_time(moment)


@blueprint.app_template_filter()
def calendar_day(day: date, in_full: bool = False) -> str:
    """As "9 Jan", or in full "Fri 9 Jan 2026"."""
    return (f"{day:%a} {day.day} {day:%b %Y}" if in_full else f"{day.day} {day:%b}").replace(" ", _GLUE)


@blueprint.app_template_filter()
def time_taken(seconds: float) -> str:
    minutes, rest = divmod(max(round(seconds), 1), 60)
    return f"{minutes}:{rest:02}{_GLUE}min" if minutes else f"{rest}{_GLUE}s"


@blueprint.app_template_filter()
def stopwatch(span: timedelta | int) -> str:
    minutes, seconds = divmod(span if isinstance(span, int) else int(span.total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" if minutes >= 60 else f"{minutes}:{seconds:02}"


@blueprint.app_template_filter()
def in_words(span: timedelta) -> str:
    """As "45 seconds" or "14 hours 5 minutes": the largest unit and the next."""
    minutes, seconds = divmod(int(span.total_seconds()), 60)
    hours, minutes = divmod(minutes, 60)
    parts = [(hours, "hour"), (minutes, "minute")] if hours else [(minutes, "minute"), (seconds, "second")]
    return " ".join(f"{number} {unit}{'s' * (number != 1)}" for number, unit in parts if number)


def _day(moment: datetime) -> str:
    local, today = _local(moment), _local(now()).date()
    year = "" if local.year == today.year else f" {local.year}"
    return _NEAR_DAYS.get((local.date() - today).days, f"{local:%a} {local.day} {local:%b}{year}")


def _local(moment: datetime) -> datetime:
    return moment.astimezone(require_learner().zone)
