import re
import tomllib
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from clausework import ClauseworkError
from clausework.base.spans import Source
from clausework.compiler.build import compile_folders
from clausework.compiler.load import load_rules
from clausework.compiler.packs.folders import Folder
from clausework.jobs.running import record_of, run_calc
from clausework.record.model import Project, Record
from clausework.report.pictures import sandbox, svg
from clausework.report.pictures.figures import figure_problems, pictures
from support import ROOT, THORNTON, WHEELER

RULES = """\
pack p "P"
calc c "C"
  input w [in] default 4 in "Width"
  input h' [mm] default 50.8 mm "Height"
  input t_p [mm] optional "Thickness"
  input rows [mm] list default {10 mm, 30 mm} "Rows"
  input F [kN] default 1 kN "Force"
  input M [kNm] default -2 kNm "Moment"
  input N [kN] optional "Tension"
  input s [mm] default 10 mm "Leg"
  @ Fig 1: A plate
  figure "f.svg"
"""
PLATE = """{{ rect(0, 0, w, value("h'")) }}"""


def inputs_of(job, index=0):
    text = (ROOT / "reports" / f"{job}.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)["calc"][index]["inputs"]


SHIPPED = {
    "thornton.design": THORNTON,
    "thornton.analysis": THORNTON | {"t_p": "0.5 in", "pattern": "A", "n": 8},
    "wheeler.design": WHEELER | {"M_star": "20 kNm"},
    "wheeler.capacity": WHEELER | {"t_p": "16 mm", "c": "35 mm"},
    "wheeler.stub_tee": WHEELER | {"t_p": "16 mm", "c": "-10 mm"},
    "wheeler.yield_lines": WHEELER | {"t_p": "12 mm", "c": "20 mm", "n": 3},
    "as4100_joints.rhs_splice": inputs_of("rhs_splice"),
    "en1993_joints.end_plate": inputs_of("en1993_end_plate"),
    "dg12.tension_bolts": inputs_of("dg12"),
    "aalberg.strong_axis": inputs_of("aalberg", 0),
    "aalberg.weak_axis": inputs_of("aalberg", 1),
    "aalberg.stiffness": inputs_of("aalberg", 2),
    "kukreti.rotation": inputs_of("kukreti"),
    "en1993_1_8.t_stub": {
        **{"l_eff_1": "125 mm", "l_eff_2": "125 mm", "t_f": "25 mm", "f_y": "265 MPa"},
        **{"m": "30 mm", "e_min": "50 mm", "n_b": 2, "F_t_Rd": "203 kN"},
    },
}


def shipped(rule, units=None, **changes):
    calc = run_calc(load_rules(), rule, SHIPPED[rule] | changes)
    return record_of(Project(units=units), [calc])


def recorded(template, rules=RULES, name="f.svg", rule="p.c", units=None, **inputs):
    folder = Folder("p", (Source("p/p.rule", rules), Source(f"p/{name}", template)))
    return record_of(Project(units=units), [run_calc(compile_folders([folder]), rule, inputs)])


def drawing(body, **options):
    """The record of a calc whose template has `body` on its second line."""
    return recorded(f"<svg>\n{body}\n</svg>", **options)


def sketches(record):
    return [each for each in pictures(record, record.calcs[0]) if each.kind == "sketch"]


def problems(record):
    return list(figure_problems(record, record.calcs[0]))


def parts(picture, tag):
    return ElementTree.fromstring(picture.svg).findall(f".//{{*}}{tag}")


def labels(picture):
    return ["".join(text.itertext()) for text in parts(picture, "text")]


def points(path):
    return [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+) ([-\d.]+)", path.get("d"))]


def label_boxes(picture):
    """Left, top, right and bottom of each label, with subscripts at their smaller size."""
    for text in parts(picture, "text"):
        small = "".join(span.text for span in text.iter() if span.get("font-size"))
        half = (svg.words("".join(text.itertext())).width - 0.27 * svg.words(small).width) / 2
        x, y = float(text.get("x")), float(text.get("y"))
        is_upright = text.get("transform")
        yield (
            (x - 10, y - half, x + 4, y + half)
            if is_upright
            else (x - half, y - 10, x + half, y + 4)
        )


def assert_apart_and_in_the_frame(picture, *others):
    _, _, width, height = map(float, ElementTree.fromstring(picture.svg).get("viewBox").split())
    boxes = [*label_boxes(picture), *others]
    assert all(min(box) >= 0 and box[2] <= width and box[3] <= height for box in boxes)
    for one, other in combinations(boxes, 2):
        assert any(one[i + 2] <= other[i] or other[i + 2] <= one[i] for i in (0, 1))


def test_a_dimension_is_to_scale_and_labelled_in_the_units_of_the_report():
    body = PLATE + """{{ across("w", 0, 0) }} {{ up("h'", 0, 0) }} {{ state("F", "t_p") }}"""
    (picture,) = sketches(drawing(body))
    (left, foot), _, (right, top), _ = points(parts(picture, "path")[0])
    assert (right - left) / (foot - top) == pytest.approx(2, abs=0.002)
    assert [x for x, _ in points(parts(picture, "path")[1])[:2]] == [left, right]
    assert labels(picture) == ["w = 4 in", "h′ = 50.8 mm", "F = 1 kN"]
    assert labels(*sketches(drawing(body, units="si")))[0] == "w = 101.6 mm"
    assert labels(*sketches(drawing(body, units="us")))[1:] == ["h′ = 2 in", "F = 0.2248 kip"]


def test_an_item_of_a_list_is_dimensioned_and_an_absent_value_is_not():
    body = PLATE + '{{ up("rows", 0, 0, item=1) }} {{ across("t_p", 0, 0) }} {{ view() if t_p }}'
    assert labels(*sketches(drawing(body))) == ["rows_2 = 30 mm"]


def arrow(call):
    """The plate's corners, and an arrow's line and tip, on the page."""
    (picture,) = sketches(drawing(PLATE + call))
    plate, line, head = map(points, parts(picture, "path"))
    return plate, line, head[0], labels(picture)


@pytest.mark.parametrize(
    ("heading", "way"), [("up", (0, -1)), ("down", (0, 1)), ("left", (-1, 0)), ("right", (1, 0))]
)
def test_a_force_points_its_way_on_its_side_of_the_point(heading, way):
    plate, line, tip, label = arrow(f'{{{{ force("F", w, 20, "{heading}", "right") }}}}')
    assert tuple(np.sign(np.subtract(tip, line[0]))) == way
    assert min(x for x, _ in [*line, tip]) > plate[1][0]
    assert label == ["F = 1 kN"]


@pytest.mark.parametrize("side", ["top", "bottom", "left", "right"])
@pytest.mark.parametrize(("turn", "sign"), [("clockwise", 1), ("anticlockwise", -1)])
def test_a_moment_turns_in_its_positive_sense_whatever_its_value(turn, sign, side):
    _, line, tip, label = arrow(f'{{{{ moment("M", 0, 0, "{turn}", "{side}") }}}}')
    (x1, y1), (x2, y2) = np.diff([line[0], line[len(line) // 2], tip], axis=0)
    assert np.sign(x1 * y2 - y1 * x2) == sign  # The page has y downwards.
    assert label == ["M = −2 kN·m"]


def test_a_fillet_is_to_scale_and_has_one_symbol_for_each_name():
    body = PLATE + '{{ fillet("s", w, 0, "up right") }} {{ fillet("s", 0, 0, "up left") }}'
    (picture,) = sketches(drawing(body))
    plate, right, left = map(points, parts(picture, "path")[:3])
    leg = (plate[1][0] - plate[0][0]) * 10 / 101.6
    for weld, root, way in (right, plate[1], 1), (left, plate[0], -1):
        legs = np.array([(0, 0), (way * leg, 0), (0, -leg)])
        assert np.subtract(weld, root) == pytest.approx(legs, abs=0.15)
    assert labels(picture) == ["s = 10 mm"]


def test_lengths_end_to_end_make_one_dimension_unless_one_is_absent():
    marks = """{{ across(["w", "s", "s"], -10, 0) }} {{ up(["s", "t_p"], 0, 0) }}"""
    (picture,) = sketches(drawing(PLATE + marks, units="si"))
    assert labels(picture) == ["w + 2 s = 121.6 mm"]
    plate, lines = ([x for x, _ in points(path)] for path in parts(picture, "path")[:2])
    ratio = (max(lines) - min(lines)) / (max(plate) - min(plate))
    assert ratio == pytest.approx(121.6 / 101.6, rel=1e-3)


def test_all_that_is_drawn_for_a_value_carries_its_name():
    marks = """{{ up("h'", 0, 0) }} {{ force("F", w, 0, "down") }} {{ state("w", "M") }}
    {{ fillet("s", w, 20, "up right") }} {{ leader("a note", 20, 50, "up left") }}"""
    (picture,) = sketches(drawing(PLATE + marks))
    texts, paths = {}, {}
    for each in ElementTree.fromstring(picture.svg).findall(".//*[@data-name]"):
        name = each.get("data-name")
        texts[name] = texts.get(name, "") + "".join(each.itertext())
        paths[name] = paths.get(name, 0) + len(each.findall("{*}path"))
        assert all(inner.get("stroke") != "#fff" for inner in each.iter())
    assert texts == {
        "h'": "h′ = 50.8 mm",
        "F": "F = 1 kN",
        "w": "w = 4 in",
        "M": "M = −2 kN·m",
        "s": "s = 10 mm",
    }
    # Lines and ticks; shaft and head; the weld, its leader, the leader's head and the symbol.
    assert paths == {"h'": 2, "F": 2, "w": 0, "M": 0, "s": 4}


def test_an_absent_action_or_weld_is_skipped():
    body = '{{ force("N", 0, 0, "up") }} {{ fillet("t_p", 0, 0, "up left") }}'
    body += '{{ fillet("s", 0, 0, "up left") }}'
    assert sketches(drawing(PLATE + body, s="0 mm")) == sketches(drawing(PLATE))


def test_round_corners_cut_a_rectangle_by_their_radius():
    (picture,) = sketches(drawing("{{ rect(0, 0, w, w, radius=w / 4) }}"))
    outline = np.array(points(*parts(picture, "path")))
    spans = np.ptp(outline, axis=0)
    offsets = np.abs(outline - outline.min(axis=0) - spans / 2) / spans - 1 / 4
    assert np.hypot(*offsets.T) == pytest.approx(1 / 4, abs=0.001)


SIDES = st.sampled_from(["top", "bottom", "left", "right"])
QUARTERS = st.sampled_from(["up left", "up right", "down left", "down right"])
CALLOUTS = st.one_of(
    st.tuples(st.just('force("F"'), st.sampled_from(["up", "down", "left", "right"]), SIDES),
    st.tuples(st.just('moment("M"'), st.just("clockwise"), SIDES),
    st.tuples(st.just('fillet("s"'), QUARTERS, st.sampled_from(["both sides", "all round"])),
    st.tuples(st.just('leader("A note"'), QUARTERS),
)


@settings(max_examples=40, derandomize=True)
@given(st.lists(st.tuples(CALLOUTS, st.integers(0, 100), st.integers(0, 50)), max_size=8))
def test_the_labels_of_callouts_stand_apart_and_off_the_plate(callouts):
    body = PLATE + """{{ across("w", 0, 50.8) }} {{ up("h'", 0, 0) }}"""
    for (call, *words), x, y in callouts:
        body += f"{{{{ {call}, {x}, {y}, {', '.join(map(repr, words))}) }}}}"
    (picture,) = sketches(drawing(body))
    (left, foot), _, (right, top), _ = points(parts(picture, "path")[0])
    assert_apart_and_in_the_frame(picture, (left, top, right, foot))


def test_hatching_stays_within_its_outline():
    (picture,) = sketches(drawing('{{ polygon([(0, 0), (w, 0), (0, w)], "cut") }}'))
    outline, hatching = map(points, parts(picture, "path"))
    (left, foot), _, (_, top) = outline
    assert len(hatching) > 20
    assert all(x >= left and y <= foot and x - left <= y - top + 0.2 for x, y in hatching)


def test_the_example_in_the_manual_draws():
    manual = (ROOT / "docs" / "figures.md").read_text(encoding="utf-8")
    rules, template = re.findall(r"```(?:rule|svg)\n(.*?)```", manual, re.DOTALL)
    inputs = {"p": "70 mm", "e": "35 mm", "d_h": "22 mm", "n": 3, "t": "10 mm"}
    inputs |= {"s": "6 mm", "V": "80 kN"}
    record = recorded(template, rules, "cleat.svg", "office.cleat", **inputs)
    sketch, plot = pictures(record, record.calcs[0])
    assert (sketch.title, plot.title) == ("The cleat, to scale", "Length against pitch")
    assert {"L = 210 mm", "s = 6 mm", "V = 80 kN"} <= set(labels(sketch))
    assert len(parts(sketch, "circle")) == 3


def test_plain_svg_keeps_its_shapes_and_nothing_that_runs_or_fetches():
    record = recorded("""<?xml version="1.0" encoding="UTF-8"?>
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100" onload="f()">
        <script>f()</script><style>p { color: red }</style><image href="a.png"/>
        <foreignObject><p>text</p></foreignObject><use href="#a"/><a href="b"><rect/></a>
        <rect id="a" class="b" width="{{ w }}" onclick="f()" fill="url(#a)" stroke="\\75rl(a)"
          style="stroke-width: 2; position: fixed" transform="rotate(5)"/>
        <text>{{ "<script>" }} &amp; more</text></svg>""")
    (picture,) = sketches(record)
    assert picture.title == "A plate"
    assert picture.svg.partition(">")[2] == (
        '<g><rect width="101.6" transform="rotate(5)" stroke-width="2"></rect>'
        "<text>&lt;script&gt; &amp; more</text></g></svg>"
    )
    assert "onload" not in picture.svg
    first = problems(record)[0]
    assert (first.severity, first.place.line) == ("warning", 3)
    assert first.cause == "`script` is left out of the figure"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("{{ rect(0, 0, ww, 1) }}", "did you mean `w`?"),
        ('{{ across("tp", 0, 0) }}', "did you mean `t_p`?"),
        ("{{ rectt(0, 0, 1, 1) }}", "did you mean `rect`?"),
        ('{{ rect(0, 0, 1, 1, "dashd") }}', "did you mean `dashed`?"),
        ("{{ rect(0, 0) }}", "rect() missing 2 required"),
        ('{{ across("F", 0, 0) }}', "`F` is not a length"),
        ('{{ force("M", 0, 0, "up") }}', "`M` is not a force"),
        ('{{ moment("F", 0, 0, "clockwise") }}', "`F` is not a moment"),
        ('{{ fillet("rows", 0, 0, "up left") }}', "`rows` is not a length"),
        ('{{ moment("M", 0, 0, "clockwize") }}', "did you mean `clockwise`"),
        ("{{ 1 + }}", "cannot be read"),
        ("<rect x=1/>", "not well-formed"),
        ('<!DOCTYPE svg [<!ENTITY a "b">]>', "DOCTYPE"),
        ("{{ w.__class__ }}", "a name with a dot"),
        ('{{ rows["__class__"] }}', "a number is needed"),
        ("{{ self }}", "cannot use `self`"),
        ("{{ lipsum(9) }}", "no function `lipsum`"),
        ("{{ cycler }}", "has no `cycler`"),
        ("{{ rect }}", "has no `rect`"),
        ("{{ min(*rows) }}", "this kind of call"),
        ('{{ "a" | center(999999999) }}', "a filter"),
        ('{% include "p.rule" %}', "cannot use `include`"),
        ("{% macro f() %}{{ f() }}{% endmacro %}", "cannot use `macro`"),
        ("{% for x in rows recursive %}{% endfor %}", "a recursive loop"),
        ('{{ "a" * 9999999999 }}', "a number is needed"),
        ('{{ "%999999999d" % 1 }}', "a number is needed"),
        ("{% set x = rows + rows %}", "a number is needed"),
        ('{{ "a" ~ "a" }}', "cannot use `~`"),
        ("{% set x = [rows, rows] %}{% set x = [x, x] %}", "a list can hold"),
    ],
)
def test_a_broken_template_is_refused_at_its_line(body, message):
    record = drawing(body)
    with pytest.raises(ClauseworkError) as refused:
        sketches(record)
    assert message in str(refused.value)
    assert "--> p/f.svg:2:1  (Fig 1)" in str(refused.value)
    assert problems(record) == list(refused.value.problems)


@pytest.mark.parametrize(
    "body",
    ["{{ " + "(" * 5000 + "1" + ")" * 5000 + " }}", "{{ 1 }}" * 6000, "{{ " + "9" * 5000 + " }}"],
    ids=["deep", "long", "number"],
)
def test_an_outsize_template_is_refused(body):
    with pytest.raises(ClauseworkError, match="too"):
        sketches(drawing(body))


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("{{ rect(0, 0, t_p, 1) }}", "`t_p` has no value"),
        ("{{ rect(0, 0, -t_p / 2, 1) }}", "`t_p` has no value"),
        ("{{ require(w < 0) }}", "what the figure requires"),
        ("{{ w / 0 }}", "division by zero"),
        ("{{ sqrt(-w) }}", "cannot be worked out"),
        ("{{ 9 ** (9 ** (9 ** 9)) }}", "cannot be worked out"),
        ("{{ rows[2] }}", "no such item"),
        ("{{ rect(0, 0, 1e300 * 1e300, 1) }}", "too far"),
        ("{% for i in range(1e9) %}{% endfor %}", "200 times at most"),
        ("{% for i in range(200) %}" * 5 + "{% endfor %}" * 5, "loops run too long"),
        ('{{ leader("a", 0, 0, "up left") }}' * 13, "more than 12 arrows and leaders"),
        ("{{ holes(range(200), range(200), 1) }}", "more than 600 parts"),
    ],
    ids=lambda text: text[:30],
)
def test_a_sketch_that_cannot_be_drawn_is_left_out_and_a_check_says_why(body, why):
    record = drawing(PLATE + body)
    (problem,) = problems(record)
    assert sketches(record) == []
    assert (problem.severity, problem.place.line) == ("warning", 2)
    assert why in problem.cause


