"""The Word report, as read by pandoc, by python-docx and as plain XML."""

import base64
import io
import json
import re
import shutil
import subprocess
import sys
import zipfile
from itertools import pairwise
from xml.etree import ElementTree

import docx
import pytest

import calculator
from clausework import ClauseworkError, calculate
from clausework.jobs.job_file import read_job
from clausework.jobs.running import run_job
from clausework.report.formats.by_suffix import RENDERERS
from support import HANGER_JOB, ROOT, STANDARDS

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
JOBS = sorted((ROOT / "reports").glob("*.toml"))
LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 10"><circle r="9"/></svg>'
# The order that ECMA-376 sets for the children of these elements, less those that are never used.
ORDER = {
    "f": "num den",
    "d": "dPr e",
    "dPr": "begChr endChr",
    "rad": "radPr deg e",
    "sSub": "e sub",
    "sSup": "e sup",
    "sSubSup": "e sub sup",
    "m": "mPr mr",
    "mPr": "plcHide cGpRule cGp mcs",
    "mcPr": "count mcJc",
    "oMathPara": "oMathParaPr oMath",
    "r": "rPr t br drawing fldChar instrText",
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd spacing ind jc "
    "outlineLvl",
    "rPr": "nor rStyle rFonts b i caps noProof color sz bdr shd vertAlign lang",
    "tbl": "tblPr tblGrid tr",
    "tblPr": "tblStyle tblW tblInd tblBorders tblLayout tblCellMar",
    "tr": "trPr tc",
    "tcPr": "tcW gridSpan tcBorders shd vAlign",
    "sectPr": "headerReference footerReference pgSz pgMar",
}
needs_pandoc = pytest.mark.skipif(not shutil.which("pandoc"), reason="pandoc is not installed")


def changed(record, **fields):
    project = record.job.project.model_copy(update=fields)
    return record.model_copy(update={"job": record.job.model_copy(update={"project": project})})


def written(record):
    return io.BytesIO(RENDERERS[".docx"](record))


def part(file, name):
    return ElementTree.fromstring(zipfile.ZipFile(file).read(f"word/{name}.xml"))


def name_of(element):
    return element.tag.rpartition("}")[2]


def text_of(element):
    return "".join(each.text or "" for each in element.iter(f"{W}t")).replace("\u00a0", " ")


def values(root, tag, attribute="val"):
    return [each.get(W + attribute) for each in root.iter(W + tag)]


def keyed(element):
    """Pandoc's MathML as one would key it in."""
    parts = [keyed(child) for child in element]
    match name_of(element):
        case "annotation":
            return ""
        case "mo" | "mi" if element.text in "=<≤>≥≠/":
            return f" {element.text} "
    return calculator.on_one_line(name_of(element), element.text, parts)


def chains_in_word(record):
    command = ["pandoc", "--from=docx", "--to=html", "--mathml", "--fail-if-warnings"]
    read = subprocess.run(command, input=written(record).read(), capture_output=True, check=True)
    chains = []
    for maths in re.findall(r"<math.*?</math>", read.stdout.decode(), re.S):
        text = " ".join(keyed(ElementTree.fromstring(maths)).split())
        text = re.sub(r"(\d)×10\^\((−?)(\d+)\)", lambda m: f"{m[1]}e{'-' * len(m[2])}{m[3]}", text)
        if text[0] in "=+×/" or (text[0] == "−" and "<mtable" in maths):
            chains[-1] += f" {text}"  # A very tall equation comes in pieces.
        else:
            chains.append(text)
    return chains


def added_up(record):
    chains = chains_in_word(record)
    sums = calculator.sums(chains)
    assert [each for each in sums if each.slip > 1] == []
    assert [text for text, holds in calculator.relations(chains) if not holds] == []
    # No line was lost, or passed over because it could not be read.
    in_html = calculator.sums(calculator.chains_in_html(RENDERERS[".html"](record).decode()))
    assert sorted(each.result for each in sums) == sorted(each.result for each in in_html)
    return sums


@pytest.fixture(scope="module")
def report(canopy):
    return written(canopy)


@needs_pandoc
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("job", JOBS, ids=lambda job: job.stem)
def test_pandoc_reads_the_equations_back_and_they_add_up(job, units):
    assert added_up(changed(run_job(read_job(job)), units=units))


