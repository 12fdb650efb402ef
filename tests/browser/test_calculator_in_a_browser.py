import pytest


def test_a_loan_is_worked_out_with_scripts_off(make_page):
    page = make_page(scripts=False)
    page.goto("/calculator")
    page.get_by_text("Choose another calculator").click()
    page.get_by_role("link", name="Loan and EMI").click()
    page.get_by_label("Loan", exact=True).fill("40 lakh")
    page.get_by_label("Rate, % a year").fill("8.5")
    page.keyboard.press("Enter")
    assert "Too few values" in page.get_by_role("alert").inner_text()
    page.get_by_label("Time", exact=True).fill("240 months")
    page.keyboard.press("Enter")
    assert "₹34,712.93" in page.locator("#answer").inner_text()
    page.get_by_role("link", name="Show every month").click()
    page.get_by_role("link", name="Add up by year").wait_for()
    assert page.locator("tbody tr").count() == 240


@pytest.mark.parametrize(
    ("address", "dark"),
    [
        ("instalment?principal=40+lakh&rate=8.5&years=5&per_year=12", False),
        ("compound?principal=10000+crore&rate=30&years=100&per_year=daily", True),
        ("compound?principal=lots", False),
        ("compare?rate_a=8&kind_a=flat&years_a=5&rate_b=13&kind_b=monthly", True),
    ],
)
def test_the_pages_are_accessible_on_a_phone(make_page, check_page, address, dark):
    page = make_page(dark=dark)
    page.goto(f"/calculator/{address}")
    check_page(page)
