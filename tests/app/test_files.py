"""Saving, downloading, and changes that are made on disk, in Chromium."""

import pytest
from playwright.sync_api import expect


def test_save_changes_only_what_was_edited(user, bracket):
    user.opens()
    user.field("t").fill("12")
    user.field("size").select_option("M20")
    assert user.saves() == bracket.replace("10 mm", "12 mm").replace("M16", "M20")


def test_work_that_is_not_saved_survives_a_reload_until_it_is_discarded(user, bracket):
    user.opens()
    user.field("t").fill("5")
    user.page.reload()
    user.sees("FAIL", "2.00")
    assert user.path.read_text(encoding="utf-8") == bracket
    user.presses("Discard them")
    user.presses("Throw away")
    user.sees("PASS IN PART", "0.50")


def test_a_change_on_disk_is_shown_if_nothing_would_be_lost(user, bracket):
    user.opens()
    user.path.write_text(bracket.replace("10 mm", "5 mm"), encoding="utf-8")
    user.sees("FAIL", "2.00")


def test_a_change_on_disk_is_never_overwritten_unasked(user, bracket):
    user.opens()
    user.field("t").fill("12 mm")
    theirs = bracket.replace("5 kN", "7 kN")
    user.path.write_text(theirs, encoding="utf-8")
    user.presses("Save")
    expect(user.page.get_by_role("dialog")).to_contain_text("has changed on disk")
    user.page.keyboard.press("Enter")
    expect(user.page.get_by_role("dialog")).to_be_hidden()
    assert user.path.read_text(encoding="utf-8") == theirs
    user.presses("Save")
    user.presses("Replace the file")
    expect(user.page.locator("#kept")).to_have_text("Saved")
    assert user.path.read_text(encoding="utf-8") == bracket.replace("10 mm", "12 mm")


def test_another_name_leaves_the_first_file_as_it_was(user, bracket):
    user.opens()
    user.field("t").fill("12 mm")
    user.page.get_by_label("Name of the job's file").fill("second")
    assert user.saves("second.toml") == bracket.replace("10 mm", "12 mm")
    assert user.path.read_text(encoding="utf-8") == bracket


def test_a_job_that_cannot_be_read_shows_its_line_and_opens_once_it_is_mended(user, bracket):
    user.path.write_text(bracket.replace('"10 mm"', "10 mm"), encoding="utf-8")
    user.page.goto(f"{user.address}#job=job.toml")
    expect(user.page.locator("#notices")).to_contain_text("job.toml:14")
    user.path.write_text(bracket, encoding="utf-8")
    user.sees("PASS IN PART")


@pytest.mark.parametrize(("label", "suffix"), [("PDF", "pdf"), ("Word", "docx"), ("HTML", "html")])
def test_a_report_has_the_same_bytes_as_from_run(user, cli, tmp_path, label, suffix):
    user.opens()
    user.field("t").fill("12")
    user.page.get_by_text("2 with defaults").click()
    user.field("b").fill("90")
    downloaded = user.downloads(f"Download {label}")
    user.saves()
    ran = cli("run", user.path, "--rules", user.rules, "-o", report := tmp_path / f"job.{suffix}")
    assert (ran.code, downloaded) == (0, report.read_bytes())


def test_a_job_with_an_unusable_input_gives_no_report(user):
    user.opens()
    user.field("t").fill("thick")
    user.presses("Download PDF")
    expect(user.page.locator("#notices")).to_contain_text("thick is not a number")


def test_saving_a_rule_refreshes_the_page_or_shows_its_error(user):
    rule = user.rules / "works.rule"
    sound = rule.read_text(encoding="utf-8")
    line = sound[: sound.index("M [kNm] = V * e")].count("\n") + 1
    user.opens()
    user.sees("PASS IN PART", "0.50")
    try:
        rule.write_text(sound.replace("V * e", "V + e"), encoding="utf-8")
        user.sees("NO RESULT")
        expect(user.page.locator("#refusal")).to_contain_text(f"works/works.rule:{line}")
        expect(user.page.locator("#refusal pre")).to_contain_text("V + e")
        revised = sound.replace("V * e", "3 * V * e").replace('"Thickness"', '"Gauge"')
        rule.write_text(revised, encoding="utf-8")
        user.sees("FAIL", "1.50")
        expect(user.page.get_by_label("Gauge")).to_have_value("10 mm")
    finally:
        rule.write_text(sound, encoding="utf-8")


def test_a_second_tab_leaves_the_unsaved_work_of_the_first(user):
    user.opens()
    second = user.page.context.new_page()
    second.goto(user.page.url)
    second.wait_for_selector("#form fieldset")
    user.field("V").fill("12 kN")
    second.locator("#calcs button").click()
    second.locator("[name=V]").fill("6 kN")
    user.page.on("dialog", lambda dialog: dialog.accept())
    user.page.reload()
    user.sees("FAIL", "1.20")


def test_a_job_does_not_take_the_name_of_one_that_is_not_saved(user):
    user.page.goto(user.address)
    user.page.locator('#home [data-rule="works.bracket"]').click()
    user.field("V").fill("12 kN")
    user.opens()
    user.page.get_by_label("Name of the job's file").fill("bracket.toml")
    user.presses("Save")
    expect(user.page.locator("#notices")).to_contain_text("Nothing was written")
    assert not (user.folder / "bracket.toml").exists()


def test_a_change_on_disk_reaches_the_field_that_has_the_cursor(user, bracket):
    user.opens()
    user.presses("Title block")
    (field := user.page.get_by_label("Project")).focus()
    user.path.write_text(bracket.replace("Plant room", "Lift room"), encoding="utf-8")
    expect(field).to_have_value("Lift room")
