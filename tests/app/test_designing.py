"""A designer's journeys, in Chromium."""

import re
import tomllib

import pytest
from playwright.sync_api import expect

MARKUP = '<img src=x onerror="throw 1"></script>'


def test_the_answer_follows_the_typing(user):
    user.opens()
    user.sees("PASS IN PART", "0.50")
    user.field("t").fill("5 mm")
    user.sees("FAIL", "2.00")
    expect(user.page.locator(".checks .governs")).to_contain_text("Plate in bending")
    expect(user.page.locator(".checks .bar")).to_have_count(2)


def test_an_answer_that_follows_others_is_the_same_as_one_that_is_drawn_afresh(user):
    user.opens_example("en1993_end_plate")
    summary = user.page.locator("#summary")
    user.sees("PASS")
    edits = [("M_Ed", "900 kNm", "FAIL"), ("t_p", "x", "NO RESULT"), ("t_p", "22 mm", "FAIL")]
    for name, typed, word in edits:
        user.field(name).fill(typed)
        user.sees(word)
    user.field("M_Ed").fill("100 kNm")
    user.sees("PASS")
    user.page.locator("#calc-title").focus()
    patched = summary.inner_html().replace(' class=""', "")  # A dimension that was lit.
    user.saves()
    user.page.reload()
    user.sees("PASS")
    assert summary.inner_html() == patched


def test_the_enter_key_does_not_leave_the_page(user):
    user.opens()
    user.page.evaluate("window.hasStayed = true")
    user.field("t").press("Enter")
    user.field("t").fill("5 mm")
    user.sees("FAIL")
    assert user.page.evaluate("window.hasStayed")


def test_the_form_has_the_headings_of_the_rule_and_folds_its_defaults_away(user):
    user.opens()
    expect(user.page.locator("#form legend")).to_have_text(["Actions", "Plate", "Bolts"])
    expect(user.field("b")).to_be_hidden()
    user.page.get_by_text("2 with defaults").click()
    expect(user.field("b")).to_have_attribute("placeholder", "80 mm")
    user.field("b").fill("40 mm")
    user.sees("PASS IN PART", "1.00")


def test_a_bare_number_is_completed_in_view_with_the_unit_that_the_field_had(user, bracket):
    user.opens(bracket.replace('"10 mm"', '"1/2 in"'))
    user.field("t").fill("1")
    expect(user.field("t").locator("+ .ghost")).to_have_text("1 in")
    user.field("t").press("Tab")
    expect(user.field("t")).to_have_value("1 in")
    assert 't = "1 in"   # in stock' in user.saves()


def test_a_bare_number_in_the_file_is_never_completed(user, bracket):
    user.opens(bracket.replace('"10 mm"', "10"))
    user.field("t").focus()
    user.field("t").press("Tab")
    user.sees("NO RESULT")
    expect(user.field("t")).to_have_value("10")
    expect(user.field("t")).to_have_accessible_description(re.compile("has no unit"))


def test_no_verdict_stands_while_an_input_is_unusable(user):
    user.opens()
    user.sees("PASS IN PART")
    user.field("t").fill("10 kN")
    user.sees("NO RESULT")
    expect(user.field("t")).to_have_accessible_description(re.compile("is a force, not a length"))
    assert "PASS" not in user.page.inner_text("body")
    user.field("t").fill("")
    expect(user.field("t")).to_have_accessible_description("This is needed.")


def test_no_verdict_stands_while_an_answer_is_on_its_way_and_a_late_one_is_dropped(user):
    user.opens()
    user.sees("PASS IN PART")
    held = []
    user.page.route("**/answer", lambda route: held.append(route))
    with user.page.expect_request("**/answer"):
        user.field("t").fill("20 mm")
    user.field("t").fill("5 mm")
    assert "PASS" not in user.page.inner_text("body")
    with user.page.expect_request("**/answer"):
        held.pop().continue_()
    assert "PASS" not in user.page.inner_text("body")
    held.pop().continue_()
    user.sees("FAIL", "2.00")


def test_no_verdict_stands_when_the_server_cannot_be_reached(user):
    user.opens()
    user.sees("PASS IN PART")
    user.page.route("**/answer", lambda route: route.abort())
    user.field("t").fill("5 mm")
    user.sees("NO RESULT")


def test_a_change_that_passes_is_offered_and_taken(user):
    user.opens()
    user.field("t").fill("5 mm")
    user.page.locator("#changes [data-input=t]").click()
    expect(user.field("t")).to_have_value("8 mm")  # By hand, 7.07 mm is needed.
    user.sees("PASS IN PART", "0.78")