def test_a_template_cannot_write_without_end():
    (problem,) = problems(drawing("{% for i in range(200) %}" + "x" * 6000 + "{% endfor %}"))
    assert "larger than 1 MB" in problem.cause


def test_a_damaged_cache_of_templates_costs_only_time(tmp_path, monkeypatch):
    monkeypatch.setenv("CLAUSEWORK_CACHE", str(tmp_path))
    record = drawing(PLATE)

    def afresh():
        sandbox._compiled.cache_clear()
        return sketches(record)

    first = afresh()
    assert afresh() == first
    (file,) = tmp_path.glob("*.template")
    file.write_bytes(file.read_bytes()[:-9])
    assert afresh() == first


@pytest.mark.parametrize("rule", SHIPPED)
def test_each_shipped_sketch_comes_from_the_record_alone_and_fits_a_pdf(rule, tmp_path):
    record = shipped(rule)
    (picture,) = sketches(record)
    assert problems(record) == []
    assert sketches(Record.model_validate_json(record.to_json())) == [picture]
    assert float(ElementTree.fromstring(picture.svg).get("width")) <= 640
    (tmp_path / "a.svg").write_text(picture.svg, encoding="utf-8")
    page = b'#set document(date: datetime(year: 2026, month: 1, day: 1))\n#image("a.svg")'
    pdf = typst.compile(page, root=tmp_path, pdf_standards=["a-3b"], ignore_system_fonts=True)
    assert b"LibertinusSerif" in pdf


