"""The first sheet, brief reports, and what the full working leaves out."""

import io
import re

import pytest
from pypdf import PdfReader

from clausework.audit.verify.second_opinion import claims_of
from clausework.jobs.job_file import read_job
from clausework.jobs.running import run_job
from clausework.record.model import Record
from clausework.report.formats.by_suffix import RENDERERS
from clausework.report.formats.html import html_report
from clausework.report.formats.markdown import markdown_report
from confirm import confirmed
from support import HANGER_JOB, PACKS, ROOT

JOBS = sorted((ROOT / "reports").glob("*.toml"))
PARTS = """calc parts "Parts"
  input t [mm] "Thickness"
  @ Eq 7: Bolts in tension
  R_b [kN] = 90 kN
  @ Eq 8: Plate in bending
  R_p [kN] = 5 [kN/mm] * t
  @ Eq 9: Weight of the plate
  W [kN] = 0.0123 [kN/mm] * t
  @ Eq 10: Resistance
  R [kN] = min(R_b, R_p)
"""
JOINT = 'input t [mm] "Thickness"\ninput N [kN] "Pull"\n~R_d [kN] = 0.8 * parts(t).R\n'


def flat(record):
    return " ".join(markdown_report(record).replace("`", "").replace("**", "").split())


def in_brief(record):
    project = record.job.project.model_copy(update={"detail": "brief"})
    return record.model_copy(update={"job": record.job.model_copy(update={"project": project})})


@pytest.mark.parametrize(
    ("t", "mode", "row"),
    [
        ("10 mm", "plate in bending (p Eq 8)", "| 20 kN | 40 kN | 0.50 █████░░░░░ |"),
        ("30 mm", "bolts in tension (p Eq 7)", "| 20 kN | 72 kN | 0.28 ██░░░░░░░░ |"),
    ],
)
def test_the_mode_is_followed_through_a_factor_a_call_and_min(sketch, t, mode, row):
    text = flat(confirmed(sketch(JOINT + "~check N <= R_d", PARTS).record(t=t, N="20 kN")))
    assert f"Governs: A clause, by {mode}: N = 20 kN ≤" in text
    assert row in text


def test_a_min_within_a_formula_is_no_mode(sketch):
    body = 'input N [kN] "Pull"\n~a [mm] = 3 mm\n~R [kN] = 2 [kN/mm] * min(a, 9 mm)\n~check R >= N'
    text = flat(sketch(body).record(N="3 kN"))
    assert ", by " not in text
    assert "| 3 kN | 6 kN | 0.50" in text


def test_a_called_step_that_nothing_used_is_only_in_the_record(sketch):
    record = sketch(JOINT + "~check N <= R_d", PARTS).record(t="10 mm", N="20 kN")
    assert "Weight of the plate" in record.to_json()
    assert "Weight of the plate" not in flat(record)
    assert "Bolts in tension" in flat(record)  # It lost, but it stands in the line of `min`.


def test_a_nominal_strength_is_not_printed_beside_one_that_was_given():
    record = run_job(read_job(ROOT / "reports" / "wheeler_1.toml"))
    assert "130.31" in record.to_json()  # 157 mm² × 830 MPa, where the example takes 125 kN.
    assert "130.31" not in flat(record)


def test_a_calc_without_checks_gives_its_results(sketch):
    first = flat(sketch(JOINT, PARTS).record(t="10 mm", N="0 kN")).partition("### Working")[0]
    assert "| A clause, by plate in bending | R_d | 40 kN |" in first


def test_advice_that_is_not_met_gives_its_numbers_and_limits_are_counted(sketch):
    body = 'input a [mm] "A"\n~advise a > 1 mm and a >= 30 mm\n~limit a < 50 mm\n~limit a > 2 mm'
    first = flat(in_brief(sketch(body).record(a="25 mm")))
    assert "Advice: A clause: a = 25 mm < 30 mm" in first
    assert "All 2 limits of the method are met." in first
    outside = flat(in_brief(sketch(body).record(a="55 mm")))
    assert "Limit breached: A clause: a = 55 mm ≥ 50 mm" in outside
    assert "1 met, 1 breached" in outside


@pytest.mark.parametrize(("b", "told"), [("25 mm", 1), ("20 mm", 2)])
def test_the_same_advice_from_two_calls_is_told_once(sketch, b, told):
    edge = 'calc edge "Edge"\n  input a [mm] "A"\n  ~e [mm] = 2 * a\n  ~advise a >= 30 mm'
    body = 'input a [mm] "A"\ninput b [mm] "B"\n~s [mm] = edge(a).e + edge(a = b).e'
    text = flat(in_brief(sketch(body, edge).record(a="25 mm", b=b)))
    assert text.count("Advice: A clause: a =") == told


