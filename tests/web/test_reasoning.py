"""Reasoning as a second subject on the site."""

from lxml import html

from quizapp.questions.catalogue import load_catalogue
from tests.fixtures.practice import words_of


def subjects_of(log):
    catalogue = load_catalogue()
    return {catalogue.topics[catalogue.skills[row.skill].topic].subject for row in log}


def test_a_mix_keeps_to_its_subject(student):
    student.start(topic="all")
    student.play(10)
    assert subjects_of(student.log) == {"quant"}
    student.start(subject="reasoning")
    student.play(10)
    assert subjects_of(student.log[10:]) == {"reasoning"}
    assert "Mixed reasoning" in words_of(student.client.get(f"/practice/{student.log[-1].occasion}"))
    assert student.client.get("/practice?subject=history").status_code == 404


def test_the_home_page_offers_reasoning_to_exams_and_not_to_school_classes(student):
    def headings(audience):
        student.client.post("/practice/settings", data={"audience": audience})
        return html.fromstring(student.client.get("/").text).xpath("//h3/text()")

    assert "Reasoning" in headings("ssc")
    assert "Reasoning" not in headings("class-8")


def test_a_hint_stops_before_the_verdict_and_the_solution_has_its_drawing(student):
    student.start(template="syllogism")
    for number in range(student.question.hints + 1):
        page = student.send(hint=str(number + 1))
    assert "The circle" in page.text or "No other circles meet" in page.text
    assert "So the answer is" not in words_of(page)
    solved = student.answer(False)
    assert "So the answer is" in words_of(solved)
    assert html.fromstring(solved.text).xpath("//ol[@class='steps']//svg")