def test_an_open_check_has_a_box_for_where_it_is_made(user):
    user.opens()
    box = user.page.get_by_label("The weld to the column")
    box.press_sequentially("(Sheet 14)", delay=60)
    user.sees("PASS")
    assert tomllib.loads(user.saves())["calc"][0]["elsewhere"] == {"weld": "(Sheet 14)"}
    box.fill("")
    user.sees("PASS IN PART")


def test_a_check_leads_to_its_working_and_a_symbol_to_its_step_or_field(user):
    user.opens()
    user.page.get_by_role("link", name="Plate in bending").click()
    step = user.page.locator("#working .sought")
    expect(step).to_contain_text("Cl 3")
    step.locator("math a").last.click()
    expect(step).to_contain_text("Capacity of the plate")
    step.locator('a[href="#c1-t"]').first.click()
    expect(user.field("t")).to_be_focused()


def test_a_section_is_found_by_typing_and_the_sketch_lights_a_dimension(user):
    user.opens_example("rhs_splice")
    user.sees("PASS")
    assert user.field("section").evaluate("(input) => input.list.options.length") > 100
    user.field("section").fill("150 x 100 x 6 rhs")
    expect(user.page.locator(".sketch")).to_contain_text("150x100x6 RHS")
    user.field("s_o").hover()
    expect(user.page.locator(".sketch .lit").first).to_have_attribute("data-name", "s_o")


def test_a_list_is_a_small_grid(user):
    user.opens_example("en1993_end_plate")
    user.presses("Remove row 3 of y")
    user.presses("Add a value")
    user.page.keyboard.type("160")
    assert 'y = ["-50 mm", "65 mm", "160 mm"]' in user.saves()


@pytest.mark.parametrize(
    "rows",
    ['bolts = [{ x = "100 mm", R = "10 kN" }]', 'bolts.x = ["100 mm"]\nbolts.R = ["10 kN"]'],
    ids=["by rows", "by columns"],
)
def test_rows_are_a_small_grid_in_which_nothing_slides(user, rows):
    user.opens(f'[[calc]]\nrule = "works.group"\n[calc.inputs]\nM = "2 kNm"\n{rows}\n')
    user.sees("FAIL", "2.00")
    user.presses("Add a row")
    user.page.get_by_label("bolts.x, row 2").fill("300")
    user.sees("NO RESULT")
    user.page.get_by_label("bolts.R, row 2").fill("10")
    user.sees("PASS", "0.50")
    user.saves()
    user.page.reload()
    user.sees("PASS", "0.50")


def test_a_job_starts_from_an_example_that_is_marked_until_it_is_replaced(user):
    user.page.goto(user.address)
    user.page.get_by_role("searchbox").fill("bracket")
    user.presses("Bracket")
    user.sees("PASS IN PART")
    user.field("V").fill("6 kN")
    saved = user.saves("bracket.toml")
    assert 'title = "EXAMPLE"' in saved
    assert 'V = "6 kN"\ne = "60 mm"  # from an example' in saved
    user.page.reload()
    expect(user.page.locator("#form .example")).to_have_count(4)
    user.presses("They are right for my joint")
    expect(user.page.locator("#example-tag")).to_be_hidden()
    assert "example" not in user.saves("bracket.toml").lower()


def test_a_job_is_opened_from_the_list(user, bracket):
    (user.folder / "a & b #1.toml").write_text(bracket, encoding="utf-8")
    user.page.goto(user.address)
    user.page.get_by_role("link", name="a & b #1.toml").click()
    user.sees("PASS IN PART")


def test_calcs_are_copied_added_moved_and_removed_with_their_comments(user):
    user.opens()
    user.presses("Copy")
    user.field("t").fill("5 mm")
    expect(user.page.locator("#calcs .badge")).to_have_text(["PASS IN PART", "FAIL"])
    user.presses("Move up")
    user.presses("Add a calc")
    user.presses("Bolts in a line")
    user.sees("NO RESULT")
    user.presses(re.compile("^Remove$"))
    user.presses("Undo")
    saved = user.saves()
    assert [calc["id"] for calc in tomllib.loads(saved)["calc"]] == ["B2", "C1", "B1"]
    assert re.findall(r"# The worst bracket.\n\[\[calc]]\nid = .(\w+)", saved) == ["B2", "B1"]


def test_the_title_block_units_and_amendments_are_set(user):
    user.opens_example("thornton")
    user.page.get_by_role("checkbox", name="AISC 360-22").check()
    user.presses("Title block")
    user.page.get_by_label("Designer").fill("AB")
    user.page.get_by_label("Units", exact=True).select_option("si")
    expect(user.page.locator(".sketch")).to_contain_text("101.6 mm")
    saved = tomllib.loads(user.saves())
    assert (saved["project"]["designer"], saved["project"]["units"]) == ("AB", "si")
    assert saved["calc"][0]["amendments"] == ["aisc360_22"]


