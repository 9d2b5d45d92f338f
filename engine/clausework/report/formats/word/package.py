"""Gather the pages, styles and pictures of a Word report into one file."""

import datetime
import io
import zipfile
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement, parse_xml
from docx.package import Package
from docx.parts.story import StoryPart
from markupsafe import Markup

from clausework.record.model import Record
from clausework.report.formats.templating import Format, render
from clausework.report.formats.word import pictures
from clausework.report.formats.word.tables import abreast, headed
from clausework.report.formats.word.text import paragraphs, show
from clausework.report.formats.word.working import entries
from clausework.report.maths.line_breaks import TYPE
from clausework.report.maths.omml import escaped

_PAPERS = {"a4": (11906, 16838), "letter": (12240, 15840)}
_MARGINS = (1080, 740)
"""Left and right. Like the paper, they are in twips."""
_EMU_PER_INCH = 914_400
_EPOCH = datetime.datetime(1980, 1, 1)
"""The earliest date that a zip file can hold."""
_FIXED_PARTS = {
    "styles": (CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    "numbering": (CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING),
    "settings": (CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
}


def word_report(record: Record) -> bytes:
    package = Package()
    body = _story(package, "document", CONTENT_TYPE.WML_DOCUMENT_MAIN)
    header = _story(package, "header1", CONTENT_TYPE.WML_HEADER)
    footer = _story(package, "footer1", CONTENT_TYPE.WML_FOOTER)
    package.relate_to(body, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    for name, (kind, relation) in _FIXED_PARTS.items():
        content = (Path(__file__).parent / f"{name}.xml").read_bytes()
        body.relate_to(Part(PackURI(f"/word/{name}.xml"), kind, content, package), relation)
    blank = docx.Document().part
    for relation in (RELATIONSHIP_TYPE.THEME, RELATIONSHIP_TYPE.FONT_TABLE):
        body.relate_to(blank.part_related_by(relation), relation)

    paper = _PAPERS[record.job.project.paper]
    room, place = paper[0] - sum(_MARGINS), partial(_placed, numbers=count(1))
    stories = render(
        _WORD,
        record,
        paper=paper,
        margins=_MARGINS,
        room=room,
        header_id=Markup(body.relate_to(header, RELATIONSHIP_TYPE.HEADER)),
        footer_id=Markup(body.relate_to(footer, RELATIONSHIP_TYPE.FOOTER)),
        drawn=lambda images, most: [
            place(body, pictures.drawing(each.svg, most / 20 - 8), each.title)
            | {"caption": f"{each.title} ({each.citation})"}
            for each in images
        ],
        drawn_logo=lambda uri: place(header, pictures.logo(uri), "Logo"),
    )
    for part, root in zip((body, header, footer), list(parse_xml(stories)), strict=True):
        part._element = root
    _name_bookmarks(body.element, record.fingerprint)
    _describe(package, record)
    return _zipped(package)


def _story(package: Package, name: str, kind: str) -> StoryPart:
    """Empty at first, as its text must name the pictures that the part is given."""
    return StoryPart(PackURI(f"/word/{name}.xml"), kind, OxmlElement("w:p"), package)


def _placed(part: StoryPart, raster: pictures.Raster, title: str, numbers: "count[int]") -> Any:
    relation, image = part.get_or_add_image(io.BytesIO(raster.png))
    return {
        "number": next(numbers),
        "relation": Markup(relation),
        "title": Markup(escaped(title)),
        "width": image.px_width * _EMU_PER_INCH // raster.ppi,
        "height": image.px_height * _EMU_PER_INCH // raster.ppi,
    }


def _name_bookmarks(root: Any, fingerprint: str) -> None:
    """Word's names are short and blind to case, and two reports may be pasted into one file."""
    prefix = "calc_" + "".join(filter(str.isalnum, fingerprint))[-8:]
    names: dict[str, str] = {}
    for number, start in enumerate(root.iter(qn("w:bookmarkStart"))):
        name = f"{prefix}_{number}"
        names.setdefault(start.get(qn("w:name")), name)
        start.set(qn("w:name"), name)
        for end in (start, start.getnext()):
            end.set(qn("w:id"), str(number))
    for link in root.iter(qn("w:hyperlink")):
        link.set(qn("w:anchor"), names.get(link.get(qn("w:anchor")), "_top"))


def _describe(package: Package, record: Record) -> None:
    """The date is that of the job, never the clock."""
    project, properties = record.job.project, package.core_properties
    try:
        date = max(_EPOCH, datetime.datetime.strptime(project.date, "%Y-%m-%d"))
    except ValueError:
        date = _EPOCH
    properties.created = properties.modified = date
    properties.title, properties.author, properties.last_modified_by = (
        "".join(filter(str.isprintable, text))[:255]  # The most that python-docx takes.
        for text in (project.title, project.designer, f"Clausework {record.engine}")
    )


def _zipped(package: Package) -> bytes:
    """python-docx stamps each member with the time and the system, so they are packed again."""
    stamped, fixed = io.BytesIO(), io.BytesIO()
    package.save(stamped)
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(fixed, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name, _EPOCH.timetuple()[:6])
            member.create_system = 0
            target.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()


_WORD = Format(("word.xml",), 42, TYPE, show, (paragraphs, abreast, headed, entries))
