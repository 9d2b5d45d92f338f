"""How steps and checks read. The first tests are faults that other calc tools have shown."""

import re
from xml.etree import ElementTree

import pytest

from clausework import ClauseworkError, calculate
from clausework.compiler.load import load_rules
from clausework.jobs.running import record_of, run_calc
from clausework.record.model import Project
from clausework.report.formats.html import html_report
from clausework.report.formats.markdown import markdown_report
from clausework.report.maths.boxes import symbol
from clausework.report.maths.mathml import mathml
from clausework.report.maths.plain_text import plain
from support import HANGER, HANGER_JOB, PACKS, THORNTON

ABC = 'input a "A"\ninput b "B"\ninput c "C"\n'


@pytest.fixture
def text(sketch):
    def of(body, before="", **inputs):
        return " ".join(markdown_report(sketch(body, before).record(**inputs)).split())

    return of


@pytest.mark.parametrize(
    ("formula", "values", "printed"),
    [
        ("a - (b + c)", (7, 3, 2), "x = a − (b + c) = 7 − (3 + 2) = 2 "),
        ("a * (b + c)", (7, 3, 2), "x = a (b + c) = 7 × (3 + 2) = 35 "),
        ("c * a / b * 0.60", (7, 3, 2), "x = c a / b × 0.60 = 2 × 7 / 3 × 0.60 = 2.8 "),
        ("a / (b / c)", (7, 3, 2), "= 7 / (3 / 2) = 4.667 "),
        ("a - b^c", (7, -3, 2), "= 7 − (−3)^2 = −2 "),
        ("a / b * c", (7, -3, -2), "= 7 / (−3) × (−2) = 4.667 "),
        ("a * b * c", (0.0004, 200000, 1), "= 0.0004 × 200000 × 1 = 80 "),
        ("a * 10^-2 * b * c", (7, 1, 1), "= 7 × 10^(−2) × 1 × 1 = 0.07 "),
        ("a * b * c", (1e-7, 1e-3, 1), "= 1e-7 × 0.001 × 1 = 1e-10 "),
        ("a - (b + c)", (0.3, 0.1, 0.2), "= 0.3 − (0.1 + 0.2) = 0 "),
        ("(a - b) * c", (1.234567, 1.234561, 1), "= (1.234567 − 1.234561) × 1 = 6e-6 "),
    ],
)
def test_brackets_order_and_digits_are_kept(text, formula, values, printed):
    assert printed in text(f"{ABC}~x = {formula}", **dict(zip("abc", values, strict=True)))


@pytest.mark.parametrize(
    ("relation", "a", "printed"),
    [
        ("<=", 100.00001, "a = 100.00001 > b = 100 utilisation 1.0000001 FAIL"),
        ("<", 100, "a = 100 ≥ b = 100 FAIL"),
        ("<", 99.99999, "a = 99.99999 < b = 100 utilisation 1.00 PASS"),
        ("==", 100, "a = b = 100 PASS"),
        ("==", 100.00001, "a = 100.00001 ≠ b = 100 FAIL"),
    ],
)
def test_a_verdict_agrees_with_its_printed_numbers(text, relation, a, printed):
    assert printed in text(f"{ABC}~check a {relation} b", a=a, b=100, c=1)


@pytest.mark.parametrize(
    ("units", "strangers"),
    [(None, "mm|kN|MPa"), ("us", "mm|kN|MPa"), ("si", "kip|ksi")],
)
def test_working_stays_in_one_system_with_whole_powers(units, strangers):
    done = run_calc(load_rules(), "thornton.design", THORNTON)
    working = markdown_report(record_of(Project(units=units), [done])).partition("### Working")[2]
    working = working.partition("### Limits")[0]  # A bound is stated as its rule has it.
    assert "√(" in working
    assert not re.search(rf"\d ({strangers})\b|(kip|ksi|in)\^", working)


def test_a_division_by_zero_is_shown_and_nothing_after_it_passes(text):
    printed = text(f"{ABC}~x = a / (b - c)\n~check x <= 1", a=1, b=2, c=2)
    assert "x = a / (b − c) = 1 / (2 − 2) ! Error: " in printed
    assert "**Error:** C1: A clause cannot be computed" in printed
    assert "PASS" not in printed


