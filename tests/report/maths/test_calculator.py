"""The calculator test: printed working, keyed in as it stands, gives the printed result."""

import re
from collections import defaultdict
from xml.etree import ElementTree

import pytest
from hypothesis import Phase, given, reject, settings
from hypothesis import strategies as st

import calculator
from clausework import ClauseworkError
from clausework.authoring.examples import cases_of
from clausework.compiler.load import load_rules
from clausework.compiler.packs.folders import shipped_folders
from clausework.compiler.packs.library import read_library
from clausework.jobs.running import record_of, run_calc
from clausework.language.parsing.parser import parse_expression
from clausework.language.syntax.declarations import Example
from clausework.record.model import Project
from clausework.reference.arithmetic import Incalculable, compute
from clausework.report.formats.html import html_report
from clausework.report.formats.markdown import markdown_report
from clausework.report.formats.typst_markup import maths
from clausework.report.maths.line_breaks import TEXT, TYPE, wrapped
from clausework.report.maths.mathml import mathml
from clausework.report.maths.plain_text import line_of
from clausework.report.maths.typeset import typeset, with_times

SYSTEMS = (None, "si", "us")


@pytest.fixture(scope="module")
def examples(canopy):
    """Inputs for each calc: those of its examples, and those that the mixed job passes to it."""
    library, found = read_library(shipped_folders()), defaultdict(list)
    for pack in library.packs.values():
        for example in pack.all(Example):
            for case in cases_of(example, library):
                found[case.rule].append(case.inputs)
    steps = (step for calc in canopy.calcs for step in calc.all_steps())
    for call in (call for step in steps for call in step.calls):
        passed = (i for i in call.inputs if i.origin == "passed" and i.value is not None)
        inputs = {i.name: f"{i.value} {i.unit}" if i.unit else i.value for i in passed}
        found[call.rule].append(inputs)
    return found


def scaled(typed, factor):
    if isinstance(typed, list):
        return [scaled(item, factor) for item in typed]
    found = re.fullmatch(r"(\d+ \d+/\d+|[\d./]+) (.+)", str(typed))
    return f"{calculator.evaluate(found[1]).value * factor!r} {found[2]}" if found else typed


def keyed_in(record):
    """Work every line of the HTML and the Markdown. Returns those of the Markdown."""
    html = html_report(record)
    readings = (
        calculator.chains_in_html(html),
        calculator.chains_in_html(html, on_a_phone=True),
        calculator.chains_in_markdown(markdown_report(record)),
    )
    for chains in readings:
        assert [each for each in calculator.sums(chains) if each.slip > 1] == []
        assert [text for text, holds in calculator.relations(chains) if not holds] == []
    from_html, from_phone, from_markdown = map(calculator.sums, readings)
    assert [e.result for e in from_phone] == [e.result for e in from_html]
    # No line was passed over because it could not be read.
    assert sorted(e.result for e in from_html) == sorted(e.result for e in from_markdown)
    errors = sum(len(calc.errors) for calc in record.calcs)
    trials = (s.nearest for calc in record.calcs for s in calc.all_steps() if s.nearest)
    errors += sum(bool(step.error) for trial in trials for step in trial.steps)
    marked = re.findall(r'class="numbers"[^>]*><mo[^>]*>=', html)
    assert len(from_html) >= len(marked) - errors
    return from_markdown


@pytest.mark.parametrize("rule", load_rules().titles)
@settings(max_examples=3, phases=[Phase.generate])  # Shrinking would take minutes.
@given(data=st.data())
def test_every_line_of_a_shipped_calc_adds_up(examples, rule, data):
    factors = st.just(1.0) | st.floats(0.7, 1.4) | st.floats(0.01, 100)
    inputs = data.draw(st.sampled_from(examples[rule]))
    inputs = {name: scaled(typed, data.draw(factors)) for name, typed in inputs.items()}
    try:
        done = run_calc(load_rules(), rule, inputs)
    except ClauseworkError:
        reject()
    for units in SYSTEMS:
        keyed_in(record_of(Project(units=units), [done]))


