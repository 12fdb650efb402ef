"""A teacher's bank: finding questions in it, and acting on those that are ticked."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.services.banks import browsing, editing
from quizapp.services.banks.browsing import BankSearch
from quizapp.services.banks.sources import sample_of
from quizapp.web.aim import words_searched
from quizapp.web.context import database, now, site
from quizapp.web.forms.filing import HARDNESS, skill_groups
from quizapp.web.forms.numbers import page_number, whole_number
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.banks.exporting import WAYS_OUT, TooManyOrNone, taken_out

blueprint = Blueprint("bank", __name__, url_prefix="/bank")
PAGE_SIZE = 25


@blueprint.get("")
@own_queue("banks")
@teacher_required
def index() -> str:
    search = bank_search()
    listing = browsing.browse(database(), require_learner().id, search)
    pages = max(1, -(-len(listing.items) // PAGE_SIZE))
    page = min(page_number(), pages)
    shown = listing.items[(page - 1) * PAGE_SIZE : page * PAGE_SIZE]
    groups = skill_groups(site().catalogue, listing.own_skills)
    return render_template(
        "bank/index.html",
        search=search,
        listing=listing,
        rows=[(item, sample_of(item, site().catalogue)) for item in shown],
        titles={skill: title for skills in groups.values() for skill, title in skills.items()},
        hardness=HARDNESS,
        ways_out=WAYS_OUT,
        page=page,
        pages=pages,
    )


@blueprint.post("")
@own_queue("banks")
@teacher_required
def act() -> ResponseReturnValue:
    teacher_id, search = require_learner().id, bank_search()
    action, every = request.form.get("do", ""), bool(request.form.get("every"))
    wanted = {whole_number(each) for each in request.form.getlist("item")}
    listed = browsing.browse(database(), teacher_id, search).items[::-1]
    items = [item for item in listed if every or item.id in wanted]
    if items and action in WAYS_OUT:
        try:
            return taken_out([item for item in items if item.owner_id == teacher_id], action)
        except TooManyOrNone as refusal:
            flash(str(refusal), "warn")
    elif items:
        count, outcome = _acted_on([item.id for item in items], teacher_id, action)
        flash(f"{count} question{'' if count == 1 else 's'} {outcome}", "good" if count else "info")
    else:
        flash("Tick some questions first.", "info")
    narrowed = {"show": search.shelf, "q": search.words, "skill": search.skill, "tag": search.tag}
    return redirect(url_for(".index", **{name: value for name, value in narrowed.items() if value}), 303)  # type: ignore[arg-type]


def bank_search() -> BankSearch:
    asked = request.args
    return BankSearch(asked.get("show", ""), words_searched(), asked.get("skill", ""), asked.get("tag", ""))


def _acted_on(ticked: list[int], teacher_id: int, action: str) -> tuple[int, str]:
    settings = {
        "retire": ("retired_at", now(), "retired. Tests and sheets that you have made keep them."),
        "restore": ("retired_at", None, "back in use."),
        "share": ("shared", True, "shared with this site's teachers."),
        "unshare": ("shared", False, "not shared. Copies that were made stay with their teachers."),
        "practice": ("for_practice", True, "open to your students in practice and homework."),
        "tests": ("for_practice", False, "kept for your tests and worksheets."),
    }
    if action in settings:
        column, value, outcome = settings[action]
        return editing.set_for_items(database(), teacher_id, ticked, **{column: value}), outcome
    if action == "delete":
        return editing.delete_items(database(), teacher_id, ticked), "deleted."
    if action == "copy":
        count = editing.copy_shared(database(), site().catalogue, teacher_id, ticked, now())
        return count, "copied to your bank." + (" You had the rest already." if count < len(ticked) else "")
    raise QuizError("Choose what to do from the list.")
