"""The first page and the basis."""

import pytest

from clausework.compiler.packs.folders import read_folders, shipped_folders
from clausework.jobs.job_file import read_job
from clausework.jobs.running import run_job
from clausework.record.assemble import whole_record
from clausework.record.model import Job, Project, Schedule
from support import HANGER_JOB, ROOT

every_format = pytest.mark.parametrize("suffix", [".html", ".md", ".pdf"])


def hangers(*cases):
    calc = HANGER_JOB[HANGER_JOB.index("[[calc]]") :]
    return "".join(
        calc.replace("H1", f"H{number}").replace("60 kN", load).replace("12 mm", plate)
        for number, (load, plate) in enumerate(cases, 1)
    )


@every_format
def test_the_summary_names_what_fails_and_what_is_outside_its_limits(record_of_job, shown, suffix):
    record = record_of_job(hangers(("60 kN", "12 mm"), ("6 kN", "3 mm"), ("80 kN", "12 mm")))
    summary = shown(record, suffix).partition("Basis")[0].replace(" | ", " ")
    assert "At least one check fails. 3 calcs (1 FAIL, 1 OUTSIDE LIMITS, 1 PASS)" in summary
    assert "H3 Rod hanger Rod in tension 1.02 FAIL" in summary  # 80 / 78.4
    assert summary.index("Fails: H3: Rod in tension") < summary.index("Limit breached: H2: The")


@every_format
def test_the_basis_gives_sources_defaults_errata_and_amendments(canopy, shown, suffix):
    front = shown(canopy, suffix, pages=2).partition("Governs:")[0]
    assert "Not checked: J2: The end plate is strong enough" in front
    assert "J3: weld, section" in front
    assert "fatigue" in front
    assert "AS 4100:2020" in front
    assert "= 6, 8, 10, 12, 16" in front
    assert "step 3 cites Eq 31" in front
    assert "Available, but not applied: J1: Wheeler's Eq 34 and 36, made to agree" in front
    assert "(identifier wheeler_eq3)" in front
    assert "Method identifier: wheeler.design for J1" in front


@every_format
def test_an_amended_step_shows_what_it_replaced(record_of_job, shown, suffix):
    job = HANGER_JOB.replace("[calc.inputs]", 'amendments = ["office_2027"]\n[calc.inputs]')
    front, _, working = shown(record_of_job(job), suffix).partition("Governs:")
    assert "Amended: H1: the amendment “A revision of the hanger standard” is applied" in front
    assert "(Lower capacity factor) replaces Cl 3.1" in front
    assert "These rules are local" in front
    assert "phi = 0.8" in working.partition("Amended by “A revision of the hanger standard”.")[2]


def test_the_summary_gives_the_plate_that_a_design_chose(canopy, shown):
    assert "200 × 100 × 6 RHS: t_p = 16 mm" in shown(canopy, ".md").partition("Basis")[0]


def test_a_copy_of_a_shipped_pack_is_flagged_on_the_first_page(write, shown):
    for name, text in next(f for f in shipped_folders() if f.name == "thornton").files:
        folder = write(name, text + "\n").parent
    record = run_job(read_job(ROOT / "reports" / "thornton.toml"), read_folders([folder]))
    summary = shown(record, ".md").partition("Basis")[0]
    assert "Local rules: a copy of “" in summary
    assert "” replaces the shipped pack" in summary


def test_with_200_calcs_the_one_that_fails_leads_the_first_page(record_of_job, shown):
    record = record_of_job(hangers(*[("60 kN", "12 mm")] * 199, ("80 kN", "12 mm")))
    # The pages of the calcs are not what is tested, and would take seconds to set.
    bare = [
        calc.model_copy(update={"steps": (), "inputs": (), "limits": ()}) for calc in record.calcs
    ]
    first = shown(record.model_copy(update={"calcs": tuple(bare)}), ".pdf", pages=1)
    assert "200 calcs (1 FAIL, 199 PASS)" in first
    assert first.index("Fails: H200") < first.index("H200 Rod") < first.index("H1 Rod")


@every_format
def test_a_schedule_with_no_calc_to_show_still_accounts_for_its_rows(shown, suffix):
    schedule = Schedule(
        table="joints.xlsx",
        sha256="ab" * 32,
        rows={"pass": 1200, "error": 11},
        columns={"N_star": "Axial (kN)"},
        unusable=tuple(f"row {row}: no unit" for row in range(2, 13)),
    )
    record = whole_record(Job(project=Project(), calcs=(), schedule=schedule), [], [])
    text = shown(record, suffix)
    assert "every row of the schedule: 1,211 rows (11 ERROR, 1,200 PASS)" in text
    assert "joints.xlsx" in text
    assert "ab" * 32 in text.replace(" ", "")
    assert "from “Axial (kN)”" in text
    assert "row 9: no unit" in text
    assert "3 more are listed in the record" in text