@needs_pandoc
def test_awkward_equations_add_up(sketch):
    body = """
        input a [mm] "A"
        ~turned [mm] = a * sin(30 deg) - -a * cos(30 deg)^2 + 1/16 in
        ~pitches = floor(a / 10 mm) + ceil(a / 7 mm) + abs(a - 1 [m]) / 1 [m]
        ~tiny = (a / 1 [m])^6 * (a / 1 mm)^(1 / 3)
        ~squares [mm^2] = """
    record = sketch(body + " + ".join(["a^2"] * 90)).record(a="25 mm")
    *others, squares = added_up(record)
    assert len(others) == 3
    assert calculator.evaluate(squares.numbers).value == pytest.approx(90 * 0.025**2)


def test_the_rows_of_a_calc_are_a_table_within_its_working(tmp_path):
    inputs = {"h_c": "900 mm", "m": "35 mm", "e": "60 mm", "f_y": "265 MPa", "t_fc": "20 mm"}
    inputs |= {"F_t_Rd": "200 kN", "F_x_Rd": "350 kN", "F_c_Rd": "1200 kN", "M_Ed": "300 kNm"}
    inputs |= {"y": ([-40, 60, 150], "mm")}
    calculate("assembly.joint", inputs, rules=STANDARDS).save(tmp_path / "rows.docx")
    cells = list(part(tmp_path / "rows.docx", "document").iterfind(f".//{W}tc[{W}tbl]"))
    rows = [list(map(text_of, row))[1:4] for cell in cells for row in cell.iter(f"{W}tr")]
    assert ["row 3", "150 mm", "750 mm"] in rows  # The lever arm is 900 mm − 150 mm.
    assert {name_of(cell[-1]) for cell in cells} == {"p"}


def test_elements_come_in_the_order_of_the_schema(report):
    met = set()
    for name in ("document", "header1", "footer1", "styles"):
        for element in part(report, name).iter():
            if order := ORDER.get(name_of(element), "").split():
                places = [order.index(name_of(child)) for child in element]
                assert places == sorted(places), name_of(element)
                met.add(name_of(element))
    assert met == ORDER.keys()


def test_each_row_fills_its_table_and_each_table_fits_the_page(report):
    (section,) = docx.Document(report).sections
    room = (section.page_width - section.left_margin - section.right_margin) / 635
    for table in part(report, "document").iter(f"{W}tbl"):
        columns = list(map(int, values(table.find(f"{W}tblGrid"), "gridCol", "w")))
        assert sum(columns) + int(values(table, "tblInd", "w")[0]) <= room
        for row in table.findall(f"{W}tr"):
            cells = row.findall(f"{W}tc")
            assert sum(int(values(cell, "gridSpan")[0]) for cell in cells) == len(columns)
            assert {name_of(cell[-1]) for cell in cells} == {"p"}


def test_all_looks_come_from_styles_that_are_defined(report):
    defined = set(values(part(report, "styles"), "style", "styleId"))
    for name in ("document", "header1", "footer1"):
        root = part(report, name)
        used = {style for tag in ("pStyle", "rStyle", "tblStyle") for style in values(root, tag)}
        assert set() < used <= defined
        assert {name_of(each) for run in root.iter(f"{W}rPr") for each in run} <= {"rStyle"}


def test_each_calc_is_a_real_heading_with_its_verdict(canopy, report):
    paragraphs = docx.Document(report).paragraphs
    headings = [each.text for each in paragraphs if each.style.name == "Heading 1"]
    for heading, calc in zip(headings[-len(canopy.calcs) :], canopy.calcs, strict=True):
        assert heading.startswith(calc.id) and "PASS" in heading


def test_every_link_leads_to_its_own_bookmark(report):
    body = part(report, "document")
    names = values(body, "bookmarkStart", "name")
    assert len({name.lower() for name in names}) == len(names)
    assert all(re.fullmatch(r"[a-z]\w{,39}", name) for name in names)
    marked = {
        name: text_of(each)
        for each in body.iter(f"{W}p")
        for name in values(each, "bookmarkStart", "name")
    }
    links = [(text_of(each), marked[each.get(f"{W}anchor")]) for each in body.iter(f"{W}hyperlink")]
    steps = [(text, target) for text, target in links if text.startswith("step ")]
    assert steps and all(text == f"step {target}" for text, target in steps)
    assert all(target.startswith(text) for text, target in links if re.fullmatch(r"J\d", text))


