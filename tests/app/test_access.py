"""axe-core finds nothing serious on any page, and no page is wider than a tablet."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from support import ROOT

OVERFLOWING = """() => [...document.querySelectorAll("html, main, #inputs, #shown")]
  .filter((each) => each.scrollWidth > each.clientWidth + 1)
  .map((each) => each.id || each.tagName)"""


@pytest.fixture(params=[1366, 768])
def look(request, user):
    user.page.set_viewport_size({"width": request.param, "height": 900})

    def at(selector):
        user.page.wait_for_selector(selector)
        found = Axe().run(user.page).response["violations"]
        grave = [each for each in found if each["impact"] in ("serious", "critical")]
        assert not grave, [(each["id"], each["nodes"][0]) for each in grave]
        assert user.page.evaluate(OVERFLOWING) == []

    return at


def test_the_pages_of_a_designer(user, look):
    user.page.goto(user.address)
    look("[data-rule]")
    user.presses("RHS moment splice")
    look("[data-look=pass]")
    user.field("M_s_star").fill("")
    look("[data-look=in-part]")
    user.field("t_p").fill("10")
    look("#changes button")
    user.page.locator(".checks a").first.click()
    look(".sought")
    user.field("t_p").fill("thin")
    look("[data-look=none]")
    user.presses("Title block")
    look("#project")
    user.presses("Add a calc")
    look("#adding [data-rule]")


def test_the_pages_of_a_force_table(user, look):
    user.opens_example("splice_schedule/splices")
    look("#no-table")
    user.page.set_input_files("#table-file", ROOT / "reports/splice_schedule/forces.csv")
    look("#joints a")
    user.presses("Columns")
    look("#columns table")


def test_the_page_of_a_checker(user, look):
    user.page.goto(f"{user.address}#check")
    samples = ROOT / "tests/audit/format_1"
    user.page.set_input_files("#reports", [samples / "sample.json", samples / "sample.html"])
    look("#revision table")
