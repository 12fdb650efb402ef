"""Every route of the site, tried by people to whom its things do not belong."""

from dataclasses import dataclass, field
from urllib.parse import urlsplit

import pytest
from sqlalchemy import select

from quizapp.services.administration.roles import give_or_take_role
from quizapp.services.classes import flags, staff
from quizapp.services.classes.membership import enrol
from quizapp.services.worksheets.kept_logos import keep_logo
from quizapp.services.worksheets.logo import read_logo
from quizapp.store.tables.classes import flags as flag_rows
from tests.fixtures.administration import DISABLED
from tests.fixtures.assignments import id_in
from tests.fixtures.banks import add_fixed, add_template, begin_unclear_import, drawing
from tests.fixtures.classes import page_of
from tests.fixtures.paper_marks import own_worksheet
from tests.fixtures.scans import as_if_read
from tests.fixtures.sittings import RIGHT, change
from tests.fixtures.store import everything_in
from tests.web.test_worksheets import Builder

SIGN_IN, SERVED = "sent to sign in", "served"
STRANGERS = ("visitor", "guest", "classmate", "other teacher")
LIKE = {"former co-teacher": "other teacher"}
# What each of the strangers gets.
ANYONE = (SERVED, SERVED, SERVED, SERVED)  # It is public, or shows whoever asks their own things.
ANY_LEARNER = (404, SERVED, SERVED, SERVED)
ANY_ACCOUNT = (SIGN_IN, SIGN_IN, SERVED, SERVED)
ANY_TEACHER = (SIGN_IN, SIGN_IN, 403, SERVED)
ITS_TEACHER = (SIGN_IN, SIGN_IN, 403, 404)
ITS_PUPILS = (404, 404, SERVED, 404)
ITS_OWNER = (404, 404, 404, 404)
ADMINISTRATORS = (SIGN_IN, SIGN_IN, 403, 403)
NOBODY = [404, 404, 404, 404]  # A list, so that it does not equal ITS_OWNER.

