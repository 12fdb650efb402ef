"""Every part of the site."""

from quizapp.web.display import layout, times
from quizapp.web.views import calculator, demo, health, home, installable, logo, projector, robots
from quizapp.web.views.account import invitations, people, sign_in
from quizapp.web.views.account import settings as account_settings
from quizapp.web.views.administration import accounts as admin_accounts
from quizapp.web.views.administration import every_class
from quizapp.web.views.administration import site as admin_site
from quizapp.web.views.assignments import (
    batches,
    class_tests,
    copying,
    homework,
    interruptions,
    mark_files,
    own_work,
    paper_marks,
    printed_tests,
    report_cards,
    scans,
    sheets,
)
from quizapp.web.views.assignments import results as class_test_results
from quizapp.web.views.banks import editor, importing, listing
from quizapp.web.views.banks import templates as bank_templates
from quizapp.web.views.classes import flags, joining, lists, moves, pupils, reports
from quizapp.web.views.classes import settings as class_settings
from quizapp.web.views.classes import staff as class_staff
from quizapp.web.views.goals import diagnostic, plan
from quizapp.web.views.goals import setting as goal_setting
from quizapp.web.views.practice import bookmarks, choices, drills, lessons, progress, rounds
from quizapp.web.views.timed import after_a_mock, mocks, results, sittings, weekly
from quizapp.web.views.worksheets import builder

BLUEPRINTS = (
    layout.blueprint,
    times.blueprint,
    home.blueprint,
    health.blueprint,
    robots.blueprint,
    installable.blueprint,
    calculator.blueprint,
    demo.blueprint,
    sign_in.blueprint,
    account_settings.blueprint,
    people.blueprint,
    invitations.blueprint,
    admin_accounts.blueprint,
    admin_site.blueprint,
    every_class.blueprint,
    logo.blueprint,
    rounds.blueprint,
    choices.blueprint,
    progress.blueprint,
    bookmarks.blueprint,
    lessons.blueprint,
    drills.blueprint,
    goal_setting.blueprint,
    diagnostic.blueprint,
    plan.blueprint,
    mocks.blueprint,
    sittings.blueprint,
    results.blueprint,
    after_a_mock.blueprint,
    weekly.blueprint,
    class_settings.blueprint,
    class_staff.blueprint,
    joining.blueprint,
    lists.blueprint,
    pupils.blueprint,
    moves.blueprint,
    reports.blueprint,
    flags.blueprint,
    homework.blueprint,
    own_work.blueprint,
    class_tests.blueprint,
    class_test_results.blueprint,
    batches.blueprint,
    copying.blueprint,
    report_cards.blueprint,
    interruptions.blueprint,
    paper_marks.blueprint,
    mark_files.blueprint,
    printed_tests.blueprint,
    sheets.blueprint,
    scans.blueprint,
    builder.blueprint,
    projector.blueprint,
    listing.blueprint,
    editor.blueprint,
    importing.blueprint,
    bank_templates.blueprint,
)
