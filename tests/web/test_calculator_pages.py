from itertools import product

import pytest
from lxml import html

from quizapp.maths.solver import MODELS
from quizapp.services.calculator.forms import FORMS


def get(client, name, status=200, **query):
    response = client.get(f"/calculator/{name}", query_string=query)
    assert response.status_code == status
    return html.fromstring(response.text)


def answer(page):
    return page.get_element_by_id("answer").text_content()


@pytest.mark.parametrize("name", MODELS)
def test_every_model_shows_an_answer_steps_a_chart_and_a_table(client, name):
    assert not get(client, name).xpath("//*[@id='answer']")
    page = get(client, name, **FORMS[name].example)
    assert page.xpath("//*[@id='answer']//dd") and page.xpath("//math") and page.xpath("//tbody/tr")
    assert len(page.xpath("//polyline")) == 2


def test_the_shared_address_gives_the_same_answer_to_someone_else(client, make_client):
    page = get(
        client, "compound", principal="2.5 lakh", rate="10%", years="18 months", per_year="2", amount=""
    )
    assert "₹2,89,406.25" in answer(page)
    assert page.get_element_by_id("per_year").value == "half-yearly"
    shared = make_client().get(page.get_element_by_id("address").value)
    assert answer(html.fromstring(shared.text)) == answer(page)


def test_the_frequency_shown_is_the_one_used_when_an_address_leaves_it_out(client):
    page = get(client, "instalment", principal="210", rate="10", years="2")
    assert "₹121" in answer(page)
    assert page.get_element_by_id("per_year").value == "yearly"


@pytest.mark.parametrize(
    ("query", "fields", "cause"),
    [
        ({"principal": "5000", "rate": "8"}, ["years"], "Too few"),
        ({"principal": "100", "rate": "10", "years": "2", "amount": "130"}, ["amount"], "contradict"),
        ({"principal": "100", "years": "2", "amount": "90"}, ["amount"], "cannot be less"),
        (
            {"principal": '"><b>lots', "rate": "10,5", "years": "2"},
            ["principal", "rate"],
            "could not be read",
        ),
        ({"principal": "100", "rate": "8", "years": "99999"}, ["years"], "1,000 years"),
        ({"principal": "9" * 5000}, ["principal"], "200 characters"),
        ({"principal": "1", "rate": "8", "years": "1", "per_year": "often"}, ["per_year"], "quarterly"),
    ],
)
def test_a_refusal_sits_beside_its_field_and_keeps_the_input(client, query, fields, cause):
    page = get(client, "compound", 400, **query)
    assert page.xpath("//*[@aria-invalid='true']/@name") == fields
    assert cause in page.get_element_by_id(f"{fields[0]}-error").text_content()
    assert {name: page.get_element_by_id(name).value for name in query} == query


@pytest.mark.parametrize("name", MODELS)
def test_values_at_the_limits_get_an_answer_or_a_message(client, name):
    names = next(MODELS[name].sufficient_sets(MODELS[name].quantities))
    for values in product(["0.000001", "1000"], repeat=len(names)):
        response = client.get(f"/calculator/{name}", query_string=dict(zip(names, values, strict=True)))
        assert ('id="answer"' if response.status_code == 200 else "field-error") in response.text


def test_two_offers_are_compared(client):
    page = get(client, "compare", rate_a="7.1", kind_a="quarterly", rate_b="7.25", kind_b="yearly")
    assert "Offer A has the higher effective rate" in answer(page)
    assert "7.29%" in answer(page)


def test_an_unknown_calculator_is_not_found(client):
    assert client.get("/calculator").status_code == 200
    assert client.get("/calculator/magic").status_code == 404


def test_a_calculator_is_found_by_its_everyday_name(client):
    page = html.fromstring(
        client.get("/calculator/EMI?principal=1200&rate=0&years=1", follow_redirects=True).text
    )
    assert "₹100" in answer(page)


def test_the_form_says_which_three_fields_are_not_enough(client):
    text = get(client, "simple").text_content()
    assert "Principal, interest and amount together count as only two." in text and "any three" not in text


def test_a_recurring_deposit_says_which_interest_it_used(client):
    deposit = FORMS["recurring-deposit"].example
    assert "years. Interest is simple." in answer(get(client, "recurring-deposit", **deposit, per_year=""))
    by_a_bank = answer(get(client, "recurring-deposit", **deposit, per_year="4"))
    assert "₹52,182.94" in by_a_bank and "Interest is compounded quarterly." in by_a_bank