# By endpoint. Every address and method of each is tried. `world` fills in the addresses.
ROUTES = {
    "static": ANYONE,
    "installable.manifest": ANYONE,
    "installable.offline": ANYONE,
    "account.home": ANYONE,
    "account.sign_up": ANYONE,
    "account.sign_in": ANYONE,
    "account.recover": ANYONE,
    "account.guest_work": ANY_ACCOUNT,
    "account.sign_out": ANYONE,
    "account_settings.details": ANY_LEARNER,
    "account_settings.password": ANY_ACCOUNT,
    "account_settings.recovery_code": ANY_ACCOUNT,
    "account_settings.download": ANY_LEARNER,
    "account_settings.delete": ANY_LEARNER,
    "admin_accounts.index": ADMINISTRATORS,
    "admin_accounts.show": ADMINISTRATORS,
    "admin_accounts.change_role": ADMINISTRATORS,
    "admin_accounts.reset_password": ADMINISTRATORS,
    "admin_site.show_settings": ADMINISTRATORS,
    "admin_site.rename": ADMINISTRATORS,
    "admin_site.change_logo": ADMINISTRATORS,
    "admin_site.change_rules": ADMINISTRATORS,
    "admin_site.cancel_invitations": ADMINISTRATORS,
    "admin_site.backup": ADMINISTRATORS,
    "admin_site.show_record": ADMINISTRATORS,
    "every_class.index": ADMINISTRATORS,
    "every_class.acknowledge": ANY_LEARNER,
    "logo.picture": ANYONE,
    "class_moves.move": ITS_TEACHER,
    "batches.ranks": ITS_TEACHER,
    "batches.comparison": ITS_TEACHER,
    "batches.workbook": ITS_TEACHER,
    "bookmarks.index": ANYONE,
    "bookmarks.change": ITS_OWNER,
    "bookmarks.practise": ANYONE,
    "calculator.home": ANYONE,
    "calculator.model": ANYONE,
    "calculator.compare": ANYONE,
    "class_lists.choose": ITS_TEACHER,
    "class_lists.check": ITS_TEACHER,
    "class_pupils.index": ITS_TEACHER,
    "class_pupils.pupil": ITS_TEACHER,
    "class_pupils.correct": ITS_TEACHER,
    "class_pupils.remove": ITS_TEACHER,
    "class_pupils.put_back": ITS_TEACHER,
    "class_pupils.new_slips": ITS_TEACHER,
    "class_pupils.print_slips": ITS_TEACHER,
    "class_reports.show": ITS_TEACHER,
    "class_reports.workbook": ITS_TEACHER,
    "class_reports.table": ITS_TEACHER,
    "class_sheets.new": ITS_TEACHER,
    "class_sheets.show": ITS_TEACHER,
    "class_sheets.make_pdf": ITS_TEACHER,
    "class_staff.index": ITS_TEACHER,
    "class_staff.add": ITS_TEACHER,
    "class_staff.remove": ITS_TEACHER,
    "class_staff.hand_over": ITS_TEACHER,
    "class_test_results.pupils": ITS_TEACHER,
    "class_test_results.script": ITS_TEACHER,
    "class_test_results.questions": ITS_TEACHER,
    "class_test_results.question": ITS_TEACHER,
    "class_test_results.void": ITS_TEACHER,
    "class_test_results.accept": ITS_TEACHER,
    "class_test_results.paper": ITS_TEACHER,
    "class_test_results.workbook": ITS_TEACHER,
    "class_test_results.csv": ITS_TEACHER,
    "printed_tests.choose": ITS_TEACHER,
    "printed_tests.download": ITS_TEACHER,
    "class_tests.new": ITS_TEACHER,
    "class_tests.settings": ITS_TEACHER,
    "class_tests.window": ITS_TEACHER,
    "class_tests.add_class": ITS_TEACHER,
    "class_tests.extra_time": ITS_TEACHER,
    "class_tests.make_up": ITS_TEACHER,
    "class_tests.close": ITS_TEACHER,
    "class_tests.close_joining": ITS_TEACHER,
    "class_tests.delete": ITS_TEACHER,
    "class_work.index": ITS_TEACHER,
    "class_work.new_homework": ITS_TEACHER,
    "class_work.show_homework": ITS_TEACHER,
    "class_work.change_homework": ITS_TEACHER,
    "class_work.delete_homework": ITS_TEACHER,
    "classes.index": ANYONE,
    "classes.create": ANY_TEACHER,
    "classes.settings": ITS_TEACHER,
    "classes.show_code": ITS_TEACHER,
    "classes.change_code": ITS_TEACHER,
    "classes.archive": ITS_TEACHER,
    "classes.delete": ITS_TEACHER,
    "copying.test": ITS_TEACHER,
    "copying.homework": ITS_TEACHER,
    "copying.sheets": ITS_TEACHER,
    "demo.enter": NOBODY,
    "drills.index": ANYONE,
    "drills.show": ITS_OWNER,
    "drills.mark": ITS_OWNER,
    "drills.retry": ITS_OWNER,
    "flags.attempt": ITS_OWNER,
    "flags.in_result": ITS_OWNER,
    "flags.of_class": ITS_TEACHER,
    "flags.settle": ITS_TEACHER,
    "goal.show": ANYONE,
    "goal.edit": ANYONE,
    "goal.drop": ANY_LEARNER,
    "goal.skip": ANY_LEARNER,
    "diagnostic.start": ANY_LEARNER,
    "diagnostic.decline": ANY_LEARNER,
    "diagnostic.resume": ITS_OWNER,
    "diagnostic.question": ITS_OWNER,
    "diagnostic.answer": ITS_OWNER,
    "plan.start": ANY_LEARNER,
    "plan.more": ANY_LEARNER,
    "health.healthz": ANYONE,
    "home.index": ANYONE,
    "invitations.invite": ANY_TEACHER,
    "interruptions.show": ITS_TEACHER,
    "interruptions.add_time": ITS_TEACHER,
    "interruptions.accept_late": ITS_TEACHER,
    "interruptions.release": ITS_TEACHER,
    "invitations.cancel": ANY_TEACHER,
    "invitations.accept": (404, 404, 404, SERVED),  # With no invitation. A teacher is told that they are one.
    "joining.join": ANYONE,
    "joining.leave": ITS_PUPILS,
    "lessons.contents": ANYONE,
    "lessons.lesson": ANYONE,
    "lessons.formulas": ANYONE,
    "mark_files.download": ITS_TEACHER,
    "mark_files.upload": ITS_TEACHER,
    "mocks.index": ANYONE,
    "mocks.rules": ANYONE,
    "mocks.start": ANYONE,
    "own_work.index": ANYONE,
    "own_work.homework": ITS_PUPILS,
    "own_work.carry_on": ITS_PUPILS,
    "paper_marks.grid": ITS_TEACHER,
    "paper_marks.save_row": ITS_TEACHER,
    "paper_marks.choose": ITS_TEACHER,
    "paper_marks.choose_class": ITS_TEACHER,
    "paper_marks.of_worksheet": ITS_TEACHER,
    "people.choose": ANYONE,
    "practice.start": ANYONE,
    "practice.resume": ITS_OWNER,
    "practice.question": ITS_OWNER,
    "practice.answer": ITS_OWNER,
    "practice.next_question": ITS_OWNER,
    "practice.take_a_break": ITS_OWNER,
    "practice.again": ITS_OWNER,
    "practice_choices.skills": ANYONE,
    "practice_choices.settings": ANYONE,
    "practice_choices.save": ANYONE,
    "practice_choices.choose_exam": ANYONE,
    "progress.index": ANYONE,
    "progress.mistakes": ANYONE,
    "progress.mistake": ITS_OWNER,
    "progress.history": ANYONE,
    "progress.attempt": ITS_OWNER,
    "projector.worksheet": ITS_OWNER,
    "projector.class_test": ITS_TEACHER,
    "projector.mistakes": ITS_TEACHER,
    "report_cards.choose": ITS_TEACHER,
    "report_cards.cards": ITS_TEACHER,
    "results.show": ITS_OWNER,
    "robots.rules": ANYONE,
    "scans.of_worksheet": ITS_TEACHER,
    "scans.pile": ITS_TEACHER,
    "scans.print_sheets": ITS_TEACHER,
    "scans.send": ITS_TEACHER,
    "scans.clear": ITS_TEACHER,
    "scans.check": ITS_TEACHER,
    "scans.picture": ITS_TEACHER,
    "sittings.show": ITS_OWNER,
    "sittings.start": ITS_OWNER,
    "sittings.answers": ITS_OWNER,
    "sittings.press": ITS_OWNER,
    "sittings.confirm": ITS_OWNER,
    "sittings.submit": ITS_OWNER,
    "after_a_mock.again": ITS_OWNER,
    "weekly.index": ANYONE,
    "weekly.paper": ANYONE,
    "worksheets.builder": ANYONE,
    "worksheets.build": ANYONE,
    "worksheets.logo": ITS_OWNER,
    "worksheets.saved_list": ANYONE,
    "worksheets.worksheet": ITS_OWNER,
    "worksheets.copy": ITS_OWNER,
    "worksheets.make_file": ITS_OWNER,
    "worksheets.download": ITS_OWNER,
    "worksheets.delete": ITS_OWNER,
    "class_test_results.change_key": ITS_TEACHER,
    "bank_templates.new": ANY_TEACHER,
    "bank_templates.variations": ITS_TEACHER,
    "bank_templates.edit": ITS_TEACHER,
    "bank_imports.begin": ANY_TEACHER,
    "bank_imports.review": ITS_TEACHER,
    "bank_imports.mend": ITS_TEACHER,
    "bank.index": ANY_TEACHER,
    "bank.act": ANY_TEACHER,
    "bank_editor.new": ANY_TEACHER,
    "bank_editor.preview": ANY_TEACHER,
    "bank_editor.edit": ITS_TEACHER,
}
# What a co-teacher may not do in the class.
OWNER_ONLY = ("class_staff.add", "class_staff.remove", "class_staff.hand_over", "classes.delete")
# Sent with every POST, so that a missing check would do real harm and be seen.
FORM = {"name": "Changed", "note": "Changed", "nonce": "n" * 32, "pasted": "Roll,Name\n9,Added Pupil"}
BODIES = {
    "invitations.accept": {"data": {"username": "intruder", "password": "mango kite river"}},
    "drills.index": {"data": {"range": "cubes-2-10"}},
    "sittings.answers": {"json": {"changes": []}},
    "classes.delete": {"data": {"sure": "1"}},
    "worksheets.make_file": {"data": {"format": "pdf"}},
}
# They end what the others need, so the owner tries them last.
LAST = (
    "class_tests.delete",
    "class_work.delete_homework",
    "classes.archive",
    "joining.leave",
    "class_pupils.remove",
    "worksheets.delete",
    "class_staff.remove",
    "class_staff.hand_over",
    "classes.delete",
)


