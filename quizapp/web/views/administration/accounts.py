"""Finding an account, changing its role and resetting its password."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.accounts import credentials
from quizapp.services.administration import directory, record, roles
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import page_number
from quizapp.web.identity import administrator_required, require_learner
from quizapp.web.views.account.entering import asker, hashes_a_password
from quizapp.web.views.classes.teaching import batch_of_form

blueprint = Blueprint("admin_accounts", __name__, url_prefix="/admin")
blueprint.add_app_template_global(roles.role_of)
_LONGEST_SEARCH = 100
_NOW_IS = {
    "student": "{} is a student now.",
    "teacher": "{} is a teacher now.",
    "administrator": "{} is an administrator now.",
}


@blueprint.get("")
@administrator_required
def index() -> str:
    words = request.args.get("q", "")[:_LONGEST_SEARCH].strip()
    role = next((each for each in roles.ROLES if each == request.args.get("role")), None)
    found = directory.search_accounts(database(), require_learner().id, words, role, page_number())
    return render_template("administration/accounts.html", found=found, words=words, role=role)


@blueprint.get("/accounts/<int:account_id>")
@administrator_required
def show(account_id: int, form: Form | None = None) -> ResponseReturnValue:
    me = require_learner()
    facts = directory.account_facts(database(), me.id, account_id)
    acts = record.recorded_acts(database(), me.id, 1, about=account_id)[:10]
    return (form or Form()).page("administration/account.html", facts=facts, me=me, acts=acts)


@blueprint.post("/accounts/<int:account_id>/role")
@hashes_a_password
@administrator_required
def change_role(account_id: int) -> ResponseReturnValue:
    form, me = Form({"role": ""}), require_learner()
    chosen = form.choice("role", roles.ROLES)
    role = next(each for each in roles.ROLES if each == chosen)
    if not form.errors:
        with form.refusals("role"):
            confirm_password(form)
            account = roles.set_role(database(), me.id, account_id, role, now())
            flash(_NOW_IS[role].format(account.display_name), "good")
            stepped_down = account.id == me.id and not account.is_administrator
            return redirect(
                url_for("account.home") if stepped_down else url_for(".show", account_id=account_id), 303
            )
    return show(account_id, form)


@blueprint.post("/accounts/<int:account_id>/password")
@hashes_a_password
@administrator_required
def reset_password(account_id: int) -> ResponseReturnValue:
    """Not a redirect: the password would have to be kept somewhere to reach the next page."""
    form, me = Form(), require_learner()
    account = directory.account_facts(database(), me.id, account_id).account
    with form.refusals():
        if account.is_teacher:
            confirm_password(form)
        seed = batch_of_form(me.id).seed(account_id)
        password = roles.issue_new_password(database(), me.id, account_id, seed, now())
        return render_template("administration/new_password.html", account=account, password=password)
    return show(account_id, form)


def confirm_password(form: Form) -> None:
    """For the acts that would give the whole site to someone who found an administrator's screen open."""
    username = require_learner().username or ""
    credentials.confirm_password(database(), asker(), username, form.text("current_password"))
