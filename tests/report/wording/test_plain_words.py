"""What a rule says in the language's words, a report says in an engineer's."""

import pytest

from clausework.report.formats.markdown import markdown_report
from confirm import confirmed

ROWS = 'input bolts rows of x [mm], R [kN] "Places and strengths"\n'
THREE = {"bolts.x": ["1 mm", "2 mm", "4 mm"], "bolts.R": ["5 kN", "6 kN", "7 kN"]}
EACH = ROWS + "for each row of bolts\n  "
HEAT = """
~table heat
  theta [degC] interpolated | k
  100 | 1.0
  300 | 0.5
"""


@pytest.fixture
def text(sketch):
    def of(body, before="", **inputs):
        return " ".join(markdown_report(confirmed(sketch(body, before).record(**inputs))).split())

    return of


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        (ROWS + "~s = sum(bolts.x)", "s = Σ(x over the rows of bolts) = 1 mm + 2 mm + 4 mm = 7 mm"),
        (ROWS + "~s = sum(v^2 for v in bolts.x)", "s = Σ(x^2 over the rows of bolts) = (1 mm)^2 +"),
        (ROWS + "~n = 2 * count(bolts)", "n = 2 (number of rows of bolts) = 2 × 3 = 6"),
        (
            ROWS + "~s = sum(bolts.x)\n~check s > 0 mm or max(bolts.R) < 0 kN\n~check s < 0 mm and "
            "count(bolts) > max(bolts.x) / 1 mm",
            "(number of rows of bolts) > max(x over the rows",
        ),
        (EACH + "~p = x - previous.x\n    only if not first", "x − x[previous row] = 4 mm − 2 mm"),
        (EACH + "~n = count(later)", "n = (number of later rows) = 2"),
        (
            EACH + "~s = sum(v * x for v in earlier.x)",
            "s = Σ(x[each of the earlier rows] x) = 1 mm",
        ),
        (EACH + "~check first and x < 0 mm", "Required: this is the first row and x < 0 mm"),
        (
            EACH + "~far = x > 1 mm\n  ~k = 1\n    only if not first and previous.far",
            "far[previous row] is yes",
        ),
    ],
)
def test_rows_are_named_in_words(text, body, printed):
    assert printed in text(body, **THREE)


def test_a_tables_key_that_is_text_is_given_by_its_value(text):
    table = "~table edges\n  edge | k\n  sheared | 1.75\n  rolled | 1.25"
    body = 'input edge one of edges.edge "Edge"\n~a [mm] = edges[edge].k * 20 mm'
    assert "a = k[edge rolled] × 20 mm = 1.25 × 20 mm = 25 mm" in text(body, table, edge="rolled")


def test_an_interpolation_is_told_once_in_printed_units(text):
    printed = text('input T [degC] "Heat"\n~r = heat[T].k', HEAT, T="200 degC")
    assert "r = k[T] = 1.0 + (200 °C − 100 °C) / (300 °C − 100 °C) × (0.5 − 1.0) = 0.75" in printed
    assert printed.count("k[T]") == printed.count("From p Eq 1, rows 100 °C; 300 °C") == 1
    assert "degC" not in printed


def test_a_truth_is_named_in_words(text):
    body = 'input in_order yes or no "Sorted"\n~k = 2\n  only if in_order'
    printed = text(body, in_order=True)
    assert "| `in order` | Sorted" in printed
    assert "Applies, as “in order” is yes" in printed
    assert "in_order" not in printed


def test_what_is_passed_to_a_formula_has_the_description_of_its_source(text):
    formula = "~formula k(b [mm], h [mm]) = cases\n  1 if b > h\n  2 otherwise"
    printed = text('input w [mm] "Width of the web"\n~x = k(b = w, h = 2 * w)', formula, w="3 mm")
    assert "1.1 Width of the web Input" in printed
    assert "1.2 Value that is put into the formula Input" in printed


def test_an_open_check_tells_of_the_columns_of_some_rows(text):
    unused = text(ROWS + "~check max(bolts.x) < 9 mm", **THREE)
    assert "Places and strengths, in the column R (it is given, and no check uses it)" in unused
    body = ROWS.replace("[kN]", "[kN] optional") + "~check sum(bolts.R) / sum(bolts.x) < 1 [kN/mm]"
    assert "(needs what is not given: places and strengths)" in text(body)


@pytest.mark.parametrize(("count", "rows"), [(4, [1, 2, 3, 4]), (5, [1, 5])])
def test_where_no_row_governs_a_few_are_all_printed_and_of_more_the_ends(text, count, rows):
    body = 'input r rows of a "Rows"\nfor each row of r\n  ~b = 10 * a\n~s = sum(r.b)'
    printed = text(body, **{"r.a": list(range(1, count + 1))})
    assert [n for n in range(1, 6) if f"= 10 × {n} = {n}0" in printed] == rows


def test_the_cause_of_an_error_is_set_as_mathematics(text):
    printed = text('input a "A"\n~x = solve C_c == a from 0 to 1\n~C_c = 2 * x', a=5)
    assert "! Error: there is no value in the range at which C_c = a" in printed
    assert "==" not in printed
