"""Marks entered from written papers, on their way to the results, the log and the model."""

from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.errors import QuizError
from quizapp.exams.paper_cells import BLANK, awarded, picked, written
from quizapp.exams.rules import Rules
from quizapp.exports.sections import PaperSection, number_paper
from quizapp.learning.model import SITE
from quizapp.services import own_data
from quizapp.services.assignments import class_tests
from quizapp.services.assignments.marked_worksheets import rules_of_paper
from quizapp.services.assignments.paper_marks import choose_what_counts
from quizapp.services.attempt_log.learner_model import LearnerModel, load_model, rebuild
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.classes.membership import correct_pupil
from quizapp.services.common.errors import NotFound
from tests.fixtures.assignments import id_in
from tests.fixtures.paper_marks import Marker, draw_sets, own_worksheet
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import KEY, RIGHT, SECRETS, TRAP, WRONG, change

HALF = Fraction(1, 2)
SCHOOL_PAPER = (
    PaperSection.alike("Section A", 2, 1, pairs=1, options=4),
    PaperSection.alike("Section B", 3, 3, attempt=2),
)


@pytest.fixture
def sheet(room):
    return Marker.of_worksheet(room, own_worksheet(room, sets=2))


@pytest.fixture
def class_test(room, known_papers):
    return Marker(room, id_in(room.set("tests")))


def model_of(room, pupil):
    with room.database.read() as connection:
        terms = read_shared(connection).terms
        numbers = {(key, at): number for key, term in terms.items() for at, number in enumerate(term)}
        return load_model(connection, pupil.id), numbers


def close(marker):
    marker.room.clock.advance(hours=2)
    marker.run_jobs()


def test_a_row_reaches_the_marks_the_log_and_the_report_with_no_times(room, sheet, make_client):
    first = room.pupils[0]
    assert [row.paper for row in sheet.rows] == [1, 2, 1]
    assert "Unit test" not in words_of(make_client(first).get("/"))
    sheet.enter(first, {1: picked(TRAP), 2: awarded(HALF), 3: written("7319.4")})
    sheet.enter(room.pupils[1], absent=True)
    assert [entry.status for entry in sheet.marks.entries] == ["Finished", "Absent", "Not entered"]
    assert sheet.marks.scores == [1 + HALF]
    assert [(each.correct, each.mistake, each.too_fast, each.exam_seconds) for each in sheet.log(first)] == [
        (False, "hidden-mistake", False, None),
        (False, None, False, None),
        (True, None, False, None),
    ]
    assert "Gave the amount" in room.words(room.url)
    assert "on average" not in room.words(f"{sheet.test_url}/questions")
    result = words_of(make_client(first).get(f"/sittings/{sheet.rows[0].seat.id}/result"))
    assert "1.5 out of 3" in result and "gave 0.5 out of 1" in result and " 0:00" not in result
    assert (
        "Finished on paper,1,1.5,3,50,1,2,0,,,0,0,0.5,1"
        in room.client.get(f"{sheet.test_url}/pupils.csv").text
    )


def test_a_correction_replaces_and_nothing_is_taught_twice(room, sheet):
    pupil, whole = room.pupils[0], {1: picked(RIGHT), 2: picked(TRAP), 3: written(KEY)}
    sheet.enter(pupil, whole)
    model, shared = model_of(room, pupil)
    sheet.enter(pupil, {2: picked(WRONG)})
    assert [(each.option, each.mistake) for each in sheet.log(pupil)[:2]] == [(RIGHT, None), (WRONG, None)]
    sheet.enter(pupil, {2: picked(RIGHT)})
    assert model_of(room, pupil)[1]["base", 0] > shared["base", 0]
    sheet.enter(pupil, {2: picked(TRAP)})
    assert model_of(room, pupil) == (model, pytest.approx(shared))
    sheet.enter(pupil, {1: None, 3: BLANK})
    assert [each.position for each in sheet.log(pupil)] == [2] and sheet.marks.scores == [0]
    sheet.enter(pupil, absent=True)
    assert model_of(room, pupil)[0] == LearnerModel() and sheet.marks.scores == []
    assert [model_of(room, pupil)[1]["base", at] for at in (0, 1)] == pytest.approx([0, SITE.base])
    sheet.enter(pupil, whole)
    asked = [each.paper_question_id for each in sheet.log(pupil)]
    sheet.enter(pupil, paper=2)
    again, shared_again = model_of(room, pupil)
    assert (again.tally, shared_again) == (model.tally, pytest.approx(shared)) and sheet.marks.scores == [2]
    assert {each.paper_question_id for each in sheet.log(pupil)}.isdisjoint(asked)


