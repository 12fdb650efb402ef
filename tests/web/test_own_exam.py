"""Lists of topics follow the student's exam, and search finds the rest."""

import pytest
from lxml import html

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.syllabus import search, syllabus_for
from quizapp.services.practice.settings import PracticeSettings, load_settings, save_settings
from tests.fixtures.practice import words_of


def test_every_skill_is_listed_once_for_every_exam():
    catalogue = load_catalogue()
    for audience in (None, "class-7", "cat"):
        syllabus = syllabus_for(catalogue, audience)
        listed = [skill.id for _, skills in syllabus.own + syllabus.other for skill in skills]
        assert sorted(listed) == sorted(catalogue.skills)


def test_choosing_an_exam_narrows_the_home_page_and_keeps_the_other_settings(student, database):
    client = student.client
    student.start()
    save_settings(database, client.learner.id, PracticeSettings(typed=True))
    everything = html.fromstring(client.get("/").text)
    chosen = html.fromstring(
        client.post("/practice/exam", data={"audience": "class-7"}, follow_redirects=True).text
    )
    with database.read() as connection:
        assert load_settings(connection, client.learner.id) == PracticeSettings("class-7", typed=True)
    links = "//a[starts-with(@href, '/practice?topic=')]/@href"
    topics = {f"/practice?topic={each.topic}" for each in load_catalogue().select(audience="class-7")}
    assert set(chosen.xpath(links)) == {*topics, "/practice?topic=all"} < set(everything.xpath(links))
    assert chosen.xpath("//button[@aria-pressed='true']/text()") == ["Class 7"]
    assert client.post("/practice/exam", data={"audience": "none such"}).status_code == 400


@pytest.mark.parametrize("address", ["/practice/skills", "/learn"])
def test_skills_for_other_exams_are_folded_away_and_can_be_searched(student, address):
    student.client.post("/practice/exam", data={"audience": "class-7"})
    page = html.fromstring(student.client.get(address).text)
    [folded] = page.xpath("//details[summary='For other exams and classes']")
    assert (
        folded.xpath(".//a[contains(@href, 'instalments')]")
        == page.xpath("//a[contains(@href, 'instalments')]")
        != []
    )
    found = student.client.get(address, query_string={"q": "INSTALMENT"})
    assert load_catalogue().skills["instalments"].title in words_of(found)
    assert "Nothing matches “<b>zz”" in words_of(student.client.get(address, query_string={"q": "<b>zz"}))


def test_class_7_gets_the_easy_interest_from_the_home_page_but_none_in_a_mix(student):
    catalogue = load_catalogue()
    student.client.post("/practice/exam", data={"audience": "class-7"})
    student.start()
    student.play(9)
    assert all("class-7" in catalogue.template(row.template).also_if_named for row in student.log)
    student.start(topic="all")
    student.play(9)
    assert all("class-7" in catalogue.template(row.template).audiences for row in student.log[9:])


def test_progress_lists_the_exams_skills_and_any_that_were_begun(student):
    title = load_catalogue().skills["instalments"].title
    student.client.post("/practice/exam", data={"audience": "class-7"})
    student.start(skill="simple-interest")
    student.answer()
    assert title not in words_of(student.client.get("/progress"))
    assert title in words_of(student.client.get("/progress?q=instalments"))
    student.start(skill="instalments")
    student.answer()
    assert title in words_of(student.client.get("/progress"))


def test_search_reads_plurals_and_filler_words_and_reaches_single_kinds():
    catalogue = load_catalogue()
    assert search(catalogue, "problems on trains", None) == search(catalogue, "train", None) != []
    kind = catalogue.templates["ci-daily-card"]
    assert [match.kinds for match in search(catalogue, kind.title, None)] == [(kind,)]
    assert search(catalogue, " ? ", None) == []