def test_headings_repeat_and_a_check_stays_with_its_name(report):
    tables = list(part(report, "document").iter(f"{W}tbl"))
    # The inputs, which have no headings, stand within a table that holds the sketch.
    outer = part(report, "document").findall(f"{W}body/{W}tbl")
    headed = [table for table in outer if values(table, "tblStyle") == ["CalcTable"]]
    assert headed and all(values(table.find(f"{W}tr"), "tblHeader") for table in headed)
    checks = [
        (name, working)
        for table in tables
        for name, working in pairwise(table)
        if "CalcVerdict" in values(working, "pStyle")
    ]
    assert checks
    for name, working in checks:
        assert len(values(name, "keepNext")) == len(values(name, "p"))
        assert values(working, "cantSplit")


def test_the_sketches_are_pictures_that_fit_the_page(canopy, report):
    pictures = docx.Document(report).inline_shapes
    assert len(pictures) == RENDERERS[".html"](canopy).count(b"data:image/svg+xml") > 0
    assert all(20 < each.width.mm <= 178 for each in pictures)


@pytest.mark.parametrize(("paper", "width"), [("a4", 210), ("letter", 216)])
def test_the_title_block_is_the_header_and_the_caution_the_footer(record_of_job, paper, width):
    logo = f"data:image/svg+xml;base64,{base64.b64encode(LOGO).decode()}"
    record = changed(record_of_job(HANGER_JOB), paper=paper, logo=logo, office="Beam & Co")
    file = written(record)
    header, footer = part(file, "header1"), text_of(part(file, "footer1"))
    assert round(docx.Document(file).sections[0].page_width.mm) == width
    assert "Beam & Co" in text_of(header) and "Hangers" in text_of(header)
    assert {"PAGE", "NUMPAGES"} <= {each.text for each in header.iter(f"{W}instrText")}
    assert len(values(header, "drawing")) == 1
    assert record.fingerprint in footer and "competent engineer" in footer


def test_a_damaged_logo_is_refused(record_of_job):
    record = changed(record_of_job(HANGER_JOB), logo="data:image/png;base64,iVBORw0KGgoAAAAN")
    with pytest.raises(ClauseworkError, match="check the logo"):
        written(record)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ('</w:t><w:br/> &amp; "{{ 7*7 }}" ]]>',) * 2,
        ("a\x00b\x1bc\td\ne\ufffe", "a\ufffdb\ufffdc d e\ufffd"),
        ("Åse Жуков 雨棚",) * 2,
    ],
)
def test_a_name_stays_text(record_of_job, typed, printed):
    text = json.dumps(typed)
    file = written(record_of_job(HANGER_JOB.replace('"Hangers"', text).replace('"H1"', text)))
    assert text_of(part(file, "document")).count(printed) >= 2
    assert printed in text_of(part(file, "header1"))


def test_the_only_date_is_that_of_the_job(canopy, report):
    properties = docx.Document(report).core_properties
    assert {str(properties.created.date()), str(properties.modified.date())} == {"2026-12-20"}
    assert {each.date_time[0] for each in zipfile.ZipFile(report).infolist()} == {1980}
    long = changed(canopy, title="W" * 3000, date="soon").model_copy(update={"calcs": ()})
    assert docx.Document(written(long)).core_properties.created.year == 1980


def test_a_schedule_and_a_result_can_be_saved_for_word(cli, tmp_path):
    folder = ROOT / "reports" / "schedule"
    cli("batch", folder / "splices.toml", folder / "forces.csv", "-o", tmp_path / "rows.docx")
    assert "forces.csv" in text_of(part(tmp_path / "rows.docx", "document"))
    inputs = {"size": "M20", "grade": "8.8", "N_star": "95 kN"}
    calculate("as4100.bolt", inputs).save(tmp_path / "bolt.docx")
    assert "95 kN" in text_of(part(tmp_path / "bolt.docx", "document"))


def test_python_docx_is_imported_only_to_write_word(tmp_path):
    job = ROOT / "reports" / "dg12.toml"
    command = [sys.executable, "-X", "importtime", "-m", "clausework", "run", job, "-o", "a.html"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert b"jinja2" in ran.stderr and b" docx" not in ran.stderr
