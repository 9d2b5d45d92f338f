"""What each release wrote must open and verify for ever. Mend the engine, not the samples."""

import json
import shutil

import pytest

from audit.remake import KINDS, SAMPLE_COMMANDS, SAMPLES, SCHEMA, schema_text
from clausework.audit.submission import read_submission
from clausework.record import model


@pytest.mark.parametrize("kind", KINDS)
def test_a_sample_opens_whole(kind):
    record = read_submission(SAMPLES / f"sample.{kind}").record
    written = json.loads((SAMPLES / "sample.json").read_bytes())
    assert record.model_dump(mode="json", exclude_unset=True) == written
    # By hand: 1.2 × 5 kN × 60 mm, against 80 mm × (10 mm)² × 300 MPa / 4.
    assert record.calcs[0].utilisation == pytest.approx(0.36 / 0.6)
    assert [calc.status for calc in record.calcs] == ["pass", "error"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_sample_verifies_from_the_file_alone(verify, kind):
    ran = verify(SAMPLES / f"sample.{kind}", rules=None)
    assert ran.code == 0, ran.out
    assert "values and verdicts recomputed, in 2 calcs" in ran.out


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", SAMPLE_COMMANDS)
def test_a_sample_of_1_1_opens_whole_and_verifies(verify, name, kind):
    path = SAMPLES / "1.1.0" / f"{name}.{kind}"
    record = read_submission(path).record
    written = json.loads(path.with_suffix(".json").read_bytes())
    assert record.model_dump(mode="json", exclude_unset=True) == written
    by_hand = {"sample": 13.8 / 27.6, "schedule": 90 / 120}
    assert record.calcs[0].utilisation == pytest.approx(by_hand[name])
    assert verify(path, rules=None).code == 0


def test_an_edited_sample_does_not(verify, edit, tmp_path):
    path = tmp_path / "sample.json"
    shutil.copy(SAMPLES / "sample.json", path)
    assert verify(edit(path, '"value": 0.36,', '"value": 0.35,'), rules=None).code == 1


def test_the_published_schema_is_current():
    mend = "run `python tests/audit/remake.py schema`"
    assert SCHEMA.read_text(encoding="utf-8") == schema_text(), mend


def test_the_manual_names_every_field():
    manual = (SCHEMA.parent / "record.md").read_text(encoding="utf-8")
    kinds = (getattr(model, name) for name in ("Record", *json.loads(schema_text())["$defs"]))
    assert [name for kind in kinds for name in kind.model_fields if f"`{name}`" not in manual] == []