@dataclass
class World:
    people: dict
    arguments: dict
    secrets: list = field(default_factory=list)  # No stranger may ever be shown these.


@pytest.fixture
def world(make_classroom, make_class, make_learner, make_student, make_hall, make_client, database, clock):
    """A class, with a pupil who owns one of everything."""
    room = make_classroom(1)
    taught = room.taught
    colleagues = [make_learner(f"colleague{number}", teacher=True) for number in range(4)]
    for each in colleagues:
        staff.add_teacher(database, taught.id, taught.teacher.id, each.id, clock())
    co_teacher, former, leaving, heir = colleagues
    staff.remove_teacher(database, taught.id, taught.teacher.id, former.id, clock())
    [seat] = make_hall(1, hold_solutions=False)
    pupil = seat.learner
    with database.write() as connection:
        enrol(connection, taught.id, [(pupil.id, "Private Name", "77")], clock())
    seat.start().finish(change(1, RIGHT))
    student = make_student(pupil)
    student.start()
    trap, _ = student.fall_into_a_trap()
    attempt = student.log[-1]
    flags.flag_question(
        database, flags.served_in_history(database, pupil.id, attempt.id), "Private note", clock()
    )
    worksheet = Builder(make_client(pupil)).press("make", title="Private title").location
    student.client.post("/goal/edit", data={"exam": "ssc-cgl", "minutes": "30"})
    check = {"round_id": id_in(student.client.post("/goal/check").location)}
    arguments = {
        **{f"diagnostic.{name}": check for name in ("resume", "question", "answer")},
        "class_id": taught.id,
        "pupil_id": pupil.id,
        "flag_id": database.first(select(flag_rows.c.id)).id,
        "round_id": attempt.occasion,
        "attempt_id": attempt.id,
        "drill_id": id_in(student.client.post("/drills", data={"range": "cubes-2-10"}).location),
        "sitting_id": seat.id,
        "digest": keep_logo(database, pupil.id, read_logo(drawing()), clock(), "here"),
        "worksheet_id": int(worksheet.rpartition("/")[2]),
        "homework_id": id_in(room.set("homework")),
        "test_id": id_in(room.set("tests")),
        "batch": id_in(room.set("sheets", title="Private title")),
        "item_id": add_fixed(database, taught.teacher, clock(), text="Private title"),
        "bank_templates.edit": {"item_id": add_template(database, taught.teacher, clock())},
        "import_id": begin_unclear_import(database, taught.teacher, clock()),
        "bookmarks.change": {"kind": "test", "occasion": seat.id},
        "teacher_id": leaving.id,
        "class_staff.hand_over": {"teacher_id": heir.id},
        "account_id": taught.pupils[0].id,
        "side": "96",
        "mark_files.download": {"kind": "csv"},
        "paper_marks.choose_class": {"worksheet_id": own_worksheet(room)},
        "paper_marks.of_worksheet": {"worksheet_id": own_worksheet(room)},
        "position": 1,
        "pattern_id": "quick",
        "format_name": "pdf",
        "sheet": "pupils",
        "skill": "simple-interest",
        "filename": "site.css",
        "name": trap.mistake,
        "calculator.model": {"name": "simple"},
    }
    scanned = as_if_read(database, taught.group, arguments["test_id"], pupil.id, ("double",), clock())
    arguments["page_id"] = scanned.id
    arguments["scans.of_worksheet"] = arguments["paper_marks.of_worksheet"]
    people = {
        "visitor": None,
        "guest": make_learner(),
        "classmate": taught.pupils[0],
        "other teacher": make_class(1).teacher,
        "teacher": taught.teacher,
        "co-teacher": co_teacher,
        "heir": heir,
        "administrator": give_or_take_role(
            database, make_learner("head").username, "administrator", True, clock()
        ),
        "former co-teacher": former,
        "pupil": pupil,
    }
    return World(people, arguments, ["Private Name", "Private note", "Private title", taught.group.code])