@pytest.mark.parametrize(("pattern", "n"), [("C", 4), ("A", 8), ("A", 10), ("B", 4), ("B", 14)])
def test_thornton_draws_each_bolt_once_and_corner_bolts_for_pattern_b_only(pattern, n):
    (picture,) = sketches(shipped("thornton.analysis", pattern=pattern, n=n, h_i="7 in"))
    holes = [(float(hole.get("cx")), float(hole.get("cy"))) for hole in parts(picture, "circle")]
    assert len(holes) == len(set(holes)) == n
    assert (tuple(map(min, zip(*holes, strict=True))) in holes) == (pattern == "B")
    assert ("indicative" in picture.title) == (n != 4)


def test_a_design_without_a_plate_or_with_too_many_bolts_keeps_its_face():
    (picture,) = sketches(shipped("thornton.design", n=5000, P_u="1e7 kip"))
    assert {"Face", "The bolts are not drawn"} <= set(labels(picture))
    assert "Side" not in labels(picture)
    assert "Side" not in labels(*sketches(shipped("wheeler.design", M_star="2000 kNm")))


@pytest.mark.parametrize(
    ("rule", "changes", "shown"),
    [
        ("thornton.analysis", {}, "Pu = 99.2 kip"),
        ("wheeler.capacity", {"V_star": "40 kN"}, "= 40 kN"),
        ("wheeler.design", {}, "= 20 kN·m"),
        ("wheeler.stub_tee", {}, "Dp = 290 mm"),
        ("dg12.tension_bolts", {"N_fr_star": "-50 kN"}, "= −50 kN"),
        ("aalberg.strong_axis", {"M_Ed": "2 kNm"}, "MEd = 2 kN·m"),
        ("aalberg.weak_axis", {"M_Ed": "2 kNm"}, "MEd = 2 kN·m"),
    ],
)
def test_a_sketch_shows_the_actions_that_are_given(rule, changes, shown):
    assert any(shown in label for label in labels(*sketches(shipped(rule, **changes))))


