"""The HTML report, in a real browser."""

import pytest

from clausework.jobs.job_file import read_job
from clausework.jobs.running import run_job
from clausework.report.formats.html import html_report
from support import ROOT

OVERFLOWING = """() => [...document.querySelectorAll("math, img, table, cite")]
  .filter((each) => {
    const holder = each.closest(".beside, .body > div, main").getBoundingClientRect();
    return each.getBoundingClientRect().right > holder.right + 1;
  })
  .map((each) => each.textContent)"""


@pytest.fixture(scope="module", params=["si", "us"])
def opened(request, browser, canopy, tmp_path_factory):
    """The page, and everything that it asked for or complained of."""
    project = canopy.job.project.model_copy(update={"units": request.param, "title": "W" * 200})
    record = canopy.model_copy(update={"job": canopy.job.model_copy(update={"project": project})})
    path = tmp_path_factory.mktemp("page") / "report.html"
    path.write_text(html_report(record), encoding="utf-8")
    page, events = browser.new_page(offline=True, viewport={"width": 860, "height": 900}), []
    page.on("request", lambda each: events.append(each.url))
    page.on("console", lambda each: events.append(each.text))
    page.goto(path.as_uri())
    yield page, [each for each in events if not each.startswith((path.as_uri(), "data:"))]
    page.close()


def test_the_page_needs_no_network(opened):
    page, events = opened
    assert events == []
    assert page.evaluate("document.fonts.ready.then((all) => [...all][0].status)") == "loaded"
    assert page.evaluate("[...document.images].every((each) => each.naturalWidth > 0)")


def test_nothing_overflows_and_nested_fractions_keep_their_size(opened):
    page, _ = opened
    assert page.evaluate(OVERFLOWING) == []
    sizes = "(all) => all.map((each) => parseFloat(getComputedStyle(each).fontSize))"
    assert min(page.eval_on_selector_all("mfrac mfrac > mn", sizes)) >= 15


def test_a_symbol_leads_to_its_step_from_the_keyboard(opened, canopy):
    page, _ = opened
    number = canopy.calcs[2].named["t_c"].number
    page.locator(f'math a[href="#c3-{number}"]').first.focus()
    page.keyboard.press("Enter")
    assert "Thickness that develops the bolts" in page.locator(":target").inner_text()


def test_on_a_phone_the_page_itself_does_not_scroll_sideways(opened):
    page, _ = opened
    page.set_viewport_size({"width": 380, "height": 700})
    wide = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size({"width": 860, "height": 900})
    assert wide <= 380


CUT_OFF = """(selector) => [...document.querySelectorAll(selector)]
  .filter((each) => each.scrollWidth > each.clientWidth + 1)
  .map((each) => [each.textContent, getComputedStyle(each).backgroundImage])"""


@pytest.mark.parametrize("job", ["canopy", "en1993_end_plate"])
def test_on_a_phone_each_equation_is_shown_once_and_whole(browser, job):
    page = browser.new_page(offline=True, viewport={"width": 360, "height": 700})
    page.set_content(html_report(run_job(read_job(ROOT / "reports" / f"{job}.toml"))))
    page.evaluate("document.fonts.ready")

    def visible():
        return [page.locator(f"{each}:visible").count() for each in (".narrow", ".narrow + math")]

    count = page.locator(".narrow").count()
    assert count and visible() == [count, 0]
    assert page.evaluate(CUT_OFF, "html, .chain") == []
    assert all("gradient" in edge for _, edge in page.evaluate(CUT_OFF, ".wide"))
    page.set_viewport_size({"width": 1000, "height": 700})
    assert visible() == [0, count]
    page.close()