def test_a_mistyped_input_gives_no_report():
    with pytest.raises(ClauseworkError, match="did you mean `f_u`"):
        calculate("office.hanger", HANGER | {"fu": "300 MPa"}, rules=PACKS).html()


def test_a_last_case_shows_the_conditions_that_led_to_it(text):
    body = f"{ABC}~x = cases\n  1 if a > 5\n  2 if b < 0 or c < 0\n  3 otherwise"
    printed = text(body, a=1, b=2, c=3)
    assert "Case 3 taken, as a = 1 ≤ 5 and b = 2 ≥ 0 and c = 3 ≥ 0 x = 3" in printed
    assert "not taken" not in printed


def test_a_step_has_its_clause_then_formula_numbers_and_result(record_of_job):
    assert (
        f"{'4     Design capacity':<89}office Eq 4\n"
        "          N_t = φ k A_s f_u\n"
        "              = 0.8 × 1 × 245 mm² × 400 MPa\n"
        "              = 78.4 kN\n"
    ) in markdown_report(record_of_job(HANGER_JOB))


def test_text_is_compared_in_words(text):
    body = 'input kind one of "A", "C" "Kind"\n~x = cases\n  1 if kind == "A"\n  2 if kind == "C"'
    printed = text(body, kind="C")
    assert "Case 2 taken, as kind is C x = 2" in printed


def test_a_range_reads_as_one_chain(text):
    assert "A clause: `1 ≤ a = 2 ≤ 3` (p Eq 1)" in text(f"{ABC}~limit 1 <= a <= 3", a=2, b=1, c=1)


def test_a_result_of_a_called_calc_names_its_step_and_comes_before_that_working(text):
    before = 'calc inner "Inner"\n  input a "A"\n  ~b = 2 * a'
    printed = text(f"{ABC}~x = b - inner(a).b", before, a=1, b=5, c=1)
    assert "x = b − b[step 1.1] = 5 − 2 = 3 ┌ Inner │ 1.1 A clause" in printed


def test_a_table_entry_within_a_formula_is_substituted(text):
    table = "~table rods\n  size | d\n  M20 | 20"
    printed = text(f'{ABC}~x = a + rods["M20"].d', table, a=1, b=1, c=1)
    assert "x = a + d[M20] = 1 + 20 = 21 From p Eq 1, row M20" in printed


def test_a_reciprocal_unit_cannot_be_read_as_a_digit(text):
    assert "x = 1 / a = 1 / 4 in = 0.25 in⁻¹" in text(
        'input a [in] "A"\n~x [1/in] = 1 / a', a="4 in"
    )


def test_each_candidate_says_why_it_was_rejected(text):
    printed = text(f"{ABC}~x = least of {{1, 2}} where x >= a", a=3, b=1, c=1)
    assert "2 rejected, like 1, as x = 2 < a = 3 ! No value: no " in printed
    assert "**Fails:** C1: A clause (no" in printed


@pytest.mark.parametrize(
    ("name", "as_text", "subscripts"),
    [("plate_grade", "plate grade", 0), ("F_t_Rd", "F_t,Rd", 1), ("gamma_M2", "γ_M2", 1)],
)
def test_only_a_letter_takes_a_subscript(name, as_text, subscripts):
    assert plain(symbol(name)) == as_text
    assert mathml(symbol(name)).count("<msub>") == subscripts


def test_every_link_leads_somewhere_and_a_symbol_to_its_own_step(canopy):
    html = html_report(canopy)
    places = re.findall(r' id="([^"]+)"', html)
    assert len(places) == len(set(places))
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(places)
    number = canopy.calcs[2].named["t_c"].number
    links = re.findall(rf'<a href="#c3-{number}">(.*?)</a>', html)
    assert {"".join(ElementTree.fromstring(link).itertext())[:2] for link in links} == {"tc"}


def test_a_control_code_in_a_title_does_not_reach_the_terminal(cli, write):
    job = HANGER_JOB.replace('"H1"', '"H1\\u0008\\r"').replace("60 kN", "90 kN")
    out = cli("run", write("job.toml", job), "--rules", PACKS).out
    assert out.startswith("H1    Rod hanger  (office.hanger)  FAIL\n")
