"""The site for an office's own packs, however they are worded and named."""

import json

import pytest

pytestmark = pytest.mark.usefixtures("few_shipped")

WORDS = "1. <b>x</b> </div> *a* __b__ `c` [d](e.md) ![f](g.png) | &amp; {{ 7 }} <!-- ``` \\"
AWKWARD = f"""\
pack index "{WORDS}"
  cite "{WORDS}"
  source "# {WORDS}"
  note "- {WORDS}"

@ {WORDS}: {WORDS}
table sizes
  size | A [mm^2] | kind
  <b>  | 100      | *a*

@ Eq 1: {WORDS}
formula twice(x [mm]) [mm] = 2 * abs(x)
  note "{WORDS}"

calc Plate "{WORDS}"
  note "!!! {WORDS}"
  excludes "> {WORDS}"
  input b' [mm] > 0 < abs(-9 mm)  "{WORDS}"
  input size one of sizes.size    "{WORDS}"
  input word one of "{WORDS}" default "{WORDS}"  "A word"

  @ Eq 2, {WORDS}: {WORDS}
  L [mm] = twice(b') + sqrt(sizes[size].A)
    only if word == "{WORDS}"
    symbol "L_<b>|*x*"
    note "{WORDS}"
    erratum
      printed "{WORDS}"
      used "{WORDS}"
      why "{WORDS}"

  @ Eq 3: {WORDS}
  check L > 0

calc plate "The same name in lower case"
  input x [mm]  "A length"

calc φ' "A name in Greek"
  input x [mm]  "A length"

@ {WORDS}: {WORDS}
example Plate
  published
  note "{WORDS}"
  given b' = 1 mm, size = "<b>"
  expect L = 12.0 mm within 1% because "{WORDS}"
  compare L = 0 mm because "{WORDS}"

@ Eq 4: {WORDS}
omitted

@ Eq 1: {WORDS}
identity same
  for any x [mm]
  prove twice(x) == twice(x)
"""
AMENDING = f"""\
pack revised "{WORDS}"

part extras "Extras"
  @ Eq 6: A step of an added part
  W [mm] = 2 * L

amend index.Plate
  use extras
  excludes "Wind"
  @ Eq 2: {WORDS}
  L [mm] = twice(b')
  @ Eq 5: An added limit
  limit short: L < 1 m
  input extra [mm] optional  "{WORDS}"

amend index
  @ Eq 1: Three times
  formula twice(x [mm]) [mm] = 3 * x
  @ Table 1: Another row
  table sizes
    size | A [cm^2] | kind
    M99  | 4        | big

@ Eq 2: Under the amendment
example index.Plate
  published
  given b' = 1 mm, size = "M99"
  expect L = 3.0 mm
"""
FAILING = """\
pack own "Own"

calc square "A square"
  input x [mm]  "Side"
  @ Cl 1: Factor
  input k default 1.0  "Factor"
    note "Take more for wet floors."
  @ Eq 1: Area
  A [mm^2] = k * x^2

@ Example 1: A slip
example square
  published
  given x = 3 mm
  expect A = 10.0 mm^2

@ Eq 1: Is a slip too
identity doubles
  use square
  prove A == 2 * x^2
"""


@pytest.fixture
def awkward(cli, write, tmp_path, built):
    write("rules/a/a.rule", AWKWARD)
    write("rules/b/b.rule", AMENDING)
    ran = cli("docs", "-o", tmp_path / "out", "--rules", tmp_path / "rules")
    assert (ran.code, ran.err) == (0, "")
    return built(tmp_path / "out")


def test_a_packs_text_stays_text_on_every_page(awkward):
    for path in awkward.folder.glob("*.html"):
        page = awkward[path.stem]
        assert page.text.count("<b>x</b>") == page.text.count(WORDS), path.name
        assert "<b>x" not in page.html
        assert not {"img", "script"} & set(page.tags)
        assert "e.md" not in str(page.addresses)
    for name in ("index", "sources", "symbols", "tables", "errata", "amendments", "proofs"):
        assert WORDS in awkward[name].text
    page = awkward["calc-index.plate-*"]
    assert page.text.count(WORDS) > 20
    assert {len(row) for row in page.rows} == {0, 6}
    assert awkward["tables"].row("<b>") == ["<b>", "100", "*a*"]


def test_awkward_names_get_pages_of_their_own_and_a_job_that_runs(awkward, cli, write, tmp_path):
    names = [path.name for path in (awkward.project / "docs").glob("calc-index*")]
    assert len({name.lower() for name in names if name.isascii()}) == 3
    assert "fill in your own" in awkward["calc-index.plate"].text
    job = write("job.toml", awkward["calc-index.plate-*"].blocks[-1])
    ran = cli("run", job, "--json", "--rules", tmp_path / "rules")
    assert json.loads(ran.out)["status"] == "pass"


def test_an_amendment_shows_each_change_and_is_no_evidence_for_the_calc_as_written(awkward):
    page = awkward["amendments"]
    assert "Bears on index.Plate." in page.text
    assert page.text.count("It is added, and replaces nothing.") == 4
    assert "With it, index.Plate does not cover: Wind" in page.text
    assert any("2 * abs(x)" in block for block in page.blocks)
    assert page.row("M99") == ["M99", "4", "big"]
    assert "A (cm²)" in page.text
    assert awkward["validation"].row("index.Plate")[1:3] == ["1", "0"]


def test_failures_are_written_into_the_pages_and_exit_1(cli, write, tmp_path, built):
    ran = cli("docs", "-o", tmp_path / "out", "--rules", write("own/own.rule", FAILING).parent)
    assert ran.code == 1
    assert "expected 10.0 mm^2" in ran.err
    site = built(tmp_path / "out")
    assert site["index"].row("own.square")[2] == "Disagrees with an example."
    assert site["validation-own"].row("A") == ["A", "mm²", "10.0", "9.00 disagrees", "−10.00%"]
    assert "NOT PROVED: Is a slip too" in site["proofs"].text
    assert "Take more for wet floors." in site["calc-own.square"].text
    assert site["index"].row("office.hanger")[2].startswith("No independent check")


def test_rules_that_do_not_load_write_nothing(cli, write, tmp_path):
    broken = write("own/own.rule", FAILING.replace("k * x^2", "k * x"))
    ran = cli("docs", "-o", tmp_path / "out", "--rules", broken.parent)
    assert ran.code == 2
    assert "own.rule:9" in ran.err
    assert not (tmp_path / "out").exists()


def test_a_note_stands_under_its_own_case(cli, write, tmp_path, built):
    cases = f'k = cases\n    1 if x > 2\n      note "{WORDS}"\n    7 otherwise\n'
    write("rules/a/a.rule", f'pack a "A"\ncalc c "C"\n  input x "X"\n  @ Eq 1: K\n  {cases}')
    cli("docs", "-o", tmp_path / "out", "--rules", tmp_path / "rules")
    before, _, after = built(tmp_path / "out")["calc-a.c"].text.partition(WORDS)
    assert "otherwise" in after
    assert "otherwise" not in before
