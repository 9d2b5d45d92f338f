"""Every calc has a form and an answer, with nothing written for any one of them."""

import html
import re

from clausework.app.gallery import cards
from clausework.app.requests import Asked
from clausework.compiler.load import load_rules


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