def test_a_corrected_row_leaves_the_shared_terms_near_to_a_rebuild_though_others_came_after(room, sheet):
    for pupil in room.pupils:
        sheet.enter(pupil, {1: picked(WRONG), 2: picked(WRONG), 3: written("5")})
    mistyped = model_of(room, pupil)[1]
    sheet.enter(room.pupils[0], {1: picked(RIGHT), 2: picked(RIGHT), 3: written(KEY)})
    corrected = model_of(room, pupil)[1]
    rebuild(room.database)
    rebuilt = model_of(room, pupil)[1]
    before, after = (max(abs(each[key] - rebuilt[key]) for key in each) for each in (mistyped, corrected))
    assert after < before / 5


def test_a_cell_that_does_not_fit_is_kept_and_does_not_count(room, sheet):
    cells = {1: picked(5), 2: awarded(Fraction(2)), 3: written("see margin")}
    sheet.enter(room.pupils[0], cells)
    assert sheet.rows[0].cells == cells and sheet.log(room.pupils[0]) == []
    assert "3 not entered" in room.rows(sheet.test_url)[0]


def test_a_worksheet_cannot_be_taken_online(room, sheet):
    with pytest.raises(QuizError, match="closed"):
        room.seat(sheet.test_url, room.pupils[0]).start()
    for action in ("window", "make-up"):
        refused = room.client.post(f"{sheet.test_url}/{action}", data={"closes": "2026-01-06T11:00"})
        assert refused.status_code == 400 and ("on paper" in refused.text or "a worksheet" in refused.text)


def test_only_its_owner_opens_a_worksheet_and_twice_gives_one_grid(room, make_classroom):
    made = own_worksheet(room)
    assert Marker.of_worksheet(room, made).id == Marker.of_worksheet(room, made).id
    with pytest.raises(NotFound):
        Marker.of_worksheet(make_classroom(1), made)


def test_remedial_sheets_are_marked_against_each_pupils_own_questions(room, make_learner):
    made = id_in(room.set("sheets", kind="remedial", count="2"))
    with pytest.raises(QuizError, match="PDF first"):
        Marker.of_worksheet(room, made)
    printed = draw_sets(room.database, made, Random(1))
    late = room.admit(make_learner(), "Latecomer", "0")
    correct_pupil(room.database, room.taught.id, room.taught.teacher.id, room.pupils[0].id, "Pupil 1", "01")
    sheet = Marker.of_worksheet(room, made)
    assert [row.paper for row in sheet.rows] == [None, 1, 2, 3]
    for pupil, each in zip(room.pupils, printed.sets, strict=True):
        keys = [[option.correct for option in asked.options].index(True) for asked in each.questions]
        sheet.enter(pupil, {at: picked(key) for at, key in enumerate(keys, 1)})
    assert sheet.marks.scores == [2, 2, 2]
    with pytest.raises(QuizError, match="which set Latecomer had"):
        sheet.enter(late, {1: BLANK})


def test_the_best_answers_of_a_choice_count_and_the_unchosen_are_not_misses(room, make_client):
    sheet = Marker.of_worksheet(room, own_worksheet(room, [False] * 3 + [True] * 3, sections=SCHOOL_PAPER))
    first, second, _ = room.pupils
    sheet.enter(
        first,
        {1: picked(RIGHT), 3: picked(RIGHT), 4: awarded(HALF), 5: written("5"), 6: awarded(Fraction(2))},
    )
    sheet.enter(second, {1: BLANK, 2: picked(WRONG), 3: BLANK, 4: written(KEY), 5: BLANK, 6: BLANK})
    assert (sheet.marks.scores, sheet.marks.test.maximum) == ([4 + HALF, 3], 8)
    assert [(each.candidate.blank, each.candidate.not_entered) for each in sheet.marks.entries[:2]] == [
        (0, 0),
        (2, 0),
    ]
    assert "Question 2(b) 100% right" in room.words(f"{sheet.test_url}/questions")
    result = words_of(make_client(first).get(f"/sittings/{sheet.rows[0].seat.id}/result"))
    assert "4.5 out of 8" in result and "Question 2(a) Not chosen" in result and "Extra answer" in result
    class_tests.accept_answer(room.database, sheet.group, sheet.id, 1, 5, None, "5")
    assert sheet.marks.scores == [7, 3]
    with pytest.raises(QuizError, match="Only some students chose"):
        class_tests.set_void(room.database, sheet.group, sheet.id, 4, True)
    class_tests.set_void(room.database, sheet.group, sheet.id, 1, True)
    assert (sheet.marks.scores, sheet.marks.test.maximum) == ([6, 3], 7)


