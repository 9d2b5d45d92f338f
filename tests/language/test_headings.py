"""An `inputs` line heads the inputs below it."""

from clausework.base.spans import Source
from clausework.compiler.build import compile_folders
from clausework.compiler.packs.folders import Folder

PART = """
part steel "Steel"
  input E [MPa] default 200 GPa "Modulus"
  inputs "Plate"
  input f_y [MPa] "Yield stress"
"""
CALC = """
input V [kN] "Shear"
inputs "Plate"
input t [mm] "Thickness"
use steel
input b [mm] "Width"
inputs "Bolts"
input bolts rows of x [mm] "Places"
"""


def headings(rules):
    return {name: item.heading for name, item in rules.program("p.c").inputs.items()}


def test_a_heading_lasts_to_the_next_and_does_not_reach_into_a_part(sketch):
    plate = dict.fromkeys(("t", "f_y", "b"), "Plate")
    assert headings(sketch(CALC, PART).compile()) == {"V": "", "E": "", "bolts.x": "Bolts"} | plate


def test_an_input_that_is_amended_keeps_its_heading(sketch):
    text = 'pack q "Q"\namend p.c\n  @ A1: Thicker\n  input t [mm] >= 8 mm "Thickness"\n'
    amendment = Folder("q", (Source("q/q.rule", text),))
    assert headings(compile_folders([sketch(CALC, PART).folder, amendment], ["q"]))["t"] == "Plate"


def test_the_word_is_still_free_as_a_name(sketch):
    calc = sketch('input n "Count"\n~inputs = 2 * n\n~twice = 2 * inputs')
    assert calc.run(n=3)["twice"] == 12