def test_an_unknown_input_stops_the_answer_until_it_is_removed(user, bracket):
    user.opens(f'{bracket}bb = "40 mm"\n')
    user.sees("NO RESULT")
    user.presses("Remove bb")
    user.sees("PASS IN PART")


def test_a_users_text_stays_text(user, bracket):
    user.opens(bracket.replace('"10 mm"', f"'{MARKUP}'").replace('"B1"', f"'{MARKUP}'"))
    expect(user.page.locator("#refusal")).to_contain_text(MARKUP)
    user.field("t").fill("10 mm")
    user.page.get_by_label("The weld to the column").fill(MARKUP)
    user.sees("PASS")
    expect(user.page.locator("#calcs")).to_contain_text(MARKUP)
    expect(user.page.locator("img[src=x]")).to_have_count(0)


def test_it_can_be_worked_by_keyboard_alone(user):
    def tab_to(selector):
        for _ in range(80):
            user.page.keyboard.press("Tab")
            if user.page.evaluate("(each) => document.activeElement.matches(each)", selector):
                return
        pytest.fail(f"the keyboard does not reach {selector}")

    user.page.goto(user.address)
    user.page.wait_for_selector("[data-rule]")
    tab_to('[data-rule="works.bracket"]')
    user.page.keyboard.press("Enter")
    user.sees("PASS IN PART")
    tab_to("[name=t]")
    user.page.keyboard.type("5")
    user.page.wait_for_selector("#changes:not([inert]) button")
    tab_to("[data-input=t]")
    user.page.keyboard.press("Enter")
    user.sees("PASS IN PART", "0.78")
    tab_to(".checks a")
    user.page.keyboard.press("Enter")
    expect(user.page.locator("#working .sought")).to_be_focused()
    user.page.keyboard.press("Control+s")
    expect(user.page.locator("#kept")).to_have_text("Saved")
    assert 't = "8 mm"' in (user.folder / "bracket.toml").read_text(encoding="utf-8")


def test_the_unit_that_was_last_typed_and_accepted_completes_the_next_number(user):
    user.opens()
    field = user.field("V")
    field.fill("4 kip")
    field.fill("2")
    user.sees("PASS IN PART", "0.89")
    field.fill("2 mm")
    user.sees("NO RESULT")
    field.fill("1")
    user.sees("PASS IN PART", "0.44")
    user.field("t").press("End")
    for _ in " mm":
        user.field("t").press("Backspace")
    user.field("t").press("Tab")
    expect(user.field("t")).to_have_value("10 mm")


def test_a_default_is_shown_in_the_unit_that_would_complete_a_number(user, bracket):
    user.opens(bracket.replace('"60 mm"', '"6 cm"').replace('"10 mm"', '"1 cm"'))
    expect(user.field("b")).to_have_attribute("placeholder", "8 cm")
    expect(user.field("b")).to_have_attribute("data-unit", "cm")


def test_rows_with_a_slip_are_all_still_shown(user):
    rows = '[{ x = "100 mm", R = "10 kN" }, { x = "300 mm" }]'
    user.opens(f'[[calc]]\nrule = "works.group"\n[calc.inputs]\nM = "2 kNm"\nbolts = {rows}\n')
    user.sees("NO RESULT")
    user.page.get_by_label("bolts.R, row 2").fill("10")
    user.sees("PASS", "0.50")


def test_a_job_that_run_would_refuse_has_no_verdict(user):
    user.opens()
    user.presses("Copy")
    expect(user.page.locator("#calc-id")).to_have_value("B2")
    user.page.locator("#calc-id").fill("B1")
    user.sees("NO RESULT")
    user.page.locator("#calc-id").fill("B3")
    user.sees("PASS IN PART")
    user.presses("Title block")
    user.page.get_by_label("Logo").fill("none.png")
    user.sees("NO RESULT")
    expect(user.page.locator("#project-logo-wrong")).not_to_be_empty()


def test_a_report_of_an_examples_values_is_given_only_when_asked_again(user, bracket):
    user.opens(bracket.replace('"60 mm"', '"60 mm"  # from an example'))
    user.presses("Download HTML")
    expect(user.page.get_by_role("dialog")).to_contain_text("B1 are still those of an example")
    with user.page.expect_download():
        user.page.get_by_role("button", name="Download", exact=True).click()
