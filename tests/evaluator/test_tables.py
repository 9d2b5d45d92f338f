"""Interpolated tables, tables with two text keys, and a row held in a step."""

import numpy as np
import pytest

from clausework import calculate_table
from clausework.report.formats.markdown import markdown_report

TABLES = """
    ~table wind
      zone | h [m] interpolated | k
      A    | 2  | -1.0
      A    | 10 | 0.6
      B    | 5  | 2
      B    | 10 | 3
      B    | 20 | -
    ~table area
      pitch [deg] interpolated | A [m^2] interpolated in log | c
      0  | 1   | 4
      0  | 100 | 2
      40 | 1   | 8
      40 | 10  | 7
      40 | 100 | 0
    ~table bolts
      size | grade | F [kN] | d [mm]
      M16  | 4.6   | 50     | 16
      M16  | A325  | 100    | 16
      M20  | 4.6   | 80     | -
"""
WIND = 'input zone one of wind.zone "Zone"\ninput h [m] "Height"\n~k = 2 * wind[zone, h].k'


@pytest.mark.parametrize(
    ("zone", "h", "k"),
    [("A", 2, -2), ("A", 4, -1.2), ("A", 10, 1.2), ("B", 6, 4.4), ("B", 10, 6)],
)
def test_a_table_is_interpolated_within_the_rows_of_its_text_key(sketch, zone, h, k):
    assert sketch(WIND, TABLES).confirmed(zone=zone, h=(h, "m"))["k"] == pytest.approx(k)


@pytest.mark.parametrize(("zone", "h"), [("A", 1.999), ("A", 10.001), ("B", 4), ("B", 11)])
def test_it_is_not_extrapolated_nor_interpolated_towards_a_blank(sketch, zone, h):
    assert sketch(WIND, TABLES).confirmed(zone=zone, h=(h, "m")).status == "error"


def test_two_keys_are_interpolated_and_the_line_is_printed(sketch, tmp_path):
    calc = sketch('input p [deg] "P"\ninput A [m^2] "A"\n~check c: area[p, A].c <= 9', TABLES)
    result = calc.confirmed(p="10 deg", A="10 m^2")
    assert result.utilisation == pytest.approx((0.75 * 3 + 0.25 * 7) / 9)
    page = markdown_report(result._record)
    assert "ln(10 m² / 1 m²)" in page and "40 deg, 10 m²" in page
    (tmp_path / "p.rule").write_text(calc.folder.files[0].text, encoding="utf-8")
    inputs = {"p": ([0, 40, 20, 41], "deg"), "A": ([10, 10**1.5, 1, 1], "m^2")}
    found = 9 * calculate_table("p.c", inputs, rules=tmp_path).utilisation
    assert found == pytest.approx([3, 3.5, 6, np.nan], nan_ok=True)


def test_a_step_holds_the_row_of_two_text_keys(sketch):
    body = """
        input size one of bolts.size "Size"
        input grade one of bolts.grade "Grade"
        ~bolt = bolts[size, grade]
        ~F [kN] = 2 * bolt.F
        ~d [mm] = bolt.d
          only if size == "M16"
    """
    calc = sketch(body, TABLES)
    result = calc.confirmed(size="M16", grade="A325")
    assert (result["bolt"], result["F"], result["d"]) == ("M16, A325", 200, 16)
    assert calc.confirmed(size="M20", grade=4.6)["F"] == 160
    assert calc.confirmed(size="M20", grade="A325").status == "error"


@pytest.mark.parametrize(
    ("step", "said"),
    [
        ('a = wind["A", 3 m]', "gives only numbers"),
        ('a = bolts["M16"].F', "do not tell the rows apart"),
        ('a = 2 * bolts["M16", "4.6"]', "name of a column"),
        ('a = wind["A", 3].k', "give it its unit"),
    ],
)
def test_a_table_that_is_misread_is_refused(sketch, step, said):
    assert said in sketch(f"~{step}", TABLES).refusal()
