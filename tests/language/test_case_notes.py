"""A `note` under a branch belongs to that case alone."""

import pytest

from clausework.language.printer import text_of
from clausework.report.formats.markdown import markdown_report
from confirm import confirmed

BRANCHES = """
    10  if a > 2
      note "For a large one."
      note "It is rare."
     5  if a > 1
    0.5 otherwise
      note "For a
        small one."
    note "For any."
"""
NOTES = ("For a large one.", "It is rare.", "For a small one.", "For any.")
PLACES = {
    "step": (f'input a "A"\n~k = cases{BRANCHES}', ""),
    "default": (f'input a "A"\ninput k default cases "K"{BRANCHES}~x = 2 * k', ""),
    "formula": ('input a "A"\n~x = 2 * k(a)', f"~formula k(a) = cases{BRANCHES}"),
}


def printed(record):
    text = markdown_report(confirmed(record))
    return [note for note in NOTES if note in text]


@pytest.mark.parametrize("place", PLACES)
def test_a_note_is_printed_only_where_its_case_is_taken(sketch, place):
    calc = sketch(*PLACES[place])
    assert printed(calc.record(a=3)) == ["For a large one.", "It is rare.", "For any."]
    assert printed(calc.record(a=1.5)) == ["For any."]
    assert printed(calc.record(a=0)) == ["For a small one.", "For any."]


def test_each_row_that_is_printed_has_the_note_of_its_own_case(sketch):
    branches = BRANCHES.replace("\n", "\n  ")
    calc = sketch(f'input r rows of a "Rows"\nfor each row of r\n  ~k = cases{branches}')
    assert printed(calc.record(**{"r.a": [0, 3]})) == list(NOTES)
    assert printed(calc.record(**{"r.a": [1.5, 0]})) == ["For a small one.", "For any."]


def test_a_note_beside_branches_that_are_lined_up_on_their_digits_is_the_steps(sketch):
    calc = sketch('input a "A"\n~k = cases\n  10 if a > 2\n   5 otherwise\n   note "For any."')
    assert printed(calc.record(a=3)) == printed(calc.record(a=0)) == ["For any."]


def test_the_text_of_cases_keeps_their_notes(sketch):
    text = 'cases\n  1 if a > 2\n    note "Large."\n  2 otherwise'
    program = sketch(f'input a "A"\n~k = {text}').compile().program("p.c")
    assert text_of(program.items["k"].body) == text


@pytest.mark.parametrize("line", ["only if a > 0", 'note "N"\n    symbol "K"'])
def test_nothing_else_belongs_to_one_case(sketch, line):
    body = f'input a "A"\n~k = cases\n  1 if a > 2\n    {line}\n  2 otherwise'
    assert "indented too far" in sketch(body).refusal()
