"""It reads and writes only within its folder, and a save is whole or nothing."""

import pytest

from clausework import ClauseworkError
from clausework.app.job_files import open_job, save_job
from clausework.app.requests import Asked


@pytest.fixture
def outside(tmp_path, bracket):
    (path := tmp_path / "outside.toml").write_text(bracket, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "name",
    [
        *(
            "../outside.toml",
            "..\\outside.toml",
            "/outside.toml",
            "C:/a.toml",
            "//host/share/a.toml",
        ),
        *(
            "link.toml",
            "up/outside.toml",
            "a.py",
            ".hidden.toml",
            "nul.toml",
            "a.toml:b.toml",
            "\0.toml",
        ),
    ],
)
def test_no_other_file_is_opened_or_written(workspace, outside, bracket, name):
    (workspace.root / "link.toml").symlink_to(outside)
    (workspace.root / "up").symlink_to(outside.parent)
    draft = open_job(workspace, "job.toml").model_copy(update={"file": name, "values": {}})
    for act, what in ((open_job, name), (save_job, draft)):
        with pytest.raises(ClauseworkError, match=r"open folder|outside the folder"):
            act(workspace, what)
    assert outside.read_text(encoding="utf-8") == bracket
    assert workspace.jobs() == ["job.toml"]


@pytest.mark.parametrize(
    ("key", "name"), [("logo", "../a.svg"), ("templates", ".."), ("templates", "t")]
)
def test_a_job_cannot_draw_on_a_file_outside(desk, workspace, outside, key, name):
    (workspace.root / "t").mkdir()
    (workspace.root / "t" / "report.css").symlink_to(outside)
    draft = open_job(workspace, "job.toml")
    draft.values["project"][key] = name
    with pytest.raises(ClauseworkError, match="outside the folder"):
        desk.report(Asked(draft=draft, name="a.html"))


@pytest.mark.parametrize("name", ["../../a.csv", "C:\\a.csv", "", "..", "con.csv", "x" * 999])
def test_a_dropped_file_stays_in_its_own_scratch_folder(workspace, name):
    token, path = workspace.place_for(name)
    path.write_bytes(b"")
    assert path.resolve().parent == workspace.scratch.resolve() / token


def test_a_save_that_fails_leaves_the_file_as_it_was(workspace, bracket, monkeypatch):
    def full(path, content):
        path.write_text("half", encoding="utf-8")
        raise OSError(28, "No space left on device")

    draft = open_job(workspace, "job.toml")
    monkeypatch.setattr("pathlib.Path.write_bytes", full)
    with pytest.raises(ClauseworkError, match="No space"):
        save_job(workspace, draft)
    assert [path.read_text(encoding="utf-8") for path in workspace.root.iterdir()] == [bracket]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_job_from_windows_keeps_its_words_and_line_ends(workspace, bracket, encoding):
    text = bracket.replace("Plant room", "Café façade").replace("\n", "\r\n")
    (path := workspace.root / "job.toml").write_bytes(text.encode(encoding))
    save_job(workspace, open_job(workspace, "job.toml"))
    assert path.read_bytes() == text.encode("utf-8")


def test_the_job_of_a_schedule_is_not_made_from_its_report(desk, workspace, cli, write):
    job = write(
        "t.toml", '[[calc]]\nrule = "as4100.bolt"\n[calc.inputs]\nsize = "M20"\ngrade = "8.8"\n'
    )
    token, path = workspace.place_for("joints.json")
    cli("batch", job, write("t.csv", "V_star [kN],M3 [kNm]\n10,900\n"), "-o", path)
    with pytest.raises(ClauseworkError, match="force table"):
        desk.revise(Asked(dropped=[token]))