def test_the_calculator_catches_a_wrong_digit_and_a_wrong_unit():
    right, wrong = calculator.sums(["N = 2 × 3.1 mm = 6.2 mm", "N = 2 × 3.1 mm = 6.4 mm"])
    assert right.slip < 1 < wrong.slip
    with pytest.raises(AssertionError):
        _ = calculator.Sum("2 × 3.1 mm", "6.2 kN").slip
    assert calculator.relations(["a = 100 kN < b = 100 kN"]) == [("100 kN < 100 kN", False)]


@pytest.fixture(scope="module")
def awkward(sketch):
    body = """
        input a [mm] "A"
        input b [mm] "B"
        input angle [deg] "Angle"
        input levers [mm] list "Levers"
        ~near [mm] = a - b
        ~ratio = a / (a - b + 1/16 in)
        ~turned [mm] = a * sin(angle) - -b * cos(angle)^2
        ~squares [mm^2] = sum(x^2 for x in levers) / count(levers) - max(levers) * a
        ~pitches = floor(a / 10 mm) + ceil(b / 10 mm) + abs(a - b) / 1 [m]
        ~tiny = (a / 1 [m])^6 * 10^-2
        ~check a <= b
        ~limit a < 3/4 in or a > b
    """
    return sketch(body).compile()


@settings(max_examples=25, phases=[Phase.generate])
@given(
    a=st.floats(1e-3, 1e5) | st.sampled_from([19.05, 19.0500001, 29.99999, 99999.5]),
    gap=st.sampled_from([0, 1e-9, -1e-6, 1e-3, -0.4, 7]),
    angle=st.floats(-180, 180),
    levers=st.lists(st.floats(1, 900), min_size=1, max_size=40),
    units=st.sampled_from(SYSTEMS),
)
def test_working_adds_up_where_rounding_is_at_its_worst(awkward, a, gap, angle, levers, units):
    inputs = {"a": f"{a!r} mm", "b": f"{a * (1 + gap)!r} mm", "angle": f"{angle:.6f} deg"}
    done = run_calc(awkward, "p.c", inputs | {"levers": [f"{x!r} mm" for x in levers]})
    assert len(keyed_in(record_of(Project(units=units), [done]))) >= 5


def _formulas():
    def grown(parts):
        forms = ["{} + {}", "{} - {}", "{} * {}", "{} / {}", "({}) / ({})", "({} + {})"]
        forms += ["{} * -{}", "sqrt({} + {})", "({} - {})^2", "max({}, {})", "({})^(1 / 2) * {}"]
        return st.builds(str.format, st.sampled_from(forms), parts, parts)

    return st.recursive(st.sampled_from(["2", "3.5", "41", "1.25e-3", "pi"]), grown, max_leaves=40)


@settings(max_examples=100, phases=[Phase.generate])
@given(formula=_formulas(), room=st.integers(14, 40))
def test_a_broken_equation_fits_and_means_the_same_in_every_format(formula, room):
    node = parse_expression(formula)
    try:
        expected = compute(node, float)
    except Incalculable:
        reject()
    box = with_times(typeset(node))
    typed, flat = wrapped(box, room, TYPE), wrapped(box, room, TEXT)
    texts = [line_of(line) for line in flat]
    assert max(map(TYPE.width, typed)) <= room
    assert max(len(line) for text in texts for line in text.split("\n")) <= room
    readings = (
        " ".join(texts),
        " ".join(calculator.read_mathml(ElementTree.fromstring(mathml(line))) for line in typed),
        " ".join(calculator.read_typst(maths(line)) for line in typed),
    )
    for reading in readings:
        assert calculator.evaluate(reading).value == pytest.approx(expected, rel=1e-6, abs=1e-6)