def requests_of(app, world, endpoint):
    for rule in app.url_map.iter_rules(endpoint):
        known = world.arguments | world.arguments.get(endpoint, {}) | (rule.defaults or {})
        address = app.url_map.bind("").build(endpoint, {name: known[name] for name in rule.arguments})
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
            yield method, address


def send(client, endpoint, method, address):
    if method == "GET":
        return client.get(address, buffered=True)
    assert method == "POST"
    return client.post(address, **BODIES.get(endpoint, {"data": FORM}))


def outcome(response):
    if response.status_code == 401 or urlsplit(response.location or "").path == "/account/sign-in":
        return SIGN_IN
    # A form that is refused for what is in it has still been let in.
    return SERVED if response.status_code <= 400 else response.status_code


def test_every_route_is_in_the_table(app):
    assert {rule.endpoint for rule in app.url_map.iter_rules()} == ROUTES.keys()


@pytest.mark.parametrize("stranger", [*STRANGERS, *LIKE])
def test_a_stranger_gets_what_the_table_says_and_a_refusal_changes_nothing(
    app, world, make_client, location, stranger
):
    wanted = {
        endpoint: rule[STRANGERS.index(LIKE.get(stranger, stranger))] for endpoint, rule in ROUTES.items()
    }
    faults = []

    def attempt(endpoint, client):
        for method, address in requests_of(app, world, endpoint):
            response = send(client or make_client(world.people[stranger]), endpoint, method, address)
            shown = [secret for secret in world.secrets if secret.encode() in response.data]
            if outcome(response) != wanted[endpoint] or shown:
                faults.append((endpoint, method, outcome(response), shown))

    client = make_client(world.people[stranger])
    before = everything_in(location)
    for endpoint in ROUTES:
        if wanted[endpoint] != SERVED:
            attempt(endpoint, client)
    assert everything_in(location) == before
    for endpoint in sorted(ROUTES, key=lambda endpoint: endpoint in LAST):
        if wanted[endpoint] == SERVED:
            attempt(endpoint, None)
    assert faults == []