def test_a_design_that_fails_shows_its_nearest_candidate(sketch):
    body = """
        input N [kN] "Pull"
        ~t [mm] = least of {10 mm, 20 mm} where N <= R
        ~R [kN] = 5 [kN/mm] * t
    """
    record = confirmed(sketch(body).record(N="110 kN"))
    assert record.calcs[0].named["R"].value is None
    assert "Nearest candidate: t = 20 mm, rejected" in flat(record)
    assert "= 5 kN/mm × 20 mm = 100 kN" in flat(record)


DESIGN = """
calc design "Design"
  input N [kN] "Pull"
  ~t [mm] = least of {10 mm, 20 mm, 30 mm} where t <= 25 mm and N <= R
  ~k [kN/mm] = 100 [kN] / t
  ~R [kN] = 0.05 [kN/mm^2] * t^2 + 0.8 * k * t
  ~W [kN] = 7 [kN/mm] * t
"""


@pytest.mark.parametrize(
    "call",
    [
        "~plate = design(N)\n~u [mm] = 2 * plate.t",
        "~check design(N).t <= 50 mm",
        "~u [mm] = outer(N).u",
        "~F = {105 kN}\n~r = rows of F\nfor each row of r\n  ~u [mm] = design(N = F).t",
    ],
)
def test_a_called_design_that_fails_shows_its_nearest_candidate(sketch, call):
    outer = 'calc outer "Outer"\n  input N [kN] "Pull"\n  ~u [mm] = design(N).t'
    record = confirmed(sketch(f'input N [kN] "Pull"\n{call}', DESIGN + outer).record(N="105 kN"))
    text = flat(record).replace("│ ", "")
    assert record.status == "fail"
    assert "Nearest candidate: t = 20 mm, rejected" in flat(in_brief(record))
    assert "= 100 kN / 20 mm = 5 kN/mm" in text
    assert "= 0.05 kN/mm² × (20 mm)^2 + 0.8 × 5 kN/mm × 20 mm = 100 kN" in text
    assert text.count("A clause (trial)") == 2


def test_the_nearest_candidate_is_worked_for_each_row(sketch):
    body = """
        input r rows of a [mm] "Rows"
        ~t [mm] = least of {10 mm, 20 mm} where sum(r.A) >= 200 mm^2
        for each row of r
          ~A [mm^2] = a * t
    """
    text = flat(confirmed(sketch(body).record(**{"r.a": ["3 mm", "4 mm"]})))
    assert "= 4 mm × 20 mm = 80 mm²" in text
    assert "60 mm²" in text


def test_a_utilisation_has_no_more_digits_than_its_line(sketch):
    calc = sketch('input a "A"\ninput b "B"\n~check a <= b')
    text = flat(calc.record(a=78.40512, b=78.40488))
    assert "a = 78.40512 > b = 78.40488 utilisation 1.000003" in text
    assert "utilisation 1230 " in flat(calc.record(a=1234.567, b=1))


def test_an_erratum_is_told_once(canopy):
    twice = canopy.model_copy(update={"calcs": canopy.calcs * 2})
    assert flat(twice).count("step 3 cites Eq 31") == 1


@pytest.mark.parametrize("job", JOBS, ids=lambda job: job.stem)
def test_every_link_leads_somewhere_and_no_program_word_is_printed(job, shown):
    record = run_job(read_job(job))
    for each in (record, in_brief(record)):
        html = html_report(each)
        assert set(re.findall(r'href="#([^"]+)"', html)) <= set(re.findall(r' id="([^"]+)"', html))
        text = shown(each, ".html")
    text = re.sub(
        r"\(identifier \w+\)|Method identifiers?: .*?\. ", "", shown(record, ".html") + text
    )
    assert re.findall(r"\w*_\w*|\bfor \w in\b|\b[a-z]\w+\.[a-z]{3,}|count\(|degC|`", text) == []


def test_a_brief_report_has_a_page_for_each_calc(canopy):
    pages = PdfReader(io.BytesIO(RENDERERS[".pdf"](in_brief(canopy)))).pages
    texts = [page.extract_text() for page in pages]
    assert ["Governs:" in text for text in texts][-5:] == [True] * 5
    assert not any("WORKING" in text for text in texts)


@pytest.mark.parametrize("suffix", [".html", ".pdf"])
def test_a_brief_report_carries_the_whole_record_and_verifies(cli, write, tmp_path, suffix):
    job, report = write("job.toml", HANGER_JOB), tmp_path / f"brief{suffix}"
    cli("run", job, "--rules", PACKS, "--detail", "brief", "-o", report, "-o", tmp_path / "b.md")
    assert "### Working" not in (tmp_path / "b.md").read_text(encoding="utf-8")
    assert "VERIFIED" in cli("verify", report, "--rules", PACKS).out
    job = write("job.toml", HANGER_JOB.replace("[project]", '[project]\ndetail = "brief"'))
    cli("run", job, "--rules", PACKS, "--detail", "full", "-o", tmp_path / "b.md")
    assert "### Working" in (tmp_path / "b.md").read_text(encoding="utf-8")


