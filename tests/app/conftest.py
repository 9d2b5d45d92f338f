"""A folder of jobs with an office's pack beside it, served to a browser or asked directly."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from browsers import serving
from clausework.app.requests import Desk
from clausework.app.workspace import Workspace
from support import ROOT

WORKS = Path(__file__).with_name("works")
PATIENCE = 120_000

# By hand: 5 kN × 60 mm = 0.3 kNm, against 80 mm × (10 mm)² × 300 MPa / 4 = 0.6 kNm.
BRACKET = """\
# Brackets for the plant room.

[project]
title = "Plant room"  # as on the drawings

# The worst bracket.
[[calc]]
id = "B1"
rule = "works.bracket"

[calc.inputs]
V = "5 kN"    # from the frame
e = "60 mm"
t = "10 mm"   # in stock
size = "M16"
n = 2
"""


@pytest.fixture
def bracket():
    return BRACKET


@pytest.fixture
def workspace(tmp_path):
    for name in ("jobs", "scratch"):
        (tmp_path / name).mkdir()
    (tmp_path / "jobs" / "job.toml").write_text(BRACKET, encoding="utf-8")
    return Workspace(tmp_path / "jobs", [WORKS], tmp_path / "scratch")


@pytest.fixture
def desk(workspace):
    return Desk(workspace)


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """The address, the folder of jobs, and the copy of the pack that is in use."""
    place = tmp_path_factory.mktemp("app")
    (place / "jobs").mkdir()
    shutil.copytree(WORKS, place / "works")
    with serving(place / "jobs", "--rules", place / "works") as (address, _):
        yield address, place / "jobs", place / "works"


class User:
    """Someone at the page."""

    def __init__(self, page, address, folder, rules):
        self.page, self.address, self.folder, self.rules = page, address, folder, rules
        self.path = folder / "job.toml"
        self.verdict = page.get_by_role("status")

    def opens(self, text=BRACKET):
        self.path.write_text(text, encoding="utf-8")
        self.page.goto(f"{self.address}#job=job.toml")
        self.page.wait_for_selector("#form fieldset")

    def opens_example(self, name):
        self.opens((ROOT / "reports" / f"{name}.toml").read_text(encoding="utf-8"))

    def field(self, name):
        return self.page.locator(f'#form [name="{name}"]')

    def presses(self, label):
        self.page.get_by_role("button", name=label).click()

    def sees(self, word, figure=None):
        expect(self.verdict.locator("b")).to_have_text(word)
        if figure:
            expect(self.verdict.locator(".figure")).to_have_text(figure)

    def saves(self, name="job.toml"):
        self.presses("Save")
        expect(self.page.locator("#kept")).to_have_text("Saved")
        return (self.folder / name).read_text(encoding="utf-8")

    def downloads(self, label):
        with self.page.expect_download() as download:
            self.presses(label)
        return Path(download.value.path()).read_bytes()

    def drops(self, name, text):
        files = self.page.evaluate_handle(
            """([name, text]) => {
              const carried = new DataTransfer();
              carried.items.add(new File([text], name));
              return carried;
            }""",
            [name, text],
        )
        self.page.dispatch_event("main", "drop", {"dataTransfer": files})


@pytest.fixture
def user(browser, served):
    """Each test also holds the page to no script error, and no request to anywhere else."""
    address, folder, rules = served
    for old in folder.glob("*.*"):
        old.unlink()
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    expect.set_options(timeout=PATIENCE)
    context.set_default_timeout(PATIENCE)
    page, own = context.new_page(), (address.partition("?")[0], "data:", "blob:")
    page.on("pageerror", faults.append)
    page.on("request", lambda each: each.url.startswith(own) or faults.append(each.url))
    yield User(page, address, folder, rules)
    context.close()
    assert faults == []