def test_the_same_addresses_work_for_those_they_belong_to(app, world, make_client):
    """Or a wrong address would pass for a refusal."""
    owners = {ITS_TEACHER: "teacher", ITS_OWNER: "pupil", ITS_PUPILS: "classmate"}
    clients = {name: make_client(world.people[name]) for name in owners.values()}
    faults = []
    for endpoint in [*(endpoint for endpoint in ROUTES if endpoint not in LAST), *LAST]:
        if endpoint == "classes.delete":
            clients["teacher"] = make_client(world.people["heir"])  # It has just been handed over.
        if owner := next((name for rule, name in owners.items() if rule == ROUTES[endpoint]), None):
            for method, address in requests_of(app, world, endpoint):
                if (got := outcome(send(clients[owner], endpoint, method, address))) != SERVED:
                    faults.append((endpoint, method, got))
    assert faults == []


def is_of_a_class(app, endpoint):
    return ROUTES[endpoint] == ITS_TEACHER and "class_id" in next(app.url_map.iter_rules(endpoint)).arguments


def faults_of(app, world, client, location, wanted):
    """`wanted(endpoint, method)` is the outcome, or None to pass over it. Refusals come first."""
    in_order = [*(endpoint for endpoint in ROUTES if endpoint not in LAST), *LAST]
    asks = [(endpoint, *ask) for endpoint in in_order for ask in requests_of(app, world, endpoint)]

    def tried(is_chosen):
        chosen = [ask for ask in asks if (want := wanted(*ask[:2])) and is_chosen(want)]
        return [(*ask, got) for ask in chosen if (got := outcome(send(client, *ask))) != wanted(*ask[:2])]

    before = everything_in(location)
    faults = tried(lambda want: want != SERVED)
    assert everything_in(location) == before
    return faults + tried(lambda want: want == SERVED)


