"""Fixtures that build a mkdocs project, and read its pages."""

from html.parser import HTMLParser

import pytest

from clausework.compiler.packs import folders
from support import PACKS


class Page(HTMLParser):
    """What a reader gets from the body of a built page."""

    def __init__(self, path):
        super().__init__()
        self.html = path.read_text(encoding="utf-8")
        self.tags, self.addresses, self.rows, self.blocks, self._words = [], [], [], [], []
        self._within = set()
        self.feed(self.html.partition('itemprop="articleBody">')[2].rpartition("<footer>")[0])
        self.text = " ".join("".join(self._words).split())
        self.rows = [[" ".join(cell.split()) for cell in row] for row in self.rows]

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("href", "src")]
        self._within.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self.rows[-1].append("")
        elif tag == "pre":
            self.blocks.append("")

    def handle_endtag(self, tag):
        self._within.discard(tag)

    def handle_data(self, data):
        self._words.append(data)
        if "td" in self._within:
            self.rows[-1][-1] += data
        if "pre" in self._within:
            self.blocks[-1] += data

    def row(self, first):
        return next(row for row in self.rows if row[:1] == [first])


class Site:
    """A mkdocs project, built as `mkdocs build --strict` does."""

    def __init__(self, project, folder):
        from mkdocs.commands.build import build
        from mkdocs.config import load_config

        self.project, self.folder = project, folder
        build(load_config(str(project / "mkdocs.yml"), site_dir=str(folder), strict=True))

    def __getitem__(self, pattern):
        (path,) = self.folder.glob(f"{pattern}.html")
        return Page(path)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    return lambda project: Site(project, tmp_path_factory.mktemp("site"))


@pytest.fixture
def few_shipped(monkeypatch):
    """Ship only the small office packs, which spares a test the checking of the real ones."""
    monkeypatch.setattr(folders, "shipped_root", lambda: PACKS)
    folders.shipped_folders.cache_clear()
    yield
    folders.shipped_folders.cache_clear()


@pytest.fixture
def browse(browser):
    """Open pages from their files, and give what each asked for and whatever went wrong."""

    def visit(paths, question):
        asked, faults, answers = [], [], []
        with browser.new_page(offline=True) as page:
            page.on("request", lambda request: asked.append(request.url))
            page.on("requestfailed", lambda request: faults.append(request.url))
            page.on("pageerror", faults.append)
            for path in paths:
                page.goto(path.as_uri())
                answers.append(page.evaluate(question))
        return [url for url in asked if not url.startswith("file:")] + faults, answers

    return visit
