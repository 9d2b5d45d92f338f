"""From a force table to its joints, in Chromium."""

import re
import tomllib

from playwright.sync_api import expect

# By hand, the bracket's plate carries 10 kN.
FORCES = "Mark,Case,Fz [kN]\nA,1,-2\nA,2,-4\nB,1,-12\nB,2,-3\nC,1,-9\n"


def mapped(user, table=FORCES):
    user.opens()
    user.drops("forces.csv", table)
    user.page.get_by_label("What Fz [kN] gives").select_option("V")
    user.page.get_by_label("The sign of Fz [kN]").select_option("-{}")
    user.page.get_by_label("Mark names the joint").check()
    user.presses("Joints")
    expect(user.page.locator("#joints h3")).to_contain_text("Joints")


def test_columns_are_mapped_by_choosing_and_joints_come_by_utilisation(user, bracket):
    mapped(user)
    user.sees("FAIL")
    expect(user.page.locator("#joints .what b")).to_have_text(["B", "C", "A"])
    expect(user.page.locator("#joints .use")).to_have_text(["1.20", "0.90", "0.40"])
    saved = tomllib.loads(user.saves("job-schedule.toml"))
    assert saved["schedule"] == {"group": ["Mark"], "inputs": {"V": "-Fz [kN]"}}
    assert "V" not in saved["calc"][0]["inputs"]
    assert user.path.read_text(encoding="utf-8") == bracket


def test_a_joint_is_a_click_from_its_working(user):
    mapped(user)
    user.page.locator("#joints a").nth(1).click()
    user.sees("PASS IN PART", "0.90")
    expect(user.page.locator("#joint-tag")).to_have_text(re.compile("C, row 6.*table: FAIL"))
    user.page.get_by_role("link", name="Plate in bending").click()
    expect(user.page.locator("#working .sought")).to_contain_text("0.54")
    user.presses("All joints")
    user.sees("FAIL")
    user.field("t").fill("12 mm")
    user.sees("PASS IN PART")


def test_its_report_has_the_same_bytes_as_from_batch(user, cli, tmp_path):
    mapped(user)
    downloaded = [user.downloads(label) for label in ("Download HTML", "↓ CSV")]
    user.saves("job-schedule.toml")
    (table := tmp_path / "forces.csv").write_bytes(FORCES.encode("utf-8"))
    outputs = [tmp_path / "out.html", tmp_path / "out.csv"]
    job = user.folder / "job-schedule.toml"
    cli("batch", job, table, "--rules", user.rules, "-o", outputs[0], "-o", outputs[1])
    assert downloaded == [path.read_bytes() for path in outputs]


def test_a_joint_with_an_unusable_row_does_not_pass(user):
    mapped(user, f"{FORCES}A,3,#REF!\n")
    expect(user.page.locator("#joints .badge")).to_have_text(["FAIL", "ERROR", "PASS IN PART"])


def test_a_column_with_no_unit_is_given_none_until_the_designer_types_it(user):
    user.opens()
    user.drops("forces.csv", "Mark,Fz\nA,2\n")
    user.page.get_by_label("What Fz gives").select_option("V")
    unit = user.page.get_by_label("The unit of Fz")
    expect(unit).to_have_value("")
    user.sees("NO RESULT")
    unit.press_sequentially("kip", delay=200)
    user.presses("Joints")
    expect(user.page.locator("#joints .use")).to_have_text(["0.89"])


def test_a_unit_counts_as_it_is_typed(user):
    mapped(user, "Mark,Fz [kN],Fy\nA,-2,4\n")
    user.presses("Columns")
    user.page.get_by_label("What Fz [kN] gives").select_option("*")
    expect(user.page.get_by_role("button", name="They are meant for every row")).to_be_visible()
    user.sees("NO RESULT")
    user.page.get_by_label("What Fy gives").select_option("V")
    unit = user.page.get_by_label("The unit of Fy")
    for typed, word in [("kN", "PASS IN PART"), ("kNx", "NO RESULT"), ("kip", "FAIL")]:
        unit.fill(typed)
        user.sees(word)
    assert 'V = "Fy [kip]"' in user.saves("job-schedule.toml")


def test_a_job_for_a_table_has_no_verdict_with_two_calcs(user, bracket):
    second = bracket[bracket.index("[[calc]]") :].replace("B1", "B2")
    user.opens(f"{bracket}{second}[schedule]\n")
    expect(user.verdict).to_contain_text("only one calc")
    expect(user.page.get_by_role("button", name="Copy")).to_be_hidden()


def test_forces_that_are_not_mapped_are_open_and_the_forms_own_are_told(user):
    user.opens()
    user.page.get_by_label("The weld to the column").fill("Sheet 2")
    user.sees("PASS")
    user.drops("forces.csv", "Mark,b [mm],Fz [kN]\nA,80,-12\n")
    user.sees("NO RESULT")
    user.presses("They are meant for every row")
    user.presses("Joints")
    expect(user.page.locator("#joints")).to_contain_text("give no input: Mark; Fz [kN].")
    expect(user.page.locator("#joints")).to_contain_text(
        "The same in every row, from the form: 5 kN"
    )
    user.sees("PASS IN PART")


def test_an_input_that_both_give_is_taken_from_the_table_only_when_asked(user):
    user.opens()
    user.drops("forces.csv", "Mark,V [kN],t [mm]\nA,5,5\n")
    user.sees("NO RESULT")
    user.presses("Take these from the table")
    user.sees("FAIL")
    expect(user.field("t")).to_have_attribute("placeholder", "from the table")
