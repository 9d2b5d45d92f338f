"""A job's text, through a draft and back."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clausework.app.draft import for_json
from clausework.app.job_text import draft_of, text_of
from support import ROOT

LAYOUTS = [
    '# one\n[[calc]]\nrule = "a"\ninputs = { t = "1 mm" }  # two\n',
    '# one\n[[calc]]\nrule = "a"\ninputs.t = "1 mm"  # two\n\n# three\n[project]\ntitle = "T"\n',
    '# one\ncalc = [{ rule = "a", inputs = { t = "1 mm" } }]  # two\n',
    '[[calc]]\nrule = "a"  # one\n[project]\n# two\n[calc.inputs]\nt = "1 mm"  # three\n',
    '[[calc]]\ntitle = """\n[[calc]]\n"""  # one\n[calc.inputs]\nt = [\n1,  # two\n2,\n]\n',
    "[[calc]]\n[calc.inputs]\nb.x = [1]  # one\nb.y = [2]  # two\nt = 1\n[[calc]]  # three\n",
    "[[calc]]\n[calc.inputs]\nt = 1\n[[calc.inputs.b]]\nx = 1  # one\n[[calc.inputs.b]]\nx = 2\n",
    '[schedule]\ngroup = "J"  # one\n[[calc]]\n[calc.inputs]\n[schedule.inputs]\nt = "T"  # two\n',
]
_TEXT = st.text(st.characters(codec="utf-8"), max_size=8)
_VALUES = st.one_of(
    st.none(),
    _TEXT,
    st.integers(-9, 9),
    st.lists(_TEXT, max_size=3),
    st.lists(st.fixed_dictionaries({"x": _TEXT}), min_size=1, max_size=2),
    st.fixed_dictionaries({"x": st.lists(_TEXT, max_size=2)}),
)
_EDITS = st.dictionaries(st.sampled_from(["t", "b", "s_o'", "φ"]), _VALUES, max_size=3)


@pytest.mark.parametrize("path", sorted((ROOT / "reports").rglob("*.toml")), ids=lambda p: p.stem)
def test_a_job_that_is_not_edited_comes_back_as_it_was(path):
    text = path.read_text(encoding="utf-8")
    assert text_of(draft_of(text, path)) == text


@settings(max_examples=150)
@given(st.sampled_from(LAYOUTS), _EDITS, _TEXT)
def test_any_edit_of_any_layout_reads_back_with_every_comment(text, edits, title):
    draft = draft_of(text, Path("job.toml"))
    inputs = draft.calcs[0].values["inputs"] | edits
    draft.calcs[0].values["inputs"] = {key: v for key, v in inputs.items() if v is not None}
    draft.calcs[0].values["id"] = "J1"
    draft.values["project"] = {"title": title}
    draft.calcs.reverse()
    written = text_of(draft)
    assert for_json(tomllib.loads(written)) == draft.content
    for word in re.findall(r"# (\w+)", text):
        assert re.search(rf"#.* {word}$", written, re.MULTILINE)


def test_a_new_key_of_a_calc_stands_above_its_inputs(bracket):
    draft = draft_of(bracket, Path("job.toml"))
    draft.calcs[0].values["title"] = "North"
    assert text_of(draft) == bracket.replace('bracket"\n', 'bracket"\ntitle = "North"\n')


def test_a_comment_goes_with_the_calc_under_it():
    second = '# The second.\n[[calc]]\nid = "B"\n'
    draft = draft_of(f'[[calc]]\nid = "A"\n{second}', Path("job.toml"))
    del draft.calcs[0]
    assert text_of(draft) == second


def test_a_row_that_is_a_table_is_edited_in_its_place():
    draft = draft_of(text := LAYOUTS[6], Path("job.toml"))
    draft.calcs[0].values["inputs"]["b"][0]["x"] = 5
    assert text_of(draft) == text.replace("x = 1", "x = 5")