def test_a_schedule_lists_its_rows(cli, write, tmp_path):
    job = write("job.toml", re.sub(r"N_star = .*\n", "", HANGER_JOB))
    table = write("loads.csv", "Joint,Case,N_star [kN]\nA,Dead,39.2\nA,Wind,98\n")
    cli("batch", job, table, "--rules", PACKS, "--group", "Joint", "-o", tmp_path / "s.md")
    text = " ".join((tmp_path / "s.md").read_text(encoding="utf-8").split())
    assert "| 2 | A | Case Dead | `N*` 39.2 kN | Rod in tension | 0.50 | **PASS** |" in text
    assert "| 3 | A | Case Wind | `N*` 98 kN | Rod in tension | 1.25 | **FAIL** |" in text


def test_a_pass_in_part_does_not_look_like_a_pass(canopy):
    looks = set(re.findall(r'class="badge ([^"]+)">PASS IN PART', html_report(canopy)))
    assert looks == {"unchecked in-part"}


def sheets_of(job):
    """The text of each page of a brief PDF, after the summary."""
    record = in_brief(run_job(read_job(ROOT / "reports" / f"{job}.toml")))
    pages = PdfReader(io.BytesIO(RENDERERS[".pdf"](record))).pages[1:]
    return record, [" ".join(page.extract_text().split()) for page in pages]


@pytest.mark.parametrize("job", ["rhs_splice", "hss_hanger", "en1993_end_plate"])
def test_a_whole_connection_has_a_first_sheet_of_one_page(job):
    _, (page,) = sheets_of(job)
    assert page.index("Governs:") < page.index("Bolt ") < page.index("Not covered:")


def test_a_longer_first_sheet_breaks_between_its_checks_and_its_inputs():
    record, (first, second, *_) = sheets_of("moment_end_plate")
    assert all(each.description in first for each in record.calcs[0].checks)
    assert "Not covered:" in first
    for text in ("The connection, to scale", "Gauge of the bolts", "Required axial strength"):
        assert text in second and text not in first


@pytest.mark.parametrize(("moment", "is_first"), [("48 kNm", False), ("70 kNm", True)])
def test_failures_that_crowd_the_page_bring_the_checks_forward(record_of_job, moment, is_first):
    job = (ROOT / "reports" / "rhs_splice.toml").read_text(encoding="utf-8")
    text = flat(record_of_job(job.replace("48 kNm", moment)))
    assert (text.index("### Checks") < text.index("### Inputs")) == is_first


def test_checks_that_are_merely_met_follow_the_others(sketch):
    body = 'input N [kN] "Pull"\n~check N >= 1 kN\n  detailing\n~check N <= 8 kN'
    text = flat(sketch(body).record(N="2 kN"))
    assert text.index("| 2 kN | 8 kN | 0.25") < text.index("| 2 kN | ≥ 1 kN | met")


IN_ROWS = """input levels rows of h [mm], R [kN] "Each level"
input e [mm] list "Edges"
~check sum(levels.R) * max(levels.h) >= 1 kN * max(e)"""
LEVELS = [{"h": "400 mm", "R": "200 kN"}, {"h": "0.3 m", "R": "150 kN"}]


@pytest.mark.parametrize("suffix", [".md", ".html", ".pdf"])
def test_inputs_in_rows_are_one_table(sketch, shown, suffix):
    record = sketch(IN_ROWS).record(levels=LEVELS, e=["30 mm", "80 mm"])
    text = re.sub(r"[\s|]", "", shown(record, suffix))
    assert "row1400mm200kNrow2300mm(givenas0.3m)150kN" in text
    assert text.count("Eachlevel") == 1


def test_a_column_can_be_linked_to_and_a_list_keeps_its_unit(sketch):
    page = html_report(sketch(IN_ROWS).record(levels=LEVELS, e=["30 mm", "80 mm"]))
    assert '<th id="c1-levels.R">' in page
    assert {*re.findall('href="#(.*?)"', page)} <= {*re.findall(' id="(.*?)"', page)}
    assert "30, 80\u00a0mm" in page


def test_the_second_interpreter_is_held_to_the_working_of_the_nearest_candidate(sketch):
    calc = sketch('input N [kN] "Pull"\n~plate = design(N)', DESIGN)
    record = calc.record(N="105 kN")
    text, changes = re.subn(
        r'("symbol":"k","value":)5.0(,"unit":"kN/mm","formula")',
        r"\g<1>6.0\2",
        record.to_json(None),
    )
    forged = Record.model_validate_json(text).calcs[0]
    claims = claims_of(record.job.calcs[0], forged, calc.compile().program("p.c"))
    assert changes == 1
    assert [(each.said, each.found) for each in claims if not each.holds] == [(6, pytest.approx(5))]
