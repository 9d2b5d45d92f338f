"""Every calc has a form and an answer, with nothing written for any one of them."""

import html
import re

from clausework.app.gallery import cards
from clausework.app.requests import Asked, Desk
from clausework.app.workspace import Workspace
from clausework.compiler.load import load_rules
from clausework.units.definitions import read_unit


def test_every_calc_starts_from_an_example_with_a_field_for_each_input(desk, workspace):
    rules, words = load_rules(workspace.folders()), {}
    for card in cards(workspace.folders()):
        asked = Asked(calc=card.start.values)
        named = set(re.findall(r' name="([^"]+)"', html.unescape(desk.form(asked)["html"])))
        assert named == set(rules.program(card.rule).inputs), card.rule
        if card.start.example:
            words[card.rule] = card.shelf, desk.answer(asked)["standing"]["word"]
            assert "step" in desk.working(asked)["html"]
    assert rules.titles.keys() - words.keys() == {"works.group"}
    assert {word for _, word in words.values()} == {"PASS", "PASS IN PART", "NOT CHECKED"}
    assert [word for shelf, word in words.values() if shelf == "Whole connections"] == ["PASS"] * 4


def test_a_blank_field_offers_the_unit_that_the_job_gives_to_its_kind(desk):
    def unit_of(name, **inputs):
        calc = {"rule": "aisc_joints.end_plate", "inputs": inputs}
        found = re.search(
            f'name="{name}"[^>]*data-unit="(.*?)"', desk.form(Asked(calc=calc))["html"]
        )
        return read_unit(found[1]).exact

    assert unit_of("M_u2") == read_unit("kip-in").exact
    assert unit_of("M_u2", M_u="210 kip-ft") == read_unit("kip-ft").exact
    assert unit_of("g", t_p="20 mm") == 1
    assert unit_of("g", t_p="20 mm", b_p="19 cm") == read_unit("in").exact


def test_a_broken_pack_is_told_and_leaves_the_shipped_calcs(workspace, write):
    rule = write("broken/broken.rule", 'pack broken "Broken"\ncalc\n')
    reply = Desk(Workspace(workspace.root, [rule.parent], workspace.scratch)).gallery(Asked())
    assert "broken.rule:2" in reply["html"]
    assert "as4100_joints.rhs_splice" in reply["starts"]
