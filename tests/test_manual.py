"""The manual builds, and its examples run as a reader would run them.

Each page runs from top to bottom in a folder of its own.

- A block is saved as the file of its kind, such as `hanger.toml`, that the paragraph before it or
  a comment in its first line names. A `csv` block may take the next name that the page uses.
- A `toml` block must parse. A whole job without a name is run too.
- Each line of an `sh` block that starts with `clausework` or `mkdocs` is run. It must exit with 0,
  or with 1 if its comment says `exits with 1`.
- A `text` block straight after an `sh` block is its output, or some of its lines.
- `python` blocks share their names. A comment after `print(…)` is what it prints.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from typer.main import get_command

from clausework.cli import app
from clausework.jobs.job_file import CalcSection
from clausework.jobs.project import ProjectSection
from clausework.units.definitions import UnitError, read_unit
from clausework.units.quantity import read_quantity, read_value
from support import ROOT

DOCS = ROOT / "docs"
OWN_TESTS = {"authoring.md", "figures.md", "language.md"}
PAGES = [ROOT / "README.md", *sorted(p for p in DOCS.glob("*.md") if p.name not in OWN_TESTS)]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(path):
    return path.read_text(encoding="utf-8")


def blocks_in(text):
    """Each block's language and code, with the paragraph that leads to it."""
    parts = BLOCK.split(text)
    leads = (prose.strip().rpartition("\n\n")[2] for prose in parts[::3])
    return list(zip(parts[1::3], parts[2::3], leads, strict=False))


def commands_in(code):
    for line in code.replace("\\\n", " ").splitlines():
        for command in line.split(" && "):
            words = shlex.split(command, comments=True)
            if words and (program := Path(words[0]).name) in ("clausework", "mkdocs"):
                yield [program, *words[1:]], line


class Reader:
    def __init__(self, text, cli, capsys):
        self.text, self.cli, self.capsys = text, cli, capsys
        self.names, self.output = {}, None

    def follow(self, language, code, lead):
        output, self.output = self.output, None
        name = rf"[\w./-]+\.{language}\b"
        named = re.findall(f"`({name})`", lead) + re.findall(f"^# ({name})", code)
        if language == "csv" and not named:
            named = re.findall(name, self.text.partition(code)[2])[:1]
        if named:
            Path(named[-1]).parent.mkdir(parents=True, exist_ok=True)
            Path(named[-1]).write_text(code, encoding="utf-8")
        if language == "toml":
            self.job(code, is_named=bool(named))
        elif language == "sh":
            self.output = "".join(self.command(*each) for each in commands_in(code))
        elif language == "python":
            exec(compile(code, "example", "exec"), self.names)
            promised = re.findall(r"^ *print\(.*\)  # (.*)$", code, re.MULTILINE)
            printed = self.capsys.readouterr().out.splitlines()
            assert printed == promised or not promised
        elif language == "text" and output and not lead:
            assert [line for line in code.splitlines() if line.strip("… ") not in output] == []

    def job(self, code, is_named):
        calcs = tomllib.loads(code).get("calc")
        if isinstance(calcs, list) and "inputs" in calcs[0] and not is_named:
            Path("job.toml").write_text(code, encoding="utf-8")
            self.command(["clausework", "run", "job.toml"], "")

    def command(self, words, line):
        if words[0] == "mkdocs":
            return subprocess.check_output([sys.executable, "-m", *words], text=True)
        if words[1] == "app":  # It would serve for ever, so only its options are tried.
            return str(get_command(app).commands["app"].make_context("app", words[2:]).params)
        words, target = (words[:-2], words[-1]) if ">" in words else (words, None)
        ran = self.cli(*words[1:])
        assert ran.code == ("exits with 1" in line), ran.out + ran.err
        if target:
            Path(target).write_text(ran.out, encoding="utf-8")
        return ran.out + ran.err


@pytest.mark.parametrize("page", [p for p in PAGES if "```" in text_of(p)], ids=lambda p: p.name)
def test_the_examples_run(page, cli, capsys, tmp_path, monkeypatch, request):
    text = text_of(page)
    if page.name == "rule-base.md":
        request.getfixturevalue("few_shipped")
    shutil.copytree(ROOT / "reports", tmp_path / "reports")
    monkeypatch.chdir(tmp_path)
    reader = Reader(text, cli, capsys)
    for block in blocks_in(text):
        reader.follow(*block)


def test_the_messages_shown_for_a_wrong_input_are_the_real_ones(cli, write, tmp_path, monkeypatch):
    blocks = blocks_in(text_of(DOCS / "first-calculation.md"))
    job = next(code for language, code, _ in blocks if language == "toml")
    write("splice.toml", job.replace("t_p =", "tp =").replace("35 kNm", "35 kN"))
    monkeypatch.chdir(tmp_path)
    assert cli("run", "splice.toml").err in [code for _, code, _ in blocks]


def rows_under(heading, page):
    """For each row of a table, the pieces of code in each cell."""
    table = text_of(DOCS / page).partition(f"| {heading} |")[2].partition("\n\n")[0]
    rows = [line.split(" | ") for line in table.splitlines()[2:]]
    assert rows
    return [[re.findall("`(.+?)`", cell) for cell in row] for row in rows]


def test_quantities_are_read_or_refused_as_the_manual_says():
    for typed, (meant,) in rows_under("Typed", "jobs.md"):
        number, unit = read_quantity(meant)
        for each in typed:
            assert read_value(each, unit) == pytest.approx(float(number * unit.exact)), each
    for (typed,), _ in rows_under("Typed for a length", "jobs.md"):
        with pytest.raises(UnitError):
            read_value(typed, read_unit("mm"))


def test_every_key_of_a_job_is_in_the_manual():
    text = text_of(DOCS / "jobs.md") + text_of(DOCS / "schedules.md")
    keys = [*ProjectSection.model_fields, *CalcSection.model_fields]
    assert [key for key in keys if not re.search(rf"`(\[calc\.)?{key}\]?`", text)] == []


def test_the_reference_has_every_command_and_option_and_no_other():
    listed = {
        usage.split()[0]: set(re.findall(r"(?<![\w-])--?[a-z-]+", " ".join([usage, *options])))
        for (usage,), options, *_ in rows_under("Command", "commands.md")
    }
    assert listed == {
        name: {min(each.opts, key=len) for each in command.params if each.opts[0][0] == "-"}
        for name, command in get_command(app).commands.items()
    }


def test_the_manual_builds_with_every_page_in_its_menu_and_needs_no_network(built, browse):
    site = built(ROOT)
    menu = text_of(ROOT / "mkdocs.yml")
    assert [page.name for page in DOCS.glob("*.md") if f" {page.name}\n" not in menu] == []
    pages = [site.folder / f"{name}.html" for name in ("index", "python", "language")]
    faults, titles = browse(pages, "document.querySelector('h1').textContent")
    assert (faults, titles) == ([], ["Clausework", "Python", "The rule language"])
