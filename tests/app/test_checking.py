"""A checker's journeys, in Chromium."""

import tomllib

import pytest
from playwright.sync_api import expect


@pytest.fixture
def report(user, cli, write, bracket, tmp_path):
    def of(thickness, name):
        job = write("job.toml", bracket.replace("10 mm", thickness))
        cli("run", job, "--rules", user.rules, "-o", tmp_path / name)
        return tmp_path / name

    user.page.goto(f"{user.address}#check")
    return of


def test_a_report_verifies_and_an_edited_one_does_not(user, report):
    genuine = report("5 mm", "a.html").read_text(encoding="utf-8")
    user.drops("a.html", genuine)
    user.drops("b.html", genuine.replace(">FAIL<", ">PASS<"))
    expect(user.page.locator("article .conclusion b")).to_have_text(["VERIFIED", "DOES NOT VERIFY"])


def test_a_file_that_is_no_report_is_refused_by_its_own_name(user, report):
    user.drops("notes.html", "<p>Notes</p>")
    expect(user.page.locator("article .place")).to_have_text("notes.html")


def test_two_reports_are_compared(user, report):
    user.page.set_input_files("#reports", [report("5 mm", "a.pdf"), report("10 mm", "b.json")])
    headline = user.page.locator("#revision .conclusion")
    expect(headline).to_have_text("The overall status goes from FAIL to PASS IN PART.")
    user.presses("Swap them")
    expect(headline).to_have_text("The overall status goes from PASS IN PART to FAIL.")
    assert b"from PASS IN PART to FAIL" in user.downloads("Sheet of changes")


def test_the_job_of_a_report_opens_to_be_revised(user, report, bracket):
    user.page.set_input_files("#reports", report("10 mm", "issued.pdf"))
    user.presses("Open its job")
    user.sees("PASS IN PART", "0.50")
    assert tomllib.loads(user.saves("issued.toml")) == tomllib.loads(bracket)