def test_a_co_teacher_has_the_class_and_nothing_else_of_its_owners(app, world, make_client, location):
    def wanted(endpoint, method):
        if is_of_a_class(app, endpoint):
            return 403 if endpoint in OWNER_ONLY else SERVED
        return None if ROUTES[endpoint][-1] == SERVED else ROUTES[endpoint][-1]

    client = make_client(world.people["co-teacher"])
    for rule in app.url_map.iter_rules():
        if {"class_id", "worksheet_id"} <= rule.arguments:
            # The class's sheets are theirs too, but not those that its owner made for herself.
            for ask in requests_of(app, world, rule.endpoint):
                assert outcome(send(client, rule.endpoint, *ask)) == 404
            world.arguments[rule.endpoint] = {"worksheet_id": world.arguments["batch"]}
    assert faults_of(app, world, client, location, wanted) == []


def test_an_administrator_sees_every_class_but_changes_only_who_is_in_it(app, world, make_client, location):
    def wanted(endpoint, method):
        if endpoint in ("scans.check", "scans.picture"):
            return 403  # Photos of answer sheets are for the class's own teachers.
        if is_of_a_class(app, endpoint):
            return SERVED if method == "GET" or endpoint.startswith(("class_staff.", "class_moves.")) else 403
        if ROUTES[endpoint] == ADMINISTRATORS:
            return SERVED
        return None if ROUTES[endpoint][-1] == SERVED else ROUTES[endpoint][-1]

    client, before = make_client(world.people["administrator"]), everything_in(location)
    for endpoint in ROUTES:
        if is_of_a_class(app, endpoint) and wanted(endpoint, "POST") == 403:
            for method, address in requests_of(app, world, endpoint):
                if method == "GET" and (page := client.get(address)).mimetype == "text/html":
                    assert (
                        page_of(page).xpath(f"//main//form[@method='post']//button[not({DISABLED})]") == []
                    ), address
    # Looking leaves a line in the record, and the visitor's own drafts.
    changed = {table for table, rows in everything_in(location).items() if rows != before[table]}
    assert changed - {"draft_steps", "throttles"} == {"site_acts"}
    assert faults_of(app, world, client, location, wanted) == []


def test_a_teacher_cannot_reach_another_classs_things_through_their_own(app, world, make_client, make_class):
    own = make_class(1)
    world.arguments["class_id"] = own.id
    client, faults = make_client(own.teacher), []
    for rule in app.url_map.iter_rules():
        if ROUTES[rule.endpoint] == ITS_TEACHER and any(
            n.endswith(("_id", "batch")) for n in rule.arguments - {"class_id"}
        ):
            for method, address in requests_of(app, world, rule.endpoint):
                if (got := outcome(send(client, rule.endpoint, method, address))) != 404:
                    faults.append((rule.endpoint, method, got))
    assert faults == []
