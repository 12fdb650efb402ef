"""Questions on one stimulus stay together in practice and on the exam screen."""

from lxml import html

from tests.fixtures.practice import words_of


def asked(student, count):
    questions = []
    for _ in range(count):
        questions.append(student.question)
        student.play(1)
    return questions


def test_a_set_is_asked_to_its_end_with_its_table_each_time(student):
    student.start(template="di-table")
    questions = asked(student, 6)
    assert [each.part for each in questions] == [1, 2, 3, 4, 5, 1]
    assert len({each.stimulus for each in questions[:5]}) == 1 != len({each.stimulus for each in questions})
    page = student.client.get(student.address)
    assert "same data" in words_of(page) and html.fromstring(page.text).find_class("data-table")
    history = student.client.get(f"/progress/history/{student.log[1].id}")
    assert html.fromstring(history.text).find_class("data-table")


def test_a_set_carries_on_after_other_practice_but_not_the_next_day(student, clock):
    student.start(template="di-pie")
    first = student.question
    student.answer()
    student.start(skill="simple-interest")
    student.answer()
    student.start(template="di-pie")
    assert (student.question.part, student.question.stimulus) == (2, first.stimulus)
    student.answer()
    clock.advance(days=1)
    student.start(template="di-pie")
    assert student.question.part == 1


def test_a_bank_paper_has_whole_sets_and_says_which_questions_share_data(client):
    page = client.post("/mocks/start", data={"pattern": "sbi-po"}, follow_redirects=True)
    sections = html.fromstring(page.text).xpath(
        "//section[.//div[@class='stimulus']][contains(., 'the same data')]"
    )
    said = [" ".join(each.xpath("string(p)").split()) for each in sections]
    firsts = [int(each.get("data-position")) for each in sections[::5]]
    assert said == [f"Questions {n} to {n + 4} use the same data." for n in firsts for _ in range(5)]
    assert len(firsts) == 3