def test_a_design_plots_the_width_and_calls_on_no_plate_of_its_own():
    record = shipped("wheeler.design", c="35 mm")
    assert "Mode 3 width" in pictures(record, record.calcs[0])[-1].title
    assert "M_yl_3" not in str(record.calcs[0])


def test_a_plate_of_negative_width_is_not_drawn():
    assert sketches(shipped("wheeler.capacity", c="-200 mm")) == []


def test_a_plot_from_a_called_calc_says_so():
    record = shipped("wheeler.capacity")
    assert "nested working of step" in pictures(record, record.calcs[0])[-1].title


@pytest.mark.parametrize("rule", SHIPPED)
@settings(max_examples=25)
@given(data=st.data(), units=st.sampled_from([None, "si", "us"]))
def test_at_any_size_a_shipped_sketch_has_its_labels_apart_and_in_the_frame(rule, data, units):
    factors = st.floats(0.3, 3) | st.sampled_from([1, 1, 1, 1e-6, 0.05, 20, 1e6])
    changes = {
        name: f"{float(found[1]) * data.draw(factors):.6e} {found[2]}"
        for name, typed in SHIPPED[rule].items()
        if (found := re.fullmatch(r"([-\d.]+) (mm|in)", str(typed)))
    }
    for picture in sketches(shipped(rule, units, **changes)):
        assert_apart_and_in_the_frame(picture)