@given(st.dictionaries(st.integers(0, 8), st.fractions(-1, 2, max_denominator=2)))
def test_scoring_agrees_with_what_the_printed_paper_promises(earned):
    numbering = number_paper([SCHOOL_PAPER[0], PaperSection.alike("", 4, 2, pairs=2, attempt=3)])
    rules = Rules.from_stored(rules_of_paper(numbering).to_stored())
    left_out = rules.scheme.left_out({place + 1: marks for place, marks in earned.items()})
    assert {place for place in earned if place + 1 not in left_out} == numbering.counted(earned)
    assert rules.maximum == numbering.total
    assert rules.label(rules.questions).startswith(f"{rules.numbered_questions}(")


def test_paper_and_online_share_a_list_and_nothing_comes_out_early(room, class_test, make_client):
    online, on_paper, _ = room.seats(class_test.test_url)
    online.start().save(change(1, RIGHT), change(2, WRONG))
    class_test.enter(on_paper.learner, {1: picked(RIGHT), 2: picked(WRONG), 5: awarded(HALF)})
    client = make_client(on_paper.learner)
    page = client.get(on_paper.url, follow_redirects=True).text
    assert "on paper" in page and not any(secret in page for secret in (*SECRETS, KEY))
    assert class_test.log(on_paper.learner) == []
    with pytest.raises(QuizError):
        on_paper.start().save(change(3, RIGHT))
    online.finish(change(3, RIGHT))
    close(class_test)
    assert class_test.marks.scores == [Fraction(5, 3), Fraction(7, 6)]
    assert len(class_test.log(on_paper.learner)) == 3


def test_with_both_the_online_paper_counts_until_the_teacher_chooses(room, class_test):
    seat = room.seats(class_test.test_url)[0].start()
    pupil, where = seat.learner, (room.database, class_test.group, class_test.id, seat.learner.id)
    seat.save(change(1, RIGHT))
    class_test.enter(pupil, {1: picked(RIGHT), 2: picked(RIGHT)})
    with pytest.raises(QuizError, match="still writing"):
        choose_what_counts(*where, True, room.clock())
    close(class_test)
    assert "Also has a written paper" in room.rows(class_test.test_url)[0]
    for paper, right in ((False, 1), (True, 2), (True, 2), (False, 1), (True, 2)):
        choose_what_counts(*where, paper, room.clock())
        class_test.run_jobs()
        assert class_test.marks.scores == [right] and model_of(room, pupil)[0].tally.answered == right
    class_test.enter(pupil, absent=True)
    assert class_test.marks.scores == [1] and len(class_test.log(pupil)) == 1


def test_a_make_up_is_for_those_who_have_no_paper_of_either_kind(room, make_learner):
    test = Marker(room, id_in(room.set("tests")))
    first, second, _ = room.pupils
    test.enter(first, {1: BLANK})
    close(test)
    make_up = room.client.post(f"{test.test_url}/make-up", data={"closes": "2026-01-06T11:00"}).location
    assert [seat is not None for seat in room.seats(make_up)] == [False, True, True]
    test.enter(second, {1: BLANK})
    test.enter(first, absent=True)
    assert [seat is not None for seat in room.seats(make_up)] == [True, False, True]


def test_a_row_goes_with_its_learner_into_an_account_and_out_of_the_site(room, make_learner):
    guest, account = room.admit(make_learner()), make_learner("latecomer")
    sheet = Marker.of_worksheet(room, own_worksheet(room))
    sheet.enter(guest, {3: written("1234.5")})
    own_data.merge_guest(room.database, guest.id, account.id)
    assert (sheet.rows[-1].pupil.id, sheet.rows[-1].cells) == (account.id, {3: written("1234.5")})
    own_data.delete_learner(room.database, account.id)
    assert sheet.marks.scores == [] and "Latecomer" not in room.words(sheet.test_url)
