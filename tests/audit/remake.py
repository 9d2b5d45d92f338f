"""Write the files that `verify` and its tests keep.

python tests/audit/remake.py schema    whenever record/model/ changes
python tests/audit/remake.py release VERSION FOLDER   at each release, with the folder of its packs
python tests/audit/remake.py outlines  when Typst's fonts change: it adds to those that are known
python tests/audit/remake.py samples   once at each release, from the jobs in format_1/VERSION
"""

import ast
import inspect
import json
import string
import subprocess
import sys
from itertools import pairwise, product
from pathlib import Path

import typst

from clausework.audit.verify.pdf.document import Document
from clausework.audit.verify.pdf.in_sight import OUTLINES
from clausework.audit.verify.pdf.marks import Run
from clausework.audit.verify.reading import squeezed
from clausework.audit.verify.releases import RELEASES, digests
from clausework.compiler.packs.folders import read_folders
from clausework.record import model
from clausework.version import __version__

SAMPLES = Path(__file__).parent / "format_1"
"""Those of release 1.0.0. Each later release has a folder here."""
SAMPLE_COMMANDS = {
    "sample": ["run", "job.toml"],
    "schedule": ["batch", "schedule.toml", "forces.csv"],
}
KINDS = ("json", "html", "pdf")
SCHEMA = Path(__file__).parents[2] / "docs" / "record.schema.json"


def schema_text():
    schema = model.Record.model_json_schema()
    for name, definition in [("Record", schema), *schema["$defs"].items()]:
        remarks = dict(_remarks(getattr(model, name)))
        for field, entry in definition["properties"].items():
            entry.pop("title", None)
            if field in remarks:
                entry["description"] = remarks[field]
    header = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Clausework record, format 1",
    }
    return json.dumps(header | schema | header, indent=1, ensure_ascii=False) + "\n"


def _remarks(kind):
    """The text that stands under a field in the source."""
    for base in kind.__mro__[: kind.__mro__.index(model.Model)]:
        for field, after in pairwise(ast.parse(inspect.getsource(base)).body[0].body):
            if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
                yield field.target.id, inspect.cleandoc(after.value.value)


def write_samples():
    """They stand for what a release wrote, so none is ever written again."""
    folder = SAMPLES / __version__
    assert not list(folder.glob("*.json")), f"release {__version__} has its samples"
    for name, command in SAMPLE_COMMANDS.items():
        outputs = [word for kind in KINDS for word in ("-o", f"{name}.{kind}")]
        words = [sys.executable, "-m", "clausework", *command, "--rules", "rules", *outputs]
        assert subprocess.run(words, cwd=folder).returncode in (0, 1)


def write_release(version, root):
    known = json.loads(RELEASES.read_bytes()) if RELEASES.exists() else {}
    known[version] = {each.name: digests(each.name, each.files) for each in read_folders([root])}
    RELEASES.write_text(json.dumps(known, indent=1) + "\n", encoding="utf-8", newline="\n")


def specimen():
    """Typst source that shows every form of each letter, figure, sign and bracket."""
    letters = string.ascii_letters + string.digits + string.punctuation + "−×≤≥≠·°²³•′∗√…—�"
    pairs = " ".join(map("".join, product(string.ascii_letters + "(", letters)))
    text = f"#{json.dumps(' '.join(letters) + ' ' + pairs, ensure_ascii=False)}"
    lines = [
        f'#text(font: "{font}", weight: {weight}, style: "{style}")[{text}]'
        for font in ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono")
        for weight, style in product((400, 600, 700), ("normal", "italic"))
    ]
    maths = [json.dumps(each * 2, ensure_ascii=False) for each in letters]
    maths += [
        *string.ascii_letters,
        *string.digits,
        *"+−×<>≤≥=≠",
        "ast",
        '"1.2"',
        "1.2",
        "\\,",
        "\\/",
        "a'",
        "a''",
    ]
    maths += [f"primes(#{count})" for count in range(1, 6)]
    for height in range(1, 100):
        tall = f"#box(height: {height / 10}em, width: 1em, baseline: 40%)"
        fences = ("()", "[]", "{}", "||", "⌊⌋", "⌈⌉")
        maths += [f"sqrt({tall})", *(f"lr(\\{left} {tall} \\{right})" for left, right in fences)]
    lines += [f"$display({each}) script({each}) sscript({each})$" for each in maths]
    return "\n\n".join(['#show math.equation: set text(font: "New Computer Modern Math")', *lines])


def write_outlines():
    known = json.loads(OUTLINES.read_bytes()) if OUTLINES.exists() else {}
    found = {letter: set(outlines.split()) for letter, outlines in known.items()}
    fonts = typst.Fonts(include_system_fonts=False)
    source = specimen().encode("utf-8")
    document = Document(typst.Compiler(source, font_paths=fonts).compile(pdf_tags=False))
    for page in document.pages:
        runs = [mark for mark in document.drawing(page).marks if isinstance(mark, Run)]
        for glyph in {glyph for run in runs for glyph in run.glyphs if glyph.outline}:
            found.setdefault(squeezed(glyph.text), set()).add(glyph.outline)
    listed = {letter: " ".join(sorted(found[letter])) for letter in sorted(found)}
    text = json.dumps(listed, indent=0, ensure_ascii=False) + "\n"
    OUTLINES.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["schema"]:
            SCHEMA.write_text(schema_text(), encoding="utf-8", newline="\n")
        case ["release", version, root]:
            write_release(version, root)
        case ["outlines"]:
            write_outlines()
        case ["samples"]:
            write_samples()
        case _:
            sys.exit(__doc__)
